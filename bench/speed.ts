// The comparisons with peers, and the tables that they give.
import type { Bar } from "./chart.js";
import type { ContenderName } from "./contenders.js";
import { FEATURES } from "./features.js";
import { showCount, showMedian, showRatio, table } from "./format.js";
import { JOBS } from "./jobs.js";
import { inNewProcess } from "./runner.js";
import { type ShapeName, WITHOUT_TRANSFORMER } from "./shapes.js";
import { lead } from "./turns.js";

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

function contests(names: string[], seconds: number): (Bar & { peer: string })[] {
  return names.map((label) => {
    const results = inNewProcess("contest", label, seconds);
    const peers = Object.keys(results).filter((name) => name !== "ours");
    return { label, peer: against(peers), ratio: lead(results, "ours", peers) };
  });
}

export function wholeJobs(seconds: number): { text: string; bars: Bar[] } {
  const bars = contests(Object.keys(JOBS), seconds);
  const mean = bars.reduce((product, { ratio }) => product * ratio.middle, 1) ** (1 / bars.length);
  const rows = bars.map(({ label, peer, ratio }) => [label, peer, showRatio(ratio)]);
  return {
    bars,
    text: table(["Job", "Against", "Ratio"], [...rows, ["**Geometric mean**", "", `**${mean.toFixed(2)}**`]]),
  };
}

export function features(seconds: number): string {
  const rows = contests(Object.keys(FEATURES), seconds).map(({ label, peer, ratio }) => [
    label,
    peer,
    showRatio(ratio),
  ]);
  return table(["Job", "Against", "Ratio"], rows);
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
