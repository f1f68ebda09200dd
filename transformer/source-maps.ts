// Source maps come out of the compiler pointing into text that we made. These lead them on to the text as written.
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type MagicString from "magic-string";
import type { TypedText } from "./emit/typed-text.js";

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
  /** `undefined` for code that is not the user's. With no place in the source, it is left out of coverage. */
  placeOf(line: number, column: number): readonly [line: number, column: number] | undefined;
}

/** An output file, with the source map that it is or has inline restored. `originsOf` answers for each source. */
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
      const place = origin?.placeOf(segment[2]!, segment[3]!);
      if (place) [segment[2], segment[3]] = place;
      return !origin || !!place;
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

/** Declarations add no lines, so only columns move. */
export function originOfTyped(typed: TypedText): Origin {
  const lineStarts = typed.written.getLineStarts();
  return {
    text: typed.written.text,
    placeOf(line, column) {
      const start = lineStarts[line];
      const typedStart = start === 0 ? 0 : typed.toTyped(start - 1) + 1;
      return [line, typed.toWritten(typedStart + column) - start];
    },
  };
}

/** A lowered text as JSON. Each character that stayed has a segment of its own in `mappings`. */
export interface Mapped {
  readonly original: string;
  readonly code: string;
  readonly mappings: string;
}

export function mappedOf(edits: MagicString): Mapped {
  return {
    original: edits.original,
    code: edits.toString(),
    mappings: edits.generateMap({ hires: true }).mappings,
  };
}

/** The end of a node lies just past a segment. */
export function originOfLowered(edits: MagicString | Mapped): Origin {
  const mappings =
    "mappings" in edits ? decode(edits.mappings) : edits.generateDecodedMap({ hires: true }).mappings;
  const lines = mappings.map((line) => new Map(line.map((segment) => [segment[0], segment])));
  return {
    text: edits.original,
    placeOf(line, column) {
      const segment = lines[line]?.get(column) ?? lines[line]?.get(column - 1);
      return segment && [segment[2]!, segment[3]! + column - segment[0]];
    },
  };
}
