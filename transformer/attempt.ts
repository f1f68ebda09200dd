/** The result of `action`, or `undefined` if it throws. It is for faults that something else will report. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
