// The compiler cannot read a .vue, .svelte or .astro file, so nothing in one is lowered. It would fail only as it ran.
import { mistakes } from "../../compilers/toolchain.js";
import { shown } from "../../config/refusal.js";
import type { Survey } from "./survey.js";

export const COMPONENT = /^(?!.*[\\/]node_modules[\\/]).*\.(vue|svelte|astro)$/;

const SCRIPTS = /^\s*---[^]*?^---|<script\b[^]*?<\/script>/gm;
const COMMENTS = /<!--[^]*?-->|\/\*[^]*?\*\/|^\s*\/\/.*/gm;
const IMPORTS = /\bimport\s+(?!type\b)([^;"']+?)\s*from\s*["']([^"']+)["']/g;

/** Throws if the file has a keyed class or a literal. */
export function checkComponent(fileName: string, text: string, survey: Survey): void {
  const code = text.replace(COMMENTS, "");
  const script = (code.match(SCRIPTS) ?? []).join("\n");
  if (!survey.concerns(fileName, script)) return;
  /** How the script can spell one of our functions, as patterns. */
  const spellings = (original: string): string[] =>
    [...script.matchAll(IMPORTS)].flatMap(([, clause, specifier]) =>
      survey.namesFrom(fileName, specifier, original).flatMap((name) => {
        const namespace = /\*\s*as\s+(\S+)/.exec(clause)?.[1];
        const named = new RegExp(`[{,]\\s*${escape(name)}(?:\\s+as\\s+([^\\s,}]+))?\\s*[,}]`).exec(clause);
        return namespace ? escape(`${namespace}.${name}`) : named ? escape(named[1] ?? name) : [];
      }),
    );
  const refuse = (what: string, remedy: string): never => {
    throw mistakes(
      `${shown(fileName)}: ${what}, and the compiler cannot read this kind of file. Move it to a .ts file${remedy}.`,
    );
  };
  if (spellings("collection").some((name) => !name.includes("\\.") || new RegExp(`${name}\\b`).test(code)))
    refuse("collection!() needs types", ", or use hashSet, btreeSet, hashMap or btreeMap");
  // Vue compiles experimental decorators itself, and ours then works at run time.
  if (fileName.endsWith(".vue") && survey.hasExperimentalDecorators) return;
  if (spellings("keyedBy").some((name) => new RegExp(`@\\(?${name}\\b`).test(script)))
    refuse("a keyed class has to be compiled", "");
}

function escape(name: string): string {
  return name.replace(/[.$]/g, "\\$&");
}
