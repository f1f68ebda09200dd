// The comparisons with peers, and the tables that they give.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { buildSync } from "esbuild";
import type { Bar } from "./chart.js";
import type { ContenderName } from "./contenders.js";
import { FEATURES } from "./features.js";
import { FLAT_JOBS } from "./flat-jobs.js";
import { showCount, showMedian, showRatio, table } from "./format.js";
import { HIERARCHY_JOBS } from "./hierarchy-jobs.js";
import { ID_JOBS } from "./id-jobs.js";
import { NESTED_JOBS } from "./nested-jobs.js";
import { inNewProcess } from "./runner.js";
import { type ShapeName, WITHOUT_TRANSFORMER } from "./shapes.js";
import { lead, type Results } from "./turns.js";

const SIZES = [10, 100, 1000, 100_000];
const TREES = ["sorted-btree", "js-sdsl"] as const;

/** Ours, the key, and each way to compare with. Of several peers in one way, the fastest counts. */
const MATCHES: readonly (readonly [ContenderName, ShapeName, ...(readonly string[])[]])[] = [
  ["HashMap", "a grid", ["Map, joined strings"], ["nested Maps"], [`HashMap${WITHOUT_TRANSFORMER}`]],
  ["HashMap", "two integers, one scattered", ["Map, joined strings"]],
  ["HashMap", "three integers", ["Map, joined strings"]],
  ["HashMap", "a string and an integer", ["Map, joined strings"], ["nested Maps"]],
  ["HashMap", "one integer", ["Map by id"]],
  ["HashMap", "one string", ["Map by id"]],
  ["HashMap", "one newly made string", ["Map by id"]],
  ["BTreeMap", "one integer", TREES],
  ["BTreeMap", "one string", TREES],
  ["BTreeMap", "a grid", TREES, [`BTreeMap${WITHOUT_TRANSFORMER}`]],
  ["BTreeMap", "a string and an integer", TREES],
];
const DETAILED = [
  [
    "HashMap",
    "HashSet",
    `HashMap${WITHOUT_TRANSFORMER}`,
    "Map, joined strings",
    "nested Maps",
    "Immutable.js",
    "Effect",
  ],
  ["BTreeMap", "BTreeSet", `BTreeMap${WITHOUT_TRANSFORMER}`, ...TREES],
];
const OPERATIONS = {
  set: "set",
  get: "get",
  miss: "miss",
  delete: "delete",
  loop: "for-of",
  each: "forEach",
  scan: "range",
  load: "sorted build",
};

const against = (peers: readonly string[]): string => (peers.length > 1 ? "the faster tree" : peers[0]);

type Row = Bar & { peer: string };

/** All in one process. */
function contests(names: string[], seconds: number): Row[] {
  return inNewProcess("contests", names, seconds).map((results, index) => rowOf(names[index], results));
}

function rowOf(label: string, results: Results): Row {
  const peers = Object.keys(results).filter((name) => name !== "ours");
  return { label, peer: against(peers), ratio: lead(results, "ours", peers) };
}

const HEAD = ["Job", "Against", "Ratio"];
const cells = ({ label, peer, ratio }: Row): string[] => [label, peer, showRatio(ratio)];

export function wholeJobs(seconds: number): { flat: string; nested: string; ids: string; bars: Bar[] } {
  const bars = contests(Object.keys({ ...FLAT_JOBS, ...NESTED_JOBS, ...ID_JOBS }), seconds);
  const tableOf = (jobs: object): string => {
    const rows = bars.filter(({ label }) => label in jobs);
    const mean = rows.reduce((product, { ratio }) => product * ratio.middle, 1) ** (1 / rows.length);
    return table(HEAD, [...rows.map(cells), ["**Geometric mean**", "", `**${mean.toFixed(2)}**`]]);
  };
  return { bars, flat: tableOf(FLAT_JOBS), nested: tableOf(NESTED_JOBS), ids: tableOf(ID_JOBS) };
}

/** The parser's job runs in processes of its own: as Node loads it, and from a bundle. */
export function hierarchies(seconds: number): string {
  const [main, bundle] = ["parser-main.js", "parser-bundle.js"].map((name) => join(__dirname, name));
  buildSync({ entryPoints: [main], outfile: bundle, bundle: true, platform: "node", keepNames: true });
  const run = (script: string): Results =>
    JSON.parse(execFileSync(process.execPath, [script, `${seconds}`], { encoding: "utf8" }));
  const rows = [
    ...contests(Object.keys(HIERARCHY_JOBS), seconds),
    rowOf("A parser's prediction", run(main)),
    rowOf("The same, bundled by esbuild with `keepNames`", run(bundle)),
  ];
  return table(HEAD, rows.map(cells));
}

export function features(seconds: number): string {
  const rows = Object.keys(FEATURES).flatMap((name) => contests([name], seconds));
  return table(HEAD, rows.map(cells));
}

export function bySize(seconds: number): { sizes: string; memory: string } {
  const [ratios, bytes]: string[][][] = [[], []];
  for (const [ours, shape, ...ways] of MATCHES) {
    const all = inNewProcess("operations", [ours, ...ways.flat()], shape, SIZES, seconds, false);
    const key = `${ours}, ${shape}`;
    for (const peers of ways) {
      ratios.push([
        key,
        against(peers),
        ...all.map((results) => lead(results, ours, peers).middle.toFixed(2)),
      ]);
    }
    const [[peer]] = ways;
    const both = all.map((results) =>
      [ours, peer].map((name) => showMedian(results[name].bytes)).join(" / "),
    );
    if (peer !== "Map by id") bytes.push([key, peer, ...both]);
  }
  const head = ["Collection and key", "Against", ...SIZES.map(showCount)];
  return { sizes: table(head, ratios), memory: table(head, bytes) };
}

export function eachOperation(seconds: number): string {
  const rows = DETAILED.flatMap((labels) => {
    const [results] = inNewProcess("operations", labels, "a grid", [100_000], seconds, true);
    return labels.map((label) => [
      label,
      ...Object.keys(OPERATIONS).map((name) => showMedian(results[label][name])),
    ]);
  });
  return table(["Contender", ...Object.values(OPERATIONS)], rows);
}
