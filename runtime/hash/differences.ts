import { View } from "../store/cursor.js";
import type { Differences } from "../store/difference.js";
import { SearchMode, type Store } from "../store/store.js";

/**
 * Yields removed and changed keys in the order of `from`, and then added keys. Either store may change
 * meanwhile.
 */
export function* differences(from: Store, to: Store): Differences {
  for (const cursor = from.cursor(View.Keys); cursor.advance();) {
    const [key, before] = [cursor.cell(from.layout.originalKey), cursor.cell(from.layout.value)];
    const position = to.find(cursor.cell(0), SearchMode.Exact);
    if (position < 0) yield { type: "removed", key, before, after: undefined };
    else if (!Object.is(before, to.value(position)))
      yield { type: "changed", key, before, after: to.value(position) };
  }
  for (const cursor = to.cursor(View.Keys); cursor.advance();) {
    const [key, after] = [cursor.cell(to.layout.originalKey), cursor.cell(to.layout.value)];
    if (from.find(cursor.cell(0), SearchMode.Exact) < 0)
      yield { type: "added", key, before: undefined, after };
  }
}
