// The smaller tables: colliding keys, and the limits.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, buildSync } from "esbuild";
import keyedBy from "keyed-by/unplugin";
import { showCount, showRatio, table } from "./format.js";
import { inNewProcess } from "./runner.js";
import type { ShapeName } from "./shapes.js";
import { lead } from "./turns.js";

const COLLIDING: readonly [ShapeName, ShapeName][] = [
  ['"Aa" and "BB" blocks', "random text"],
  ["top bits that cancel, in text", "random wide text"],
  ["multiples of 65,536", "one integer"],
  ["multiples of 65,536, as strings", "random digits"],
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

const ONE_CLASS = `import { HashMap, keyedBy } from "keyed-by";
@keyedBy("id") export class User { constructor(readonly id: string) {} }
export const users = new HashMap<User, number>();`;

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

/** A whole module, through the bundler plugin. */
async function sizeOfKeyedClass(options: Parameters<typeof keyedBy.esbuild>[0]): Promise<number> {
  const folder = join(__dirname, "../bench-size");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "tsconfig.json"), '{ "compilerOptions": { "target": "ES2022" } }');
  writeFileSync(join(folder, "main.ts"), ONE_CLASS);
  writeFileSync(join(folder, "package.json"), "{}");
  // As an application's build does, it runs in the application's folder, which is where helpers are looked for.
  const before = process.cwd();
  process.chdir(folder);
  const { outputFiles } = await build({
    entryPoints: [join(folder, "main.ts")],
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    plugins: [keyedBy.esbuild(options)],
  }).finally(() => process.chdir(before));
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

export async function limits(): Promise<string> {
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
      ["One keyed class and a `HashMap`: the same", showCount(await sizeOfKeyedClass({}))],
      ['The same, under `"helpers": "used"`', showCount(await sizeOfKeyedClass({ helpers: "used" }))],
      [
        'The same, under `"helpers": ["hashMap", "hashSet"]`',
        showCount(await sizeOfKeyedClass({ helpers: ["hashMap", "hashSet"] })),
      ],
      [
        'The same, under `"helpers": ["hashMap"]`',
        showCount(await sizeOfKeyedClass({ helpers: ["hashMap"] })),
      ],
    ],
  );
}
