// What the plugin costs a build, on generated projects: with tspc on TypeScript 6, and with `keyed-by build` on 7.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { showMedian, table } from "./format.js";
import { comparisons, IMPORTS, keyedClass, ordinaryModule, times } from "./sources.js";
import { ratioOf } from "./turns.js";

const FOLDER = join(__dirname, "../bench-project");
const MODULES = join(__dirname, "../../node_modules");
const TSPC = [join(MODULES, "ts-patch/bin/tspc.js")];
const NATIVE_TSC = [join(MODULES, "@typescript/native/bin/tsc")];
const BUILD = [join(MODULES, "keyed-by/dist/cjs/cli/index.js"), "build"];
const PLUGINS = [{ transform: "keyed-by/transformer", transformProgram: true }];
const LARGE = "1,000 files, 100 with a keyed class";

const classes = (count: number): string[] => [[IMPORTS, ...times(count, keyedClass)].join("\n")];
const literal = (count: number): string[] => [
  `${IMPORTS}\nexport const table: HashMap<string, number> = collection!(${times(count, (n) => `["k${n}", ${n}]`)});`,
];
const PROJECTS: Record<string, string[]> = {
  [LARGE]: times(1000, (n) =>
    n % 10 ? ordinaryModule(n) : [IMPORTS, ordinaryModule(n), keyedClass(n)].join("\n"),
  ),
  "1,000 keyed classes in a file": classes(1000),
  "a literal of 20,000 entries": literal(20_000),
};

function create(files: string[]): void {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(join(FOLDER, "node_modules"), { recursive: true });
  // ts-patch finds the checkout's TypeScript 6, and `keyed-by build` the project's own.
  symlinkSync(join(MODULES, "@typescript/native"), join(FOLDER, "node_modules/typescript"), "junction");
  writeFileSync(join(FOLDER, "package.json"), "{}");
  files.forEach((text, n) => writeFileSync(join(FOLDER, `m${n}.ts`), text));
}

function build(command: string[], plugins: object[]): number {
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
  execFileSync(process.execPath, [...command, "--project", FOLDER], { stdio: ["ignore", 2, 2] });
  return performance.now() - start;
}

/** For each kind of edit, the milliseconds from saving it to the watcher's report. */
async function edits(repeats: number): Promise<string[][]> {
  const watcher = spawn(process.execPath, [...BUILD, "--project", FOLDER, "--watch"], {
    stdio: ["ignore", "pipe", 2],
  });
  const report = async (): Promise<void> => {
    while (!String((await once(watcher.stdout!, "data"))[0]).includes("Found 0 errors"));
  };
  const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
  const kinds: Record<string, (n: number) => [file: string, text: string]> = {
    "a statement added to a keyed file that 14 others import": (n) => ["m100.ts", `\nvoid ${n};`],
    "an export added to that file": (n) => ["m100.ts", `\nexport const added${n} = 1;`],
    "an export added to the file that all others import": (n) => ["m0.ts", `\nexport const added${n} = 1;`],
  };
  try {
    await report();
    await pause(5000);
    const rows: string[][] = [];
    for (const [kind, edit] of Object.entries(kinds)) {
      const samples: number[] = [];
      for (let n = 0; n < repeats; n++) {
        const [[file, text], start] = [edit(n), performance.now()];
        appendFileSync(join(FOLDER, file), text);
        await report();
        samples.push(performance.now() - start);
        await pause(300);
      }
      rows.push([kind, showMedian(samples)]);
    }
    return rows;
  } finally {
    watcher.kill();
  }
}

/** The time with `strictEquality` over that without, on the large project with comparisons in every file. */
export function equalityCost(repeats: number): string {
  create(PROJECTS[LARGE].map((text, n) => `${text}\n${comparisons(n)}`));
  const rows = Object.entries({ tspc: TSPC, "`keyed-by build` on 7": BUILD }).map(([name, command]) => {
    const turns = times(repeats, () =>
      [false, true].map((strictEquality) => build(command, [{ ...PLUGINS[0], strictEquality }])),
    );
    const [without, strict] = times(2, (side) => turns.map((turn) => turn[side]));
    return [name, showMedian(without), showMedian(strict), ratioOf(strict, without).middle.toFixed(2)];
  });
  return table(["Build", "Without", "With", "With / without"], rows);
}

export async function buildCost(repeats: number): Promise<Record<string, string>> {
  const rows: string[][] = [];
  let watch: string[][] = [];
  for (const [name, files] of Object.entries(PROJECTS)) {
    console.error(`Build cost: ${name}`);
    create(files);
    // The first build fills the caches of the disk and of ts-patch.
    build(TSPC, []);
    const turns = times(repeats, () => [
      build(TSPC, []),
      build(TSPC, PLUGINS),
      build(NATIVE_TSC, []),
      build(BUILD, PLUGINS),
    ]);
    const sides = times(4, (side) => turns.map((turn) => turn[side]));
    const over = (top: number, bottom: number): string =>
      ratioOf(sides[top], sides[bottom]).middle.toFixed(2);
    rows.push([name, ...sides.map(showMedian), over(1, 0), over(3, 2), over(1, 3)]);
    if (name === LARGE) watch = await edits(repeats);
  }
  const head = [
    "Project",
    "6 alone",
    "tspc",
    "7 alone",
    "`keyed-by build`",
    "tspc / 6 alone",
    "build / 7 alone",
    "tspc / build",
  ];
  return { build: table(head, rows), watch: table(["Edit", "ms to the report"], watch) };
}
