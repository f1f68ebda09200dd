/** Returns the cached value for the key, computing and storing it the first time. */
export function getOrCompute<K, V>(cache: Map<K, V>, key: K, compute: () => V): V {
  const cached = cache.get(key);
  return cached !== undefined || cache.has(key) ? cached! : cache.set(key, compute()).get(key)!;
}
