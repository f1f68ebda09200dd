/** The first number from `low` up to `high` that is not `before`, or else `high`. Those that are all come first. */
export function bisect(low: number, high: number, before: (at: number) => boolean): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
