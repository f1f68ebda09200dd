import { View } from "../storage/cursor.js";
import { Intent, type Store } from "../storage/store.js";

/** What became of one key, from a collection to another. In a set, the values are the items. */
export type Difference<K, V> =
  | { readonly type: "added"; readonly key: K; readonly before: undefined; readonly after: V }
  | { readonly type: "removed"; readonly key: K; readonly before: V; readonly after: undefined }
  | { readonly type: "changed"; readonly key: K; readonly before: V; readonly after: V };

/** @internal */
export const DIFFERENCES: unique symbol = Symbol();

/**
 * What was removed or changed, in the order of `from`, and then what was added. Either may change meanwhile.
 *
 * @internal
 */
export function* differences<K, V>(
  from: Store<K, V>,
  to: Store<K, V>,
): Generator<Difference<K, V>, undefined> {
  for (const cursor = from.cursor(View.Keys); cursor.advance();) {
    const [key, before] = [cursor.key(), cursor.value()];
    const slot = to.seek(key, Intent.Exact);
    if (!slot.found) yield { type: "removed", key, before, after: undefined };
    else if (!Object.is(before, to.value(slot)))
      yield { type: "changed", key, before, after: to.value(slot) };
  }
  for (const cursor = to.cursor(View.Keys); cursor.advance();) {
    const [key, after] = [cursor.key(), cursor.value()];
    if (!from.seek(key, Intent.Exact).found) yield { type: "added", key, before: undefined, after };
  }
}
