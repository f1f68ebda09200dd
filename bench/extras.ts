// The smaller tables: colliding keys, and the limits.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { showCount, showRatio, table } from "./format.js";
import { inNewProcess } from "./runner.js";
import type { ShapeName } from "./shapes.js";
import { lead } from "./turns.js";

const COLLIDING: readonly [ShapeName, ShapeName][] = [
  ['"Aa" and "BB" blocks', "random text"],
  ["top bits that cancel, in text", "random wide text"],
  ["multiples of 65,536", "one integer"],
  ["points on a diagonal", "two integers, one scattered"],
  ["top bits that cancel, in integers", "two integers, one scattered"],
];

const BUNDLES = {
  "`HashMap` alone": "{ HashMap }",
  "`BTreeMap` alone": "{ BTreeMap }",
  "The six collections and the decorator":
    "{ HashMap, HashSet, KeyedHashSet, BTreeMap, BTreeSet, KeyedBTreeSet, keyedBy }",
  Everything: "*",
};

export function collisions(seconds: number): string {
  return table(
    ["16,384 keys", "Time over that for random keys of the same size"],
    COLLIDING.map(([hostile, random]) => [
      hostile,
      showRatio(lead(inNewProcess("collisions", [hostile, random], seconds), random, [hostile])),
    ]),
  );
}

function gzippedSize(names: string): number {
  const stdin = {
    contents: `export ${names} from "./index.js";`,
    resolveDir: join(__dirname, "../../dist/esm"),
  };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  return gzipSync(bundle.contents, { level: 9 }).length;
}

export function limits(): string {
  return table(
    ["Limit", "Figure"],
    [
      ...["HashMap", "BTreeMap"].map((name) => [
        `${name} as 100,000 entries are replaced 30 times: peak bytes for each, with its key (first half, second half)`,
        Object.values(inNewProcess("steady", name)).map(showCount).join(", "),
      ]),
      [
        "Entries found in a HashSet of 40,000,000, where a native Set stops at 16,777,216",
        showCount(inNewProcess("huge").entries),
      ],
      ...Object.entries(BUNDLES).map(([label, names]) => [
        `${label}: bytes, minified by esbuild and gzipped`,
        showCount(gzippedSize(names)),
      ]),
    ],
  );
}
