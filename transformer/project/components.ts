// The compiler cannot read a .vue, .svelte or .astro file, so nothing in one is lowered. This check reports
// that at build time instead of at run time.
import { compileError } from "../compilers/toolchain.js";
import { displayPath } from "../config/user-error.js";
import { type FileSummary, summarize } from "../read/file-summary.js";
import { UNKNOWN, THIS_PACKAGE } from "./imports/graph.js";
import type { Projects } from "./projects.js";

export const COMPONENT = /^(?!.*[\\/]node_modules[\\/]).*\.(vue|svelte|astro)$/;

/** Throws if the file has a literal, or a keyed class that has to be compiled. */
export function checkComponent(projects: Projects, fileName: string): void {
  projects.refreshIfDue();
  // Another plugin may have compiled the bundler's text already, so this reads the file.
  const [text, graph] = [projects.disk.textOf(fileName), projects.graphOf(fileName)];
  /**
   * Pairs each name under which a module exports one of keyed-by's functions with that function's own name.
   */
  const exportsAt = (target: string): [string, string][] => {
    if (target === THIS_PACKAGE) return ["collection", "keyedBy"].map((name) => [name, name]);
    if (target === UNKNOWN) return [];
    const mayHaveOne = graph.reexports(target) && graph.importsThisPackage(target);
    return mayHaveOne && projects.configPathOf(fileName)
      ? projects.projectOf(fileName).exportsOf(target)
      : [];
  };
  // Vue compiles experimental decorators itself.
  const decoratorsWork = fileName.endsWith(".vue") && graph.hasExperimentalDecorators;
  const fail = (what: string, remedy: string): never => {
    throw compileError(
      `${displayPath(fileName)}: ${what}, and the compiler cannot read this kind of file. Move it to a .ts file${remedy}.`,
    );
  };
  const summaries = summariesIn(text);
  const decorators = summaries.flatMap((summary) => summary.decorators);
  for (const { from, name, local } of summaries.flatMap(({ bindings }) => bindings)) {
    // The template may use a namespace too.
    const used = graph
      .targetsOf(from, fileName)
      .flatMap(exportsAt)
      .filter(([each]) => (name === "*" ? text.includes(`${local}.${each}`) : name === each));
    const has = (ours: string): boolean => used.some(([, original]) => original === ours);
    if (has("collection"))
      fail("collection!() needs types", ", or use hashSet, btreeSet, hashMap or btreeMap");
    if (has("keyedBy") && decorators.includes(local) && !decoratorsWork)
      fail("a keyed class has to be compiled", "");
  }
}

export function importsOfComponent(text: string): string[] {
  return summariesIn(text).flatMap(({ imports }) => imports);
}

function summariesIn(text: string): FileSummary[] {
  return scriptsIn(text).flatMap(
    (script) => summarize("script.ts", script) ?? summarize("script.tsx", script) ?? [],
  );
}

/** Returns Astro's front matter, and the text of each `<script>`. */
function scriptsIn(text: string): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only a project with components loads it.
  const { Parser } = require("../bundled/html.js") as typeof import("../bundled/html.js");
  const [before, frontMatter = "", ...rest] = `\n${text}`.split("\n---");
  const scripts = before.trim() === "" ? [frontMatter] : [];
  let isInScript = false;
  new Parser(
    {
      onopentag: (name) => void ((isInScript = name === "script") && scripts.push("")),
      ontext: (piece) => void (isInScript && (scripts[scripts.length - 1] += piece)),
      onclosetag: () => void (isInScript = false),
    },
    { recognizeSelfClosing: true },
  ).end(scripts.length > 0 ? rest.join("\n---") : text);
  return scripts;
}
