// Returns the last lines that init prints.
import { projectsOf } from "../transformer/config/references.js";
import { RUN } from "./package.js";
import type { InitContext } from "./tools/tool.js";

export function advice({ pkg, root, checkers, typescript }: InitContext): string[] {
  const [, minor] = pkg.versionOf("typescript");
  const lines: string[] = [];
  const withoutPlugin = [
    ...checkers,
    ...(typescript >= 7 ? ["TypeScript 7's editor"] : typescript < 5 ? ["TypeScript 4"] : []),
  ];
  if (withoutPlugin.length > 0) {
    lines.push(
      `Plugins are not loaded by the type checker of ${withoutPlugin.join(", or of ")}.`,
      "For the generated members to have types there, extend the base class:",
      '  @keyedBy("id")\n  class User extends Keyed<"id"> { … }',
    );
  }
  if (typescript === 5 && minor < 5)
    lines.push(
      'Before TypeScript 5.5, editors need one more step: see "Older tools" in keyed-by/docs/tools.md.',
    );
  if (projectsOf(root).some((config) => config.setting("erasableSyntaxOnly")?.[0]))
    lines.push(
      '"erasableSyntaxOnly" is on, which forbids the constructor(readonly x: number) that the manual uses.',
      "Declare the fields in the class, or remove that option.",
    );
  return lines;
}

/** Returns the line that tells the user how to build the project, or else how to run it. */
export function howToBuild({ pkg, plan }: InitContext): string[] {
  const scripts = Object.keys(plan.json(pkg.path).value("scripts") ?? {});
  const build =
    ["build", "compile", "bundle"].find((name) => scripts.includes(name)) ??
    scripts.find((name) => /^build\b/.test(name));
  const start = ["dev", "start", "test"].find((name) => scripts.includes(name));
  if (build) return [`Build with "${pkg.manager} run ${build}".`];
  if (pkg.uses("expo"))
    return [`Build with "${RUN[pkg.manager]} expo export", or run with "${RUN[pkg.manager]} expo start".`];
  return start ? [`Run with "${pkg.manager} run ${start}".`] : [];
}
