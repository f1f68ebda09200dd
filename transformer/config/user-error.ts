import { relative } from "node:path";

/**
 * An error in the user's input. Its message is all that the user needs to see, so it is printed without a
 * stack.
 */
export class UserError extends Error {}

/** A path as the user would type it. */
export function displayPath(path: string): string {
  return relative(".", path) || ".";
}
