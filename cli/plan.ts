import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { ConfigFile } from "../transformer/config/config-file.js";
import { decode, encode, type Encoding } from "../transformer/config/encoding.js";
import { shown } from "../transformer/config/refusal.js";

interface Change {
  text: string;
  readonly encoding: Encoding;
  readonly isNew: boolean;
  /** What was put in, to show. */
  readonly lines: string[];
}

/** All that `init` means to do. Nothing is written until every file has been read and understood. */
export class Plan {
  private readonly changes = new Map<string, Change>();
  /** What the user must do, because a file has a shape that we do not know. */
  readonly chores: string[] = [];
  readonly notes: string[] = [];

  has(path: string): boolean {
    return this.changes.has(path) || existsSync(path);
  }

  /** With the changes so far. */
  read(path: string): string {
    return this.changes.get(path)?.text ?? decode(readFileSync(path)).text;
  }

  json(path: string): ConfigFile {
    return new ConfigFile(path, this.changes.get(path)?.text);
  }

  change(path: string, text: string, ...lines: string[]): void {
    const isNew = !existsSync(path);
    const change = this.changes.get(path) ?? {
      text,
      isNew,
      lines: [],
      encoding: isNew ? "utf8" : decode(readFileSync(path)).encoding,
    };
    change.text = text;
    change.lines.push(...lines);
    this.changes.set(path, change);
  }

  create(path: string, text: string): void {
    this.change(path, text, ...text.trimEnd().split("\n"));
  }

  leave(path: string, lines: readonly string[]): void {
    this.chores.push(
      `${shown(path)} was left alone, as its shape is not one that init knows. Add to it:`,
      ...indent(lines),
    );
  }

  get isEmpty(): boolean {
    return this.changes.size === 0;
  }

  describe(dryRun: boolean): string[] {
    return [...this.changes].flatMap(([path, { isNew, lines }]) => {
      const verb = dryRun ? (isNew ? "Would create" : "Would add to") : isNew ? "Created" : "Added to";
      return [`${verb} ${shown(path)}:`, ...indent(lines)];
    });
  }

  write(): void {
    for (const [path, { text, encoding }] of this.changes) writeFileSync(path, encode(text, encoding));
  }
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
