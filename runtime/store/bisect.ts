/**
 * Binary search: returns the first number from `low` up to `high` for which `isBefore` is false, or else
 * `high`.
 */
export function bisect(low: number, high: number, isBefore: (at: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
