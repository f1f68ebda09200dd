import type ts from "typescript";
import type { TypedText } from "../../emit/typed-text.js";

type TextOf = (fileName: string) => TypedText | undefined;

/**
 * Moves every span in a language service's answer back into the text as written. A span belongs to the file
 * that the nearest object around it names. A listed place in generated text is dropped, unless `keepGenerated`.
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
    const inner = (value as Partial<ts.DocumentSpan>).fileName ?? outer;
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, restore(part, inner)]));
  };
  const isGenerated = (place: unknown, outer: string): boolean => {
    const { textSpan, fileName = outer } = (place ?? {}) as Partial<ts.DocumentSpan>;
    return !!textSpan && !!textOf(fileName)?.isGenerated(textSpan.start);
  };
  return restore(answer, fileName) as T;
}
