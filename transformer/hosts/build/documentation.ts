import { decode, encode } from "@jridgewell/sourcemap-codec";
import type ts from "typescript";
import type { Toolchain } from "../../compilers/toolchain.js";
import { DOCS } from "../../emit/declarations.js";
import { KEY_PROPERTY } from "../../core/model.js";
import type { SourceMap } from "../../emit/source-maps.js";

/**
 * Adds the doc comments of generated members to the text of a .d.ts, and a line for each to its map.
 * TypeScript 7 takes no transformer, so it cannot use trees/docs.ts.
 */
export function addDocComments(
  toolchain: Toolchain,
  name: string,
  text: string,
  map: string | undefined,
): [string, string | undefined] {
  const { syntax } = toolchain;
  const file = toolchain.parse(name, text);
  const comments = new Map<number, string>();
  const visit = (node: ts.Node): void => {
    const members = syntax.isClassLike(node) ? [...node.members] : [];
    const names = members.map((member) => (member.name as ts.Identifier | undefined)?.text ?? "");
    // The generated members come first, after any parameter properties, and end with `~key`.
    for (const [index, member] of members.slice(0, names.indexOf(KEY_PROPERTY) + 1).entries()) {
      const isOurs = names[index] === KEY_PROPERTY || syntax.isMethodDeclaration(member);
      const { line } = file.getLineAndCharacterOfPosition(member.getStart());
      if (isOurs) comments.set(line, `/** ${DOCS[names[index] as keyof typeof DOCS]} */`);
    }
    node.forEachChild(visit);
  };
  visit(file);

  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const documented = text
    .split(newline)
    .flatMap((line, index) =>
      comments.has(index) ? [/^ */.exec(line)![0] + comments.get(index), line] : line,
    )
    .join(newline);
  if (map === undefined) return [documented, undefined];
  const parsed = JSON.parse(map) as SourceMap;
  parsed.mappings = encode(
    decode(parsed.mappings).flatMap((line, index) => (comments.has(index) ? [[], line] : [line])),
  );
  return [documented, JSON.stringify(parsed)];
}
