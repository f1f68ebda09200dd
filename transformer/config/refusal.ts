import { relative } from "node:path";

/** A fault in the input, whose message is all that the user needs to see. */
export class Refusal extends Error {}

/** A path as the user would type it. */
export function shown(path: string): string {
  return relative(".", path) || ".";
}
