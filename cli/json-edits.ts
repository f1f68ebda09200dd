// These edits to JSON with comments only insert text. A formatter's edit would move a comment that follows
// the last setting, and reformat the neighbouring lines.
import { createScanner, findNodeAtLocation, type Node } from "jsonc-parser";
import type { ConfigFile } from "../transformer/config/config-file.js";

/** Lines of JSON. A tab at the start of one stands for a level of the file's own indentation. */
type Block = string[];

/** Writes a value as JSON on one line, spaced as people write it. */
export function toJsonLine(entry: unknown): string {
  return JSON.stringify(entry, undefined, 1).replace(/\n */g, " ");
}

/** The file's text with `entries` at the end of the array at `path`, which is made if it is missing. */
export function appendToList(
  config: ConfigFile,
  path: readonly string[],
  entries: readonly unknown[],
): string {
  const items = entries.map((entry, index) => toJsonLine(entry) + (index < entries.length - 1 ? "," : ""));
  const list = config.find("array", ...path);
  return list?.type === "array"
    ? new Editor(config).append(list, items)
    : put(config, path, wrap("[", items, "]"), "last");
}

/**
 * The file's text with `value` at `path`. If that is a new property, it is the first or the last of its
 * object.
 */
export function setProperty(
  config: ConfigFile,
  path: readonly string[],
  value: unknown,
  end: "first" | "last" = "last",
): string {
  return put(config, path, [toJsonLine(value)], end);
}

function put(config: ConfigFile, path: readonly string[], block: Block, end: "first" | "last"): string {
  const editor = new Editor(config);
  const node = config.root && findNodeAtLocation(config.root, [...path]);
  if (node) return editor.replace(node, block);
  if (path.length === 0) return editor.addRoot(block);
  const above = path.slice(0, -1);
  const property = [`${toJsonLine(path.at(-1))}: ${block[0]}`, ...block.slice(1)];
  const parent = config.find("object", ...above);
  if (parent?.type !== "object") return put(config, above, wrap("{", property, "}"), "last");
  return end === "first" && parent.children!.length > 0
    ? editor.prepend(parent, property)
    : editor.append(parent, property);
}

function wrap(open: string, block: Block, close: string): Block {
  return [open, ...block.map((line) => `\t${line}`), close];
}

/** Inserts blocks with the file's own line endings and indentation. */
class Editor {
  private readonly text: string;
  private readonly newline: string;
  private readonly unit: string;

  constructor({ text }: ConfigFile) {
    this.text = text;
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    this.unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  }

  addRoot(block: Block): string {
    return this.text + this.lay(block, "") + this.newline;
  }

  replace({ offset, length }: Node, block: Block): string {
    return (
      this.text.slice(0, offset) +
      this.lay(block, this.indentAt(offset)).trimStart() +
      this.text.slice(offset + length)
    );
  }

  prepend(container: Node, block: Block): string {
    const { offset } = container.children![0];
    const indent = this.indentAt(offset);
    return `${this.text.slice(0, offset)}${this.lay(block, indent).trimStart()},${this.newline}${indent}${this.text.slice(offset)}`;
  }

  append(container: Node, block: Block): string {
    const { text } = this;
    const last = container.children!.at(-1);
    const close = container.offset + container.length - 1;
    const end = last ? last.offset + last.length : container.offset + 1;
    const scanner = createScanner(text.slice(end, close), true);
    scanner.scan();
    const hasTrailingComma = scanner.getTokenLength() > 0;
    const between = text.slice(end, close).trimEnd();
    const space = text.slice(end + between.length, close);
    const outer = this.indentAt(container.offset);
    const isOnOwnLine = last && /[\r\n]/.test(text.slice(container.offset, last.offset));
    const added =
      this.lay(block, isOnOwnLine ? this.indentAt(last.offset) : outer + this.unit) +
      (hasTrailingComma ? "," : "");
    const comma = last && !hasTrailingComma ? "," : "";
    const closing = /[\r\n]/.test(space) ? space : this.newline + outer;
    return text.slice(0, end) + comma + between + added + closing + text.slice(close);
  }

  private lay(block: Block, indent: string): string {
    return block
      .map((line) => this.newline + indent + line.replace(/^\t+/, (tabs) => this.unit.repeat(tabs.length)))
      .join("");
  }

  private indentAt(offset: number): string {
    const line = this.text
      .slice(0, offset)
      .split(/[\r\n]/)
      .at(-1)!;
    return /^[ \t]*/.exec(line)![0];
  }
}
