/**
 * Returns the result of `action`, or `undefined` if it throws. Use it for errors that something else will
 * report.
 */
export function tryOrUndefined<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
