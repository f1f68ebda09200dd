/**
 * An array to cut others from with `slice`. All of those then have one elements kind from the start, with no holes,
 * so V8's code for them stays monomorphic and checks for none. Numbers alone are kept unboxed.
 */
export function filledArray<T>(length: number, value: T): T[] {
  // A literal would share its elements kind with every earlier call's.
  const array = JSON.parse("[]") as T[];
  while (array.length < length) array.push(value);
  return array;
}
