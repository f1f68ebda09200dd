/** Adds a property as a class adds a method: it is not enumerable. */
export function define(target: object, name: PropertyKey, value: unknown): void {
  Object.defineProperty(target, name, { value, writable: true, configurable: true });
}

/**
 * esbuild's `keepNames` redefines each class's `name`. V8 then keeps the class as a dictionary and stops
 * optimising `super()`, so `new HashMap()` takes ten times as long. Writing to an object that inherits from
 * the class restores it and its parents.
 */
export function restoreFastProperties(Class: object): void {
  (Object.create(Class) as { key: unknown }).key = 0;
}
