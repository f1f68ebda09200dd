/** What the cache has for the key. It is worked out the first time. */
export function remembered<K, V>(cache: Map<K, V>, key: K, workOut: () => V): V {
  const known = cache.get(key);
  return known !== undefined || cache.has(key) ? known! : cache.set(key, workOut()).get(key)!;
}
