// The comparison with peers: which jobs run, and the tables that they give.
import type { Bar } from "./chart.js";
import type { ContenderName } from "./contenders.js";
import { showCount, showMedian, showRatio, table } from "./format.js";
import { median } from "./measure.js";
import { type Ratio, ratioOf, type Results, runInTurns, WITHOUT_TRANSFORMER } from "./runner.js";
import type { ShapeName } from "./shapes.js";

export const HEADLINE_SIZE = 100_000;

/** Ours, the key, the peers of which the fastest counts, and the ratio to reach. */
type Match = readonly ["HashMap" | "BTreeMap", ShapeName, readonly ContenderName[], number?];

const TREES = ["sorted-btree", "js-sdsl"] as const;
const MATCHES: readonly Match[] = [
  ["HashMap", "two small integers", ["Map, joined strings"], 2.5],
  ["HashMap", "two small integers", ["nested Maps"], 1],
  ["HashMap", "two small integers", ["Immutable.js"], 6],
  ["HashMap", "two small integers", ["Effect"]],
  ["HashMap", "two integers, one scattered", ["Map, joined strings"], 4],
  ["HashMap", "a string and an integer", ["Map, joined strings"], 1.7],
  ["HashMap", "a string and an integer", ["nested Maps"]],
  ["HashMap", "one integer", ["Map by id"], 1],
  ["HashMap", "one string", ["Map by id"], 0.85],
  ["HashMap", "one newly made string", ["Map by id"]],
  ["BTreeMap", "one integer", TREES, 2],
  ["BTreeMap", "one string", TREES, 1.4],
  ["BTreeMap", "two small integers", TREES, 1.7],
  ["BTreeMap", "a string and an integer", TREES, 1.5],
];
/** For these, our sets and our build without the transformer run too, and every operation is shown. */
const DETAILED: readonly ShapeName[] = ["two small integers", "one string"];
const OPERATIONS = {
  set: "set",
  get: "get",
  miss: "miss",
  delete: "delete",
  loop: "for-of",
  each: "forEach",
  scan: "range",
  load: "sorted build",
  bytes: "bytes",
};

/** What is shown at every size: the group, the contender and the figure. */
const GROWTH = [
  ["HashMap", "HashMap", "bytes"],
  ["HashMap", "Map, joined strings", "bytes"],
  ["BTreeMap", "BTreeMap", "bytes"],
  ["BTreeMap", "sorted-btree", "bytes"],
  ["BTreeMap", "BTreeMap", "load"],
] as const;

export function compareSpeed(
  sizes: readonly number[],
  repeatsAt: (size: number) => number,
): { tables: Record<string, string>; bars: Bar[] } {
  const groups = new Map<string, Results>();
  const labelsOf = (ours: Match[0], shape: ShapeName, size: number): string[] => [
    ours,
    ...(size === HEADLINE_SIZE && DETAILED.includes(shape)
      ? [ours.replace("Map", "Set"), ours + WITHOUT_TRANSFORMER]
      : []),
    ...MATCHES.filter((match) => match[0] === ours && match[1] === shape).flatMap((match) => match[2]),
  ];
  const resultsOf = (ours: Match[0], shape: ShapeName, size: number): Results => {
    const title = `${ours}, ${shape}, ${showCount(size)} entries`;
    if (!groups.has(title)) {
      const jobs = labelsOf(ours, shape, size).map((label) => [
        label,
        { contender: label.replace(WITHOUT_TRANSFORMER, ""), shape, size },
      ]);
      groups.set(title, runInTurns(title, Object.fromEntries(jobs), repeatsAt(size)));
    }
    return groups.get(title)!;
  };
  const ratioAt = ([ours, shape, peers]: Match, size: number): Ratio => {
    const results = resultsOf(ours, shape, size);
    const [fastest] = peers.map((peer) => results(peer, "total")!).sort((a, b) => median(a) - median(b));
    return ratioOf(fastest, results(ours, "total")!);
  };
  const against = (peers: Match[2]): string => (peers.length > 1 ? "the faster tree" : peers[0]);

  const ratios = table(
    ["Collection and key", "Against", ...sizes.map(showCount), "Target"],
    MATCHES.map((match) => {
      const [ours, shape, peers, target] = match;
      const verdict =
        target &&
        (ratioAt(match, HEADLINE_SIZE).middle >= target ? `${target}, met` : `${target}, **missed**`);
      return [
        `${ours}, ${shape}`,
        against(peers),
        ...sizes.map((size) => showRatio(ratioAt(match, size))),
        verdict || "",
      ];
    }),
  );
  const operations = table(
    ["Key", "Contender", ...Object.values(OPERATIONS)],
    DETAILED.flatMap((shape) =>
      (["HashMap", "BTreeMap"] as const).flatMap((ours) =>
        labelsOf(ours, shape, HEADLINE_SIZE).map((label) => [
          shape,
          label,
          ...Object.keys(OPERATIONS).map((figure) =>
            showMedian(resultsOf(ours, shape, HEADLINE_SIZE)(label, figure)),
          ),
        ]),
      ),
    ),
  );
  const growth = table(
    ["Key", "Figure", ...sizes.map(showCount)],
    (["two small integers", "a string and an integer"] as const).flatMap((shape) =>
      GROWTH.map(([ours, label, figure]) => [
        shape,
        `${label}, ${OPERATIONS[figure]}`,
        ...sizes.map((size) => showMedian(resultsOf(ours, shape, size)(label, figure))),
      ]),
    ),
  );
  const bars = MATCHES.map((match) => ({
    label: `${match[0]}, ${match[1]} / ${against(match[2])}`,
    ratio: ratioAt(match, HEADLINE_SIZE),
    target: match[3],
  }));
  return { tables: { ratios, operations, growth }, bars };
}
