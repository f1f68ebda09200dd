/**
 * Makes a template array to copy with `slice`. Every copy has one elements kind from the start and no holes,
 * so V8's code for them stays monomorphic and has no hole checks. An array of numbers stays unboxed.
 */
export function filledArray<T>(length: number, value: T): T[] {
  // A literal would share its elements kind with every earlier call's.
  const array = JSON.parse("[]") as T[];
  while (array.length < length) array.push(value);
  return array;
}
