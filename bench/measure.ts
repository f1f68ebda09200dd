import assert from "node:assert/strict";

/** Figures by name: nanoseconds for each operation, or bytes. */
export type Figures = Record<string, number>;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Nanoseconds for each of `count` operations. The work must come to `expected`. */
export function time(count: number, expected: number, work: () => number): number {
  const start = performance.now();
  const result = work();
  const elapsed = performance.now() - start;
  assert.equal(result, expected);
  return (elapsed * 1e6) / count;
}

/**
 * Collects all garbage. V8 then gives its nursery back to the system, and whoever allocated next would pay to
 * fault it in again, which a running program does not. So this goes on to cycle through both its halves.
 */
export function tidyHeap(): void {
  gc!();
  const scrap: unknown[] = [];
  for (let i = 0; i < 5000; i++) scrap[0] = new Array(1024);
}

/** Moves what is alive out of the nursery, which takes two collections. */
export function emptyNursery(): void {
  for (let i = 0; i < 2; i++) gc!({ type: "minor" });
}

export function bytesInUse(): number {
  // The second collection finishes freeing the array buffers that the first found dead.
  gc!();
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The numbers from `start`, in an order that depends on `seed` alone. */
export function shuffled(start: number, count: number, seed: number): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < count; i++) numbers.push(start + i);
  for (let i = count - 1; i > 0; i--) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const j = Math.floor((seed / 2 ** 32) * (i + 1));
    [numbers[i], numbers[j]] = [numbers[j], numbers[i]];
  }
  return numbers;
}
