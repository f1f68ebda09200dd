// One measurement, in a process of its own. It prints its figures as JSON.
import { createRequire } from "node:module";
import type { ContenderName } from "./contenders.js";
import type { Figures } from "./measure.js";
import type { SCENARIOS } from "./scenarios.js";
import { type ShapeName, WARM_UP } from "./shapes.js";

export type Job =
  | { readonly contender: ContenderName; readonly shape: ShapeName; readonly size: number }
  | { readonly scenario: keyof typeof SCENARIOS; readonly name: string; readonly warm: ContenderName };

const load = createRequire(__filename);

/**
 * In a real program, a library's code has met many key classes, but each call to it meets one. So the
 * benchmark's own modules are loaded anew for each use, while the libraries stay as warm as they are.
 */
function freshWorkload(): typeof import("./workload.js").runWorkload {
  for (const name of ["./workload.js", "./contenders.js"]) delete load.cache[load.resolve(name)];
  return (load("./workload.js") as typeof import("./workload.js")).runWorkload;
}

async function run(job: Job): Promise<Figures> {
  const contender = "warm" in job ? job.warm : job.contender;
  // A Map by id can hold only the keys that have one field.
  const shapes = WARM_UP.filter((shape) => contender !== "Map by id" || shape.startsWith("one"));
  for (const shape of shapes) await freshWorkload()(contender, shape, 1000, false);
  if ("scenario" in job) return (await import("./scenarios.js")).SCENARIOS[job.scenario](job.name);
  return freshWorkload()(contender, job.shape, job.size, true);
}

void run(JSON.parse(process.argv[2]) as Job).then((figures) => console.log(JSON.stringify(figures)));
