// The smaller tables: colliding keys, tiny literals, and the limits.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { showCount, showMedian, showRatio, table } from "./format.js";
import { ratioOf, runInTurns } from "./runner.js";
import type { ShapeName } from "./shapes.js";
import type { Job } from "./worker.js";

const COLLIDING: readonly (readonly [ShapeName, ShapeName])[] = [
  ['"Aa" and "BB" blocks', "random text"],
  ["top bits that cancel, in text", "random wide text"],
  ["multiples of 65,536", "one integer"],
  ["points on a diagonal", "two integers, one scattered"],
  ["top bits that cancel, in integers", "two integers, one scattered"],
];

function jobsOf<Label extends string>(
  labels: readonly Label[],
  job: (label: Label) => Job,
): Record<string, Job> {
  return Object.fromEntries(labels.map((label) => [label, job(label)]));
}

export function collisions(repeats: number): string {
  const jobs = jobsOf(COLLIDING.flat(), (shape) => ({ contender: "HashMap", shape, size: 2 ** 14 }));
  const results = runInTurns("Colliding keys", jobs, repeats);
  return table(
    ["16,384 keys", "Time over that for random keys of the same size"],
    COLLIDING.map(([hostile, random]) => [
      hostile,
      showRatio(ratioOf(results(hostile, "total")!, results(random, "total")!)),
    ]),
  );
}

export function literals(repeats: number): string {
  const warmers = {
    HashSet: "HashSet",
    "Set, joined strings": "Map, joined strings",
    BTreeSet: "BTreeSet",
    "sorted-btree": "sorted-btree",
  } as const;
  const names = Object.keys(warmers) as (keyof typeof warmers)[];
  const results = runInTurns(
    "Tiny literals",
    jobsOf(names, (name) => ({ scenario: "literals", name, warm: warmers[name] })),
    repeats,
  );
  return table(
    ["Literal of three keys", "ns to build it and look one up"],
    names.map((name) => [name, showMedian(results(name, "literal"))]),
  );
}

export function limits(): string {
  const maps = ["HashMap", "BTreeMap"] as const;
  const steady = runInTurns(
    "Steady memory",
    jobsOf(maps, (name) => ({ scenario: "steady", name, warm: name })),
    1,
  );
  const huge = runInTurns("The largest set", { set: { scenario: "huge", name: "", warm: "HashSet" } }, 1);
  const entryPoints = [join(__dirname, "../../dist/esm/index.js")];
  const [bundle] = buildSync({
    entryPoints,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  }).outputFiles;
  return table(
    ["Limit", "Figure"],
    [
      ...maps.map((name) => [
        `${name} as 100,000 entries are replaced 30 times: peak bytes for each, with its key (first half, second half)`,
        ["early", "late"].map((figure) => showMedian(steady(name, figure))).join(", "),
      ]),
      [
        "Entries found in a HashSet of 40,000,000, where a native Set stops at 16,777,216",
        showMedian(huge("set", "entries")),
      ],
      [
        "The whole runtime, minified by esbuild and gzipped, in bytes",
        showCount(gzipSync(bundle.contents, { level: 9 }).length),
      ],
    ],
  );
}
