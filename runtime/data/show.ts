// This file makes the text of `Data`'s `toString`.
import { TRAITS } from "../keys/collection-protocol.js";
import { describe, hasCustomToString, isFunction, tagOf } from "../keys/describe.js";
import { isObject } from "../keys/family.js";

/** At most this many parts are shown in all, which limits the depth too. */
const MAX_PARTS = 200;
const MAX_LENGTH = 2000;

// These two are shared by all calls, since a cycle may lead through a user's own `toString` and back here.
let depth = 0;
let partsLeft = 0;

export function showProperties(value: object): string {
  const name = value.constructor?.name ?? "Object";
  const properties = showEach(Object.entries(value), ([name, part]) => `${name}=${show(part)}`);
  return name === "Object" ? `{${properties}}` : `${name}(${properties})`;
}

function show(value: unknown): string {
  if (!isObject(value)) return describe(value);
  if (hasCustomToString(value)) return value.toString();
  const tag = tagOf(value);
  if (Array.isArray(value)) return `[${showEach(value, show)}]`;
  if (tag === "Date") return (value as Date).toJSON() ?? "Invalid Date";
  if (!(TRAITS in value) && tag !== "Map" && tag !== "Set") {
    const text = isFunction(value.toString) ? value.toString() : undefined;
    return text === undefined || text === `[object ${tag}]` ? showProperties(value) : text;
  }
  const showEntry = (entry: unknown): string => (entry as unknown[]).map(show).join(" => ");
  return `${tag}{${showEach(value as Iterable<unknown>, tag.endsWith("Map") ? showEntry : show)}}`;
}

function showEach<T>(parts: Iterable<T>, showPart: (part: T) => string): string {
  const shown: string[] = [];
  if (depth++ === 0) partsLeft = MAX_PARTS;
  try {
    for (const part of parts) {
      if (partsLeft-- <= 0) return [...shown, "..."].join(", ");
      const text = showPart(part);
      shown.push(text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text);
    }
    return shown.join(", ");
  } finally {
    depth--;
  }
}
