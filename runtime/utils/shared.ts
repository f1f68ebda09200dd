/**
 * State that every copy of the runtime in a process shares, such as the ESM and CommonJS ones. Where the
 * global object takes no new property, each copy keeps its own.
 */
export function shared<T>(name: string, fresh: T): T {
  const symbol = Symbol.for(`keyed-by.${name}`);
  const existing = Reflect.get(globalThis, symbol) as T | undefined;
  if (existing === undefined) Reflect.set(globalThis, symbol, fresh);
  return existing ?? fresh;
}
