// Which files could use our exports, judged by text alone. It errs towards yes, and spares asking the compiler of the rest.
import type { Program } from "../compiler.js";

const NAME = String.raw`[\p{ID_Continue}$]+`;
const pattern = (source: string): RegExp => new RegExp(source, "gu");

/** Where a module can pass something on under a new name. */
const LISTS = pattern(String.raw`\b(?:(?:import|export)\b[^;{}()=]*|const\s*)\{([^{}]*)\}`);
const RENAMED = pattern(String.raw`(${NAME})["']?(?:\s+as\s+|\s*:\s*)["']?(${NAME})`);
const ASSIGNED = pattern(
  String.raw`\b(?:import|class)\s+(${NAME})[^{};]*?(?:=|\bextends\b)\s*(?:${NAME}\.)*(${NAME})`,
);
const DEFAULT = pattern(
  String.raw`\bexport\s*(?:default\b|=)\s*(?:class\s+extends\s+)?(?:${NAME}\.)*(${NAME})`,
);

export type Mentions = (text: string) => boolean;

/** A test of whether a text has one of `names`, or a name that a barrel or a subclass has given to one. */
export function mentionsOf(program: Program, names: readonly string[]): Mentions {
  const known = new Set(names);
  const texts = program.fileNames().map((name) => program.textOf(name));
  const renames = new Map<string, [string, string][]>();
  for (const name of known) {
    // A default export is imported under any name at all.
    if (name === "default") return () => true;
    for (const text of texts) {
      if (!text.includes(name)) continue;
      if (!renames.has(text)) renames.set(text, renamesIn(text));
      for (const [from, to] of renames.get(text)!) if (from === name) known.add(to);
    }
  }
  const all = [...known];
  return (text) => all.some((name) => text.includes(name));
}

/** The source files that could use one of `names`. */
export function filesMentioning(program: Program, mentions: Mentions): string[] {
  return program.fileNames().filter((name) => !isDeclarationOrData(name) && mentions(program.textOf(name)));
}

export function isDeclarationOrData(fileName: string): boolean {
  return /\.d\.([cm]?ts|[^./]+\.ts)$|\.json$/.test(fileName);
}

function renamesIn(source: string): [from: string, to: string][] {
  const text = source.replace(/\/\*[^*\n]*\*\/|\/\/[^\n"'`{}]*$/gm, " ");
  const pairs: [string, string][] = [];
  for (const [, list] of text.matchAll(LISTS))
    for (const [, from, to] of list.matchAll(RENAMED)) pairs.push([from, to]);
  for (const [, to, from] of text.matchAll(ASSIGNED)) pairs.push([from, to]);
  for (const [, from] of text.matchAll(DEFAULT)) pairs.push([from, "default"]);
  return pairs;
}
