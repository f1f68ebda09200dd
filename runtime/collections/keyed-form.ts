import { checkFunction } from "../keys/describe.js";
import { type EntryLayout, createLayout, type KeyFunction } from "../store/entry-layout.js";
import { keyIn } from "./options.js";

/**
 * The form of a keyed set, from its constructor's arguments.
 *
 * @internal
 */
export function keyedForm(keyOfItem: KeyFunction, options: unknown): EntryLayout {
  // class-transformer makes its copies so.
  if (keyOfItem === undefined)
    throw new TypeError("A keyed set needs a key function. To copy one, call its clone().");
  checkFunction(keyOfItem, "The first argument");
  if (keyIn(options))
    throw new TypeError("A keyed set's key function is its first argument. Remove the key option.");
  return createLayout(2, 1, 0, undefined, keyOfItem);
}
