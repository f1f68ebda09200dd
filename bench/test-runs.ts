// What the plugin costs a whole run of a test runner, from the packed package. It installs the runners from npm.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { showMedian, table } from "./format.js";
import { IMPORTS, keyedClass, ordinaryModule, times } from "./sources.js";
import { ratioOf } from "./turns.js";

const TOOLS = [
  "typescript@6.0.3",
  "jest@30.5.2",
  "ts-jest@29.4.15",
  "vitest@4.1.12",
  "tsx@4.23.16",
  "vite@8.4.4",
];
const JEST = "../node_modules/jest/bin/jest.js";
const VITEST = "../node_modules/vitest/vitest.mjs";

/** The plain tool's command, and ours. */
const CONTESTS: Record<string, [plain: string[], ours: string[]]> = {
  "`keyed-by/jest` / ts-jest with `isolatedModules`": [
    [JEST, "-i", "-c", "jest.json"],
    [JEST, "-i", "-c", "jest.json"],
  ],
  "Vitest with the plugin / without": [
    [VITEST, "run", "--globals"],
    [VITEST, "run", "--globals"],
  ],
  "`keyed-by/register` / tsx, on 30 files": [
    ["--import", "tsx", "src/main.ts"],
    ["--import", "keyed-by/register", "src/main.ts"],
  ],
};

/** What is done before a run. Every keyed class imports the file that is edited, so no edit could reach more. */
const STATES: Record<string, (folder: string, n: number) => void> = {
  Cold: (folder) =>
    ["../node_modules/.cache", "node_modules", "../temp"].forEach((name) => empty(join(folder, name))),
  Warm: () => {},
  "A body edited": (folder, n) => edit(folder, (text) => text.replace("is there", `is there ${n}`)),
  "An export added": (folder, n) => edit(folder, (text) => `${text}\nexport const added${n} = 1;`),
};

function empty(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  if (!folder.endsWith("node_modules")) mkdirSync(folder);
}

function edit(folder: string, change: (text: string) => string): void {
  const path = join(folder, "src/m0.ts");
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

/** 300 sources, 30 with a keyed class, and a test of each class that tsconfig.json leaves out. */
function filesOf(isOurs: boolean): Record<string, string> {
  const keyed = (n: number): string => {
    const text = [IMPORTS, ordinaryModule(n), keyedClass(n)].join("\n");
    // A literal needs the plugin.
    return isOurs ? text : text.replace("collection, ", "hashSet, ").replace("collection!", "hashSet");
  };
  const compilerOptions = {
    target: "ES2022",
    module: "Preserve",
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    isolatedModules: true,
  };
  const transform = isOurs ? "keyed-by/jest" : ["ts-jest", { tsconfig: { module: "CommonJS" } }];
  return Object.fromEntries([
    ...times(300, (n) => [`src/m${n}.ts`, n % 10 === 9 ? keyed(n) : ordinaryModule(n)]),
    ...times(30, (at) => at * 10 + 9).map((n) => [
      `test/m${n}.test.ts`,
      `import { seen${n} } from "../src/m${n}";\ntest("m${n}", () => expect(seen${n}.size).toBe(2));`,
    ]),
    ["src/main.ts", times(30, (n) => `import "./m${n}";`).join("\n")],
    ["package.json", "{}"],
    ["tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"] })],
    ["jest.json", JSON.stringify({ transform: { "\\.ts$": transform } })],
    [
      "vitest.config.mjs",
      isOurs
        ? 'import keyedBy from "keyed-by/unplugin";\nexport default { plugins: [keyedBy.vite()] };'
        : "export default {};",
    ],
  ]) as Record<string, string>;
}

function install(root: string): void {
  const npm = (cwd: string, ...args: string[]): string =>
    execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" }).trim();
  const tarball = npm(join(__dirname, "../.."), "pack", "--ignore-scripts", "--pack-destination", root);
  writeFileSync(join(root, "package.json"), "{}");
  npm(root, "install", "--prefer-offline", join(root, tarball), ...TOOLS);
  for (const side of ["plain", "ours"]) {
    for (const [name, text] of Object.entries(filesOf(side === "ours"))) {
      mkdirSync(dirname(join(root, side, name)), { recursive: true });
      writeFileSync(join(root, side, name), text);
    }
  }
}

export function testRuns(repeats: number): string {
  const root = mkdtempSync(join(tmpdir(), "keyed-by-bench-"));
  // jest and tsx keep their caches in the folder for temporary files.
  const env = { ...process.env, TMPDIR: join(root, "temp") };
  let edits = 0;
  const timesOf = (args: string[], side: string): number[] =>
    Object.values(STATES).map((prepare) => {
      const cwd = join(root, side);
      prepare(cwd, edits++);
      const start = performance.now();
      execFileSync(process.execPath, args, { cwd, env, stdio: "pipe" });
      return performance.now() - start;
    });
  try {
    install(root);
    const rows = Object.entries(CONTESTS).map(([name, [plain, ours]]) => {
      console.error(`Test runs: ${name}`);
      const turns = times(repeats, () => [timesOf(plain, "plain"), timesOf(ours, "ours")]);
      const cells = Object.keys(STATES).map((_, state) => {
        const [theirs, mine] = times(2, (side) => turns.map((turn) => turn[side][state]));
        return `${ratioOf(mine, theirs).middle.toFixed(2)} (${showMedian(mine)} / ${showMedian(theirs)})`;
      });
      return [name, ...cells];
    });
    return table(["Our time / theirs (ms)", ...Object.keys(STATES)], rows);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
