// One measurement, with all its contenders in this one process. It prints its figures as JSON.
import { createRequire } from "node:module";
import type { ContenderName } from "./contenders.js";
import { FEATURES } from "./features.js";
import { FLAT_JOBS } from "./flat-jobs.js";
import { HIERARCHY_JOBS } from "./hierarchy-jobs.js";
import { ID_JOBS } from "./id-jobs.js";
import { NESTED_JOBS } from "./nested-jobs.js";
import { huge, steady } from "./scenarios.js";
import { type ShapeName, WARM_UP, WITHOUT_TRANSFORMER } from "./shapes.js";
import { type Contest, type Results, runContest, takeTurns } from "./turns.js";
import type { Workload } from "./workload.js";

const load = createRequire(__filename);

/**
 * In a real program, a library's code has met many key classes, but each call to it meets one. So the
 * benchmark's own modules are loaded anew for each use, while the libraries stay as warm as they are.
 */
function workloadOf(label: string, shape: ShapeName, size: number): Promise<Workload> {
  const folder = label.endsWith(WITHOUT_TRANSFORMER) ? "../bench-plain" : ".";
  for (const name of ["workload", "contenders"]) delete load.cache[load.resolve(`${folder}/${name}.js`)];
  const { prepare } = load(`${folder}/workload.js`) as typeof import("./workload.js");
  return prepare(label.replace(WITHOUT_TRANSFORMER, "") as ContenderName, shape, size);
}

/** A Map by id tells keys apart by one field, and most peers by two. */
function holds(label: string, shape: ShapeName): boolean {
  if (label === "Map by id") return shape.startsWith("one");
  return shape !== "three integers" || /^(Hash|BTree|Map)/.test(label);
}

async function warmUp(labels: readonly string[]): Promise<void> {
  for (const label of labels) {
    for (const shape of WARM_UP) {
      if (holds(label, shape)) (await workloadOf(label, shape, 1000)).whole(0);
    }
  }
}

export const TASKS = {
  /** Each has run before any is measured, so the libraries have met all their keys, as in a large program. */
  async contests(names: string[], seconds: number): Promise<Results[]> {
    const makers: Record<string, () => Contest> = {
      ...FLAT_JOBS,
      ...NESTED_JOBS,
      ...ID_JOBS,
      ...HIERARCHY_JOBS,
      ...FEATURES,
    };
    await warmUp(["HashMap", "HashSet", "BTreeMap", "BTreeSet", "sorted-btree", "js-sdsl"]);
    const contests = names.map((name) => makers[name]());
    for (const contest of contests) for (const way of Object.values(contest)) way();
    return contests.map((contest) => runContest(contest, seconds));
  },

  /** For each size, set + get + delete, or with `inDetail` each operation apart; and the bytes for each entry. */
  async operations(labels: string[], shape: ShapeName, sizes: number[], seconds: number, inDetail: boolean) {
    await warmUp(labels);
    const all: Results[] = [];
    for (const size of sizes) {
      const workloads: [string, Workload][] = [];
      for (const label of labels) workloads.push([label, await workloadOf(label, shape, size)]);
      const turns = workloads.map(([label, { whole, apart }]) => [label, inDetail ? apart : whole] as const);
      const results = takeTurns(Object.fromEntries(turns), seconds);
      // Something left from the rounds may be freed during a weighing, which then comes out too light.
      for (const [label, { weigh }] of workloads) results[label].bytes = Array.from({ length: 3 }, weigh);
      all.push(results);
    }
    return all;
  },

  async collisions(shapes: ShapeName[], seconds: number): Promise<Results> {
    await warmUp(["HashMap"]);
    const turns: Record<string, Workload["whole"]> = {};
    for (const shape of shapes) turns[shape] = (await workloadOf("HashMap", shape, 2 ** 14)).whole;
    return takeTurns(turns, seconds);
  },

  steady,
  huge,
};

const [name, args] = JSON.parse(process.argv[2]) as [keyof typeof TASKS, never[]];
void Promise.resolve((TASKS[name] as (...args: never[]) => unknown)(...args)).then((figures) =>
  console.log(JSON.stringify(figures)),
);
