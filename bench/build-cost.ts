// What the plugin adds to a build: tspc on generated projects, with its entry in tsconfig.json and without.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { showMedian, showRatio, table } from "./format.js";
import { ratioOf } from "./turns.js";

const FOLDER = join(__dirname, "../bench-project");
const TSPC = join(__dirname, "../../node_modules/ts-patch/bin/tspc.js");
const IMPORTS = 'import { collection, type HashMap, type HashSet, type Keyed, keyedBy } from "keyed-by";';

const times = <T>(length: number, make: (n: number) => T): T[] => Array.from({ length }, (_, n) => make(n));

/** With the `Keyed` line, so that the same source compiles both ways. */
function keyedClass(n: number): string {
  return `export interface Key${n} extends Keyed<["tenant", "id"]> {}
@keyedBy("tenant", "id")
export class Key${n} {
  constructor(readonly tenant: string, readonly id: number) {}
}
export const seen${n}: HashSet<Key${n}> = collection!(new Key${n}("a", 1), new Key${n}("b", 2));`;
}

function ordinaryModule(n: number): string {
  const parent = n >> 1;
  return `${n > 0 ? `import { Store${parent} } from "./m${parent}";\nexport const parent = new Store${parent}();` : ""}
export interface Item${n} { id: number; name: string; tags: string[]; price?: number }
export class Store${n} {
  private readonly items = new Map<number, Item${n}>();
  add(item: Item${n}): this {
    if (this.items.has(item.id)) throw new Error(\`Item \${item.id} is there already\`);
    this.items.set(item.id, item);
    return this;
  }
  tagged(tag: string): Item${n}[] {
    return [...this.items.values()].filter((item) => item.tags.includes(tag));
  }
  async total(rate: Promise<number>): Promise<number> {
    return [...this.items.values()].reduce((sum, { price = 0 }) => sum + price, 0) * (await rate);
  }
}`;
}

const classes = (count: number): string[] => [[IMPORTS, ...times(count, keyedClass)].join("\n")];
const literal = (count: number): string[] => [
  `${IMPORTS}\nexport const table: HashMap<string, number> = collection!(${times(count, (n) => `["k${n}", ${n}]`)});`,
];
const PROJECTS: Record<string, string[]> = {
  "1,000 files, 100 with a keyed class": times(1000, (n) =>
    n % 10 ? ordinaryModule(n) : [IMPORTS, ordinaryModule(n), keyedClass(n)].join("\n"),
  ),
  "100 keyed classes in a file": classes(100),
  "1,000 keyed classes in a file": classes(1000),
  "a literal of 2,000 entries": literal(2000),
  "a literal of 20,000 entries": literal(20_000),
};

function build(plugins: object[]): number {
  const compilerOptions = {
    target: "ES2022",
    module: "NodeNext",
    strict: true,
    skipLibCheck: true,
    outDir: "out",
    plugins,
  };
  writeFileSync(join(FOLDER, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const start = performance.now();
  execFileSync(process.execPath, [TSPC, "--project", FOLDER], { stdio: ["ignore", 2, 2] });
  return performance.now() - start;
}

export function buildCost(repeats: number): Record<string, string> {
  const rows = Object.entries(PROJECTS).map(([name, files]) => {
    console.error(`Build cost: ${name}`);
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER);
    writeFileSync(join(FOLDER, "package.json"), "{}");
    files.forEach((text, n) => writeFileSync(join(FOLDER, `m${n}.ts`), text));
    const ours = [{ transform: "keyed-by/transformer", transformProgram: true }];
    // The first build fills the caches of the disk and of ts-patch.
    build([]);
    const pairs = times(repeats, () => [build([]), build(ours)]);
    const [plain, transformed] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
    return [name, showMedian(plain), showMedian(transformed), showRatio(ratioOf(transformed, plain))];
  });
  return { build: table(["Project", "tspc alone, ms", "With the plugin, ms", "Ratio"], rows) };
}
