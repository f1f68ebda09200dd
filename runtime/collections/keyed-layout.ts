import { checkFunction } from "../keys/describe.js";
import { type EntryLayout, createLayout, type KeyFunction } from "../store/entry-layout.js";
import { keyIn } from "./options.js";

/**
 * Checks a keyed set's constructor arguments, and returns its layout.
 *
 * @internal
 */
export function keyedLayout(keyOfItem: KeyFunction, options: unknown): EntryLayout {
  // class-transformer makes a copy by calling the constructor with no arguments.
  if (keyOfItem === undefined)
    throw new TypeError("A keyed set needs a key function. To copy one, call its clone().");
  checkFunction(keyOfItem, "The first argument");
  if (keyIn(options))
    throw new TypeError("A keyed set's key function is its first argument. Remove the key option.");
  return createLayout(2, 1, 0, undefined, keyOfItem);
}
