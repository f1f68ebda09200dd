// The compiler's source maps point into text that the plugin made. These functions map them back to the text
// as written.
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type MagicString from "magic-string";
import type { TypedText } from "./typed-text.js";

const INLINE_MAP =
  /(?<=\n\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,)[\w+/=]+(?=\s*$)/;

export interface SourceMap {
  sources: string[];
  sourcesContent?: string[];
  mappings: string;
}

/** How the text that was compiled relates to the one that the user wrote. */
export interface Origin {
  readonly text: string;
  /** Returns `undefined` for generated code. Having no source position keeps that code out of coverage. */
  positionOf(line: number, column: number): readonly [line: number, column: number] | undefined;
}

/**
 * Restores the source map in an output file, which is either a .map file or has an inline map. `originsOf`
 * returns the origin of each source.
 */
export function restoreSourceMap(
  name: string,
  text: string,
  originsOf: (sources: string[]) => (Origin | undefined)[],
): string {
  const restore = (json: string): string => {
    const map = JSON.parse(json) as SourceMap;
    const origins = originsOf(map.sources);
    const move = (segment: SourceMapSegment): boolean => {
      const origin = segment.length === 1 ? undefined : origins[segment[1]];
      const position = origin?.positionOf(segment[2]!, segment[3]!);
      if (position) [segment[2], segment[3]] = position;
      return !origin || !!position;
    };
    map.mappings = encode(decode(map.mappings).map((line) => line.filter(move)));
    map.sourcesContent &&= map.sourcesContent.map((content, index) => origins[index]?.text ?? content);
    return JSON.stringify(map);
  };
  if (name.endsWith(".map")) return restore(text);
  return text.replace(INLINE_MAP, (encoded) =>
    Buffer.from(restore(Buffer.from(encoded, "base64").toString())).toString("base64"),
  );
}

/** The generated declarations add no lines, so only columns move. */
export function originOfTyped(typed: TypedText): Origin {
  const lineStarts = typed.written.getLineStarts();
  return {
    text: typed.written.text,
    positionOf(line, column) {
      const start = lineStarts[line];
      const typedStart = start === 0 ? 0 : typed.toTyped(start - 1) + 1;
      return [line, typed.toWritten(typedStart + column) - start];
    },
  };
}

/**
 * A lowered text in a form that can be stored as JSON. Each unchanged character has its own segment in
 * `mappings`.
 */
export interface MappedText {
  readonly original: string;
  readonly code: string;
  readonly mappings: string;
}

export function toMappedText(edits: MagicString): MappedText {
  return {
    original: edits.original,
    code: edits.toString(),
    mappings: edits.generateMap({ hires: true }).mappings,
  };
}

/** A node's end position is one past its last character, so the segment before a column is tried too. */
export function originOfLowered(edits: MagicString | MappedText): Origin {
  const mappings =
    "mappings" in edits ? decode(edits.mappings) : edits.generateDecodedMap({ hires: true }).mappings;
  const lines = mappings.map((line) => new Map(line.map((segment) => [segment[0], segment])));
  return {
    text: edits.original,
    positionOf(line, column) {
      const segment = lines[line]?.get(column) ?? lines[line]?.get(column - 1);
      return segment && [segment[2]!, segment[3]! + column - segment[0]];
    },
  };
}
