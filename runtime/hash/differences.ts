import { View } from "../store/cursor.js";
import type { Differences } from "../store/difference.js";
import { SearchMode, type Store } from "../store/store.js";

/** What was removed or changed, in the order of `from`, and then what was added. Either may change meanwhile. */
export function* differences(from: Store, to: Store): Differences {
  for (const cursor = from.cursor(View.Keys); cursor.advance();) {
    const [key, before] = [cursor.cell(from.layout.originalKey), cursor.cell(from.layout.value)];
    const place = to.find(cursor.cell(0), SearchMode.Exact);
    if (place < 0) yield { type: "removed", key, before, after: undefined };
    else if (!Object.is(before, to.value(place)))
      yield { type: "changed", key, before, after: to.value(place) };
  }
  for (const cursor = to.cursor(View.Keys); cursor.advance();) {
    const [key, after] = [cursor.cell(to.layout.originalKey), cursor.cell(to.layout.value)];
    if (from.find(cursor.cell(0), SearchMode.Exact) < 0)
      yield { type: "added", key, before: undefined, after };
  }
}
