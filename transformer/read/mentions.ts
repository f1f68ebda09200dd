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

/** Some of our names, and those that a barrel or a subclass has given to them. */
export class Mentions {
  private readonly names: string[];
  private readonly texts: string[] = [];

  constructor(names: readonly string[]) {
    this.names = [...names];
  }

  test(text: string): boolean {
    // A default export is imported under any name at all.
    return this.names.some((name) => name === "default" || text.includes(name));
  }

  learn(text: string): void {
    this.texts.push(text);
    if (this.test(text)) this.follow(text);
  }

  private follow(text: string): void {
    if (this.names.includes("default")) return;
    for (const [from, to] of renamesIn(text)) {
      if (!this.names.includes(from) || this.names.includes(to)) continue;
      this.names.push(to);
      for (const other of this.texts) if (other.includes(to)) this.follow(other);
    }
  }
}

export function mentionsOf(program: Program, names: readonly string[]): Mentions {
  const mentions = new Mentions(names);
  for (const name of program.fileNames()) mentions.learn(program.textOf(name));
  return mentions;
}

/** The source files that could use one of `names`. */
export function filesMentioning(program: Program, mentions: Mentions): string[] {
  return program
    .fileNames()
    .filter((name) => !isDeclarationOrData(name) && mentions.test(program.textOf(name)));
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
