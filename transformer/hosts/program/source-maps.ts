import { basename } from "node:path";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import type ts from "typescript";
import { typedTextOf } from "./typed-program.js";

const INLINE_MAP = /(?<=\n\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$)/;

interface SourceMap {
  sources: string[];
  sourcesContent?: string[];
  mappings: string;
}

/** Makes the source map that is in an output file, if any, refer to the text that the user wrote. */
export function restoreSourceMap(name: string, text: string, sources: readonly ts.SourceFile[]): string {
  if (!sources.some(typedTextOf)) return text;
  if (name.endsWith(".map")) return restore(text, sources);
  return text.replace(INLINE_MAP, (encoded) =>
    Buffer.from(restore(Buffer.from(encoded, "base64").toString(), sources)).toString("base64"),
  );
}

/** Insertions add no lines, so only columns move. */
function restore(json: string, sources: readonly ts.SourceFile[]): string {
  const map = JSON.parse(json) as SourceMap;
  // Under `outFile` a map has several sources, in the order of the files that emitted anything.
  const remaining = [...sources];
  const files = map.sources.map((source) => {
    const index = remaining.findIndex((file) => basename(file.fileName) === basename(source));
    return remaining.splice(0, index + 1).at(-1);
  });
  const mappings = decode(map.mappings);
  for (const segment of mappings.flat()) {
    if (segment.length === 1) continue;
    const file = files[segment[1]];
    const typed = file && typedTextOf(file);
    if (!typed) continue;
    const lineStart = file.getLineStarts()[segment[2]];
    segment[3] = typed.toWritten(lineStart + segment[3]) - typed.toWritten(lineStart);
  }
  map.mappings = encode(mappings);
  map.sourcesContent &&= map.sourcesContent.map(
    (content, index) => (files[index] && typedTextOf(files[index])?.written.text) ?? content,
  );
  return JSON.stringify(map);
}
