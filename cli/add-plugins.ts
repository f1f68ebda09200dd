import { createScanner, type Node } from "jsonc-parser";
import type { ConfigFile } from "./config-file.js";

/** Lines of JSON. A tab at the start of one stands for a level of the file's own indentation. */
type Block = string[];

/** An entry on one line, as people write them. */
export function spell(entry: unknown): string {
  return JSON.stringify(entry, undefined, 1).replace(/\n */g, " ");
}

/**
 * The file's text with `entries` at the end of its plugins. It only inserts: a formatter's edit would move
 * a comment that follows the last setting, and lay the neighbouring lines out anew.
 */
export function addPlugins(config: ConfigFile, entries: readonly unknown[]): string {
  const { text, root } = config;
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const lay = (block: Block, indent: string): string =>
    block.map((line) => newline + indent + line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length))).join("");
  const indentAt = (offset: number): string =>
    /^[ \t]*/.exec(
      text
        .slice(0, offset)
        .split(/[\r\n]/)
        .at(-1)!,
    )![0];
  const replace = (node: Node, block: Block): string =>
    text.slice(0, node.offset) +
    lay(block, indentAt(node.offset)).trimStart() +
    text.slice(node.offset + node.length);

  const append = (container: Node, block: Block): string => {
    const last = container.children!.at(-1);
    const close = container.offset + container.length - 1;
    const end = last ? last.offset + last.length : container.offset + 1;
    const scanner = createScanner(text.slice(end, close), true);
    scanner.scan();
    const hasTrailingComma = scanner.getTokenLength() > 0;
    const between = text.slice(end, close).trimEnd();
    const space = text.slice(end + between.length, close);
    const outer = indentAt(container.offset);
    const isOnOwnLine = last && /[\r\n]/.test(text.slice(container.offset, last.offset));
    const added =
      lay(block, isOnOwnLine ? indentAt(last.offset) : outer + unit) + (hasTrailingComma ? "," : "");
    const comma = last && !hasTrailingComma ? "," : "";
    const closing = /[\r\n]/.test(space) ? space : newline + outer;
    return text.slice(0, end) + comma + between + added + closing + text.slice(close);
  };

  const wrap = (open: string, block: Block, close: string): Block => [
    open,
    ...block.map((line) => `\t${line}`),
    close,
  ];
  const items = entries.map((entry, index) => spell(entry) + (index < entries.length - 1 ? "," : ""));
  const plugins = config.find("array", "compilerOptions", "plugins");
  if (plugins)
    return plugins.type === "null" ? replace(plugins, wrap("[", items, "]")) : append(plugins, items);
  const setting = wrap('"plugins": [', items, "]");
  const options = config.find("object", "compilerOptions");
  if (options)
    return options.type === "null" ? replace(options, wrap("{", setting, "}")) : append(options, setting);
  const section = wrap('"compilerOptions": {', setting, "}");
  return root ? append(root, section) : text + lay(wrap("{", section, "}"), "") + newline;
}
