import assert from "node:assert/strict";
import { type Figures, median } from "./measure.js";

/** Ways to do one job, by name. They all return the same number. */
export type Contest = { ours(): number } & Record<string, () => number>;

/** For each contender and figure, a sample from each round. The nth samples were taken close together in time. */
export type Results = Record<string, Record<string, number[]>>;

const LEAST_ROUNDS = 5;

/**
 * Runs the contenders round by round for about `seconds`, after a third as long to warm up. A shared machine's
 * speed drifts by half within seconds, so only the figures of one round are ever divided.
 */
export function takeTurns(contenders: Record<string, (round: number) => Figures>, seconds: number): Results {
  const turns = Object.entries(contenders);
  const run = (span: number, least: number): Results => {
    const results: Results = Object.fromEntries(turns.map(([name]) => [name, {}]));
    for (
      let round = 0, end = performance.now() + span * 1000;
      round < least || performance.now() < end;
      round++
    ) {
      for (const [name, turn] of round % 2 ? turns : turns.toReversed()) {
        for (const [figure, value] of Object.entries(turn(round))) (results[name][figure] ??= []).push(value);
      }
    }
    return results;
  };
  run(seconds / 3, 1);
  return run(seconds, LEAST_ROUNDS);
}

export function runContest(contest: Contest, seconds: number): Results {
  const expected = contest.ours();
  const timed = (work: () => number) => (): Figures => {
    const start = performance.now();
    assert.equal(work(), expected);
    return { total: performance.now() - start };
  };
  return takeTurns(
    Object.fromEntries(Object.entries(contest).map(([name, work]) => [name, timed(work)])),
    seconds,
  );
}

/** The median of the rounds' ratios, with the quartiles. */
export interface Ratio {
  readonly middle: number;
  readonly low: number;
  readonly high: number;
}

export function ratioOf(top: readonly number[], bottom: readonly number[]): Ratio {
  const ratios = top.map((value, round) => value / bottom[round]).sort((a, b) => a - b);
  const quarter = (ratios.length - 1) >> 2;
  return { middle: median(ratios), low: ratios[quarter], high: ratios.at(-1 - quarter)! };
}

/** The time of the fastest of `peers` over that of `ours`. */
export function lead(results: Results, ours: string, peers: readonly string[]): Ratio {
  const ratios = peers.map((peer) => ratioOf(results[peer].total, results[ours].total));
  return ratios.sort((a, b) => a.middle - b.middle)[0];
}
