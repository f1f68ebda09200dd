import { join } from "node:path";
import { setProperty } from "./json-edits.js";
import type { Package } from "./package.js";
import type { Plan } from "./plan.js";

/** A call of tsc, up to the end of its command. */
const TSC = /(?<=^|[&|;(]\s*)(?:npx\s+)?tsc(?=\s|$|[&|;)])([^&|;)]*?)(?=\s*(?:$|[&|;)]))/g;

/**
 * Puts tspc, or on TypeScript 7 `keyed-by build`, in the place of tsc, which would skip the plugin. With `addsBuild`, a package that has no
 * build script gets one. Returns whether a script now needs tspc or that command.
 */
export function setUpScripts(plan: Plan, own: Package, typescript: number, addsBuild: boolean): boolean {
  const path = join(own.folder, "package.json");
  const scripts = own.manifest.scripts ?? {};
  const set = (name: string, script: string): void =>
    plan.change(
      path,
      setProperty(plan.json(path), ["scripts", name], script),
      `"${name}": ${JSON.stringify(script)}`,
    );
  // A workspace of npm or yarn may hoist ts-patch beside a sibling's TypeScript. Our command tells it which to take.
  const prefersOurs = typescript >= 7 || (own.workspace !== undefined && own.manager !== "pnpm");
  let isNeeded = false;

  for (const [name, script] of Object.entries(scripts)) {
    const edited = String(script).replace(TSC, (call, flags: string) => {
      const translated =
        (prefersOurs ? translate(flags) : undefined) ?? (typescript < 7 ? `tspc${flags}` : undefined);
      if (translated === undefined) {
        plan.chores.push(
          `The script "${name}" runs "${call}". Move its flags to tsconfig.json, and run "keyed-by build" there.`,
        );
      }
      return translated ?? call;
    });
    if (edited !== script) set(name, edited);
    isNeeded ||= /\btspc\b|\bkeyed-by build\b/.test(edited);
  }
  if (!addsBuild || "build" in scripts) return isNeeded;
  set("build", prefersOurs ? "keyed-by build" : "tspc");
  return true;
}

/** tsc's flags as ours, if we have them all. */
function translate(flags: string): string | undefined {
  const words = flags.trim().split(/\s+/).filter(Boolean);
  const ours = ["keyed-by build"];
  for (const [index, word] of words.entries()) {
    if (["-b", "--build", "--pretty"].includes(word)) continue;
    const follows = (...names: string[]): boolean => names.includes(words[index - 1]);
    if (["--noEmit", "-w", "--watch", "-p", "--project"].includes(word) || follows("-p", "--project"))
      ours.push(word);
    else if (!word.startsWith("-") && follows("-b", "--build")) ours.push("--project", word);
    else return undefined;
  }
  return ours.join(" ");
}
