/** How one key differs between two collections. In a set, the values are the items. */
export type Difference<K, V> =
  | { readonly type: "added"; readonly key: K; readonly before: undefined; readonly after: V }
  | { readonly type: "removed"; readonly key: K; readonly before: V; readonly after: undefined }
  | { readonly type: "changed"; readonly key: K; readonly before: V; readonly after: V };

export type Differences = Generator<Difference<unknown, unknown>, undefined>;
