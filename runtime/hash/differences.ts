import { View } from "../store/cursor.js";
import type { Differences } from "../store/difference.js";
import { Intent, type Store } from "../store/store.js";

/** What was removed or changed, in the order of `from`, and then what was added. Either may change meanwhile. */
export function* differences(from: Store, to: Store): Differences {
  for (const cursor = from.cursor(View.Keys); cursor.advance();) {
    const [key, before] = [cursor.cell(from.form.given), cursor.cell(from.form.value)];
    const place = to.find(cursor.cell(0), Intent.Exact);
    if (place < 0) yield { type: "removed", key, before, after: undefined };
    else if (!Object.is(before, to.value(place)))
      yield { type: "changed", key, before, after: to.value(place) };
  }
  for (const cursor = to.cursor(View.Keys); cursor.advance();) {
    const [key, after] = [cursor.cell(to.form.given), cursor.cell(to.form.value)];
    if (from.find(cursor.cell(0), Intent.Exact) < 0) yield { type: "added", key, before: undefined, after };
  }
}
