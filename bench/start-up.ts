// What the bundler plugin costs Vitest and Vite, on a generated project. It installs those two, so it needs npm's registry.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { showMedian, table } from "./format.js";
import { IMPORTS, keyedClass, ordinaryModule, times } from "./sources.js";
import { ratioOf } from "./turns.js";

const ROOT = join(__dirname, "../..");
const TOOLS = join(__dirname, "../bench-tools");
const FOLDER = join(TOOLS, "project");
const VITEST = ["vitest/vitest.mjs", "run"];
const VITE = ["vite/bin/vite.js", "build", "--ssr", "src/all.ts", "--logLevel", "error"];
const COMPILERS = { 6: "typescript", 7: "@typescript/native" };

const EDITOR = `{ name: "editor", enforce: "pre", transform: (code, id) =>
  id.endsWith(".ts") ? \`// Edited.\\n\${code}\\nexport const edited = true;\` : undefined }`;
const configWith = (...plugins: string[]): string =>
  `${plugins.length > 0 ? 'import keyedBy from "keyed-by/unplugin";' : ""}\nexport default { plugins: [${plugins}] };`;
const testOf = (name: string, module: string): string =>
  `import { expect, test } from "vitest";\nimport { ${name} } from "./${module}";\ntest("runs", () => expect(${name}).toBeDefined());`;

/** 300 modules, of which the first 100 have nothing of ours. Each of the others has a keyed class and a literal. */
const FILES: Record<string, string> = {
  ...Object.fromEntries(
    times(300, (n) => [
      `src/m${n}.ts`,
      n < 100 ? ordinaryModule(n) : [IMPORTS, ordinaryModule(n), keyedClass(n)].join("\n"),
    ]),
  ),
  "src/all.ts": times(200, (n) => `export { seen${n + 100} } from "./m${n + 100}";`).join("\n"),
  "src/plain.test.ts": testOf("Store99", "m99"),
  "src/keyed.test.ts": testOf("seen150", "m150"),
  "package.json": '{ "type": "module" }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      target: "ES2022",
      module: "Preserve",
      types: ["node"],
      strict: true,
      plugins: [{ transform: "keyed-by/transformer", transformProgram: true, strictKeys: true }],
    },
  }),
  "alone.mjs": configWith(),
  "ours.mjs": configWith("keyedBy.vite({ cache: false })"),
  "behind.mjs": configWith(EDITOR, "keyedBy.vite({ cache: false })"),
};

const PLAIN_TEST = [...VITEST, "plain", "-c", "alone.mjs"];
/** With no plugin, Vitest cannot run a decorator. So the other test file, which loads as many modules, stands in. */
const ROWS: [name: string, without: string[], command: string[]][] = [
  ["Vitest, one test file that reaches nothing of ours", PLAIN_TEST, [...VITEST, "plain", "-c", "ours.mjs"]],
  ["The same, reaching a keyed class and a literal", PLAIN_TEST, [...VITEST, "keyed", "-c", "ours.mjs"]],
  [
    "Vite, 200 keyed files behind a plugin that edits them",
    [...VITE, "-c", "ours.mjs"],
    [...VITE, "-c", "behind.mjs"],
  ],
];

function create(compiler: string): void {
  rmSync(FOLDER, { recursive: true, force: true });
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(FOLDER, name)), { recursive: true });
    writeFileSync(join(FOLDER, name), text);
  }
  mkdirSync(join(FOLDER, "node_modules"));
  symlinkSync(join(ROOT, "node_modules", compiler), join(FOLDER, "node_modules/typescript"), "junction");
}

function time([script, ...args]: string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, [join(TOOLS, "node_modules", script), ...args], { cwd: FOLDER });
  return performance.now() - start;
}

export function startUpCost(repeats: number): string {
  mkdirSync(TOOLS, { recursive: true });
  writeFileSync(join(TOOLS, "package.json"), "{}");
  if (!existsSync(join(TOOLS, "node_modules/vitest")))
    execFileSync("npm install vite@8.4.4 vitest@4.1.12", { cwd: TOOLS, shell: true });
  // A copy, as users have it. Vite would take a linked package for the project's own source.
  const installed = join(TOOLS, "node_modules/keyed-by");
  rmSync(installed, { recursive: true, force: true });
  for (const name of ["package.json", "dist"])
    cpSync(join(ROOT, name), join(installed, name), { recursive: true });

  const rows = Object.entries(COMPILERS).flatMap(([version, compiler]) => {
    create(compiler);
    return ROWS.map(([name, ...commands]) => {
      console.error(`Start-up on ${version}: ${name}`);
      const turns = times(repeats + 1, () => commands.map(time)).slice(1);
      const [without, ours] = times(2, (side) => turns.map((turn) => turn[side]));
      return [name, version, showMedian(without), showMedian(ours), ratioOf(ours, without).middle.toFixed(2)];
    });
  });
  return table(["Run", "TypeScript", "Without", "With", "With / without"], rows);
}
