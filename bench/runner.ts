import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { type Figures, median } from "./measure.js";
import type { Job } from "./worker.js";

/** One figure from each repeat. The nth samples of two contenders were taken close together in time. */
export type Samples = readonly number[];

/** The figures of each job in a group, by the job's label. */
export type Results = (label: string, figure: string) => Samples | undefined;

export const WITHOUT_TRANSFORMER = ", no transformer";

/** Runs each job in a process of its own, taking turns, so that a slow spell of the machine hits all alike. */
export function runInTurns(title: string, jobs: Record<string, Job>, repeats: number): Results {
  const runs = new Map<string, Figures[]>(Object.keys(jobs).map((label) => [label, []]));
  for (let repeat = 1; repeat <= repeats; repeat++) {
    console.error(`${title}: ${repeat} of ${repeats}`);
    for (const [label, figures] of repeat % 2 ? runs : [...runs].reverse()) {
      const worker = join(
        __dirname,
        label.endsWith(WITHOUT_TRANSFORMER) ? "../bench-plain" : ".",
        "worker.js",
      );
      const args = ["--expose-gc", "--max-old-space-size=4096", worker, JSON.stringify(jobs[label])];
      figures.push(JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })) as Figures);
    }
  }
  return (label, figure) =>
    runs.get(label)?.[0][figure] === undefined ? undefined : runs.get(label)!.map((run) => run[figure]);
}

export interface Ratio {
  readonly middle: number;
  readonly least: number;
  readonly most: number;
}

export function ratioOf(top: Samples, bottom: Samples): Ratio {
  const ratios = top.map((value, repeat) => value / bottom[repeat]);
  return { middle: median(ratios), least: Math.min(...ratios), most: Math.max(...ratios) };
}
