import { basename } from "node:path";
import type ts from "typescript";
import { originOfTyped, restoreSourceMap } from "../../emit/source-maps.js";
import { typedTextOf } from "./typed-program.js";

/** Makes the source map that is in an output file, if any, refer to the text that the user wrote. */
export function restoreOutput(name: string, text: string, sources: readonly ts.SourceFile[]): string {
  if (!sources.some(typedTextOf)) return text;
  // Under `outFile` a map has several sources, in the order of the files that emitted anything.
  const remaining = [...sources];
  return restoreSourceMap(name, text, (names) =>
    names.map((source) => {
      const index = remaining.findIndex((file) => basename(file.fileName) === basename(source));
      const file = remaining.splice(0, index + 1).at(-1);
      const typed = file && typedTextOf(file);
      return typed && originOfTyped(typed);
    }),
  );
}
