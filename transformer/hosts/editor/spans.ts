import type ts from "typescript";
import type { TypedText } from "../../emit/typed-text.js";

type TextOf = (fileName: string) => TypedText | undefined;

/** Maps a position, a span or a range from the text as written to the typed text. */
export function toTypedLocation<Location>(location: Location, typed: TypedText | undefined): Location {
  if (!typed) return location;
  if (typeof location === "number") return typed.toTyped(location) as Location;
  const { start, length, pos, end } = location as ts.TextSpan & ts.TextRange;
  if (start === undefined) return { pos: typed.toTyped(pos), end: typed.toTyped(end) } as Location;
  return {
    start: typed.toTyped(start),
    length: typed.toTyped(start + length) - typed.toTyped(start),
  } as Location;
}

/**
 * Maps every span in a language service's result back to the text as written. A span belongs to the file that
 * the nearest object around it names. A listed location in generated text is dropped, unless `keepGenerated`
 * is set.
 */
export function restoreSpans<T>(answer: T, fileName: string, textOf: TextOf, keepGenerated: boolean): T {
  const restore = (value: unknown, outer: string): unknown => {
    if (Array.isArray(value)) {
      return value
        .filter((each) => keepGenerated || !isGenerated(each, outer))
        .map((each) => restore(each, outer));
    }
    if (typeof value !== "object" || value === null) return value;
    if ("start" in value && "length" in value)
      return textOf(outer)?.toWrittenSpan(value as ts.TextSpan) ?? value;
    const named = value as { fileName?: string; file?: string; from?: { file: string } };
    const inner = named.fileName ?? named.file ?? named.from?.file ?? outer;
    if ("textChanges" in value) return restoreChanges(value as ts.FileTextChanges, textOf(inner));
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, restore(part, inner)]));
  };
  const isGenerated = (location: unknown, outer: string): boolean => {
    const { textSpan, fileName = outer } = (location ?? {}) as Partial<ts.DocumentSpan>;
    return !!textSpan && !!textOf(fileName)?.isGenerated(textSpan.start);
  };
  return restore(answer, fileName) as T;
}

/**
 * An edit of generated text alone is dropped. An insertion beside it goes where that text would have been.
 */
function restoreChanges(changes: ts.FileTextChanges, typed: TypedText | undefined): ts.FileTextChanges {
  if (!typed) return changes;
  const textChanges = changes.textChanges.flatMap(({ span, newText }) => {
    const start = typed.toWritten(span.start);
    const length = typed.toWritten(span.start + span.length) - start;
    const isInside =
      length === 0 && (span.length > 0 || !(newText.includes("\n") || !typed.isGenerated(span.start)));
    return isInside ? [] : { span: { start, length }, newText };
  });
  return { ...changes, textChanges };
}

/** Classifications come as triples of a start, a length and a kind. */
export function restoreTriples(spans: number[], typed: TypedText | undefined): number[] {
  if (!typed) return spans;
  return spans.flatMap((start, i) =>
    i % 3 > 0 || typed.isGenerated(start) ? [] : [typed.toWritten(start), spans[i + 1], spans[i + 2]],
  );
}
