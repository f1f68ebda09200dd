import { View } from "../store/cursor.js";
import { Intent, type Store } from "../store/store.js";

/** What became of one key, from a collection to another. In a set, the values are the items. */
export type Difference<K, V> =
  | { readonly type: "added"; readonly key: K; readonly before: undefined; readonly after: V }
  | { readonly type: "removed"; readonly key: K; readonly before: V; readonly after: undefined }
  | { readonly type: "changed"; readonly key: K; readonly before: V; readonly after: V };

/** @internal */
export type Differences = Generator<Difference<unknown, unknown>, undefined>;

/** @internal */
export const DIFFERENCES: unique symbol = Symbol();

/**
 * What was removed or changed, in the order of `from`, and then what was added. Either may change meanwhile.
 *
 * @internal
 */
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
