// Projects as people keep them, for the two promises of init.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import type { Project } from "./project";

const SCRIPTS = [
  "%",
  " %",
  "NODE_ENV=production %",
  "cross-env A=1 B='b c' %",
  "npx %",
  "./node_modules/.bin/%",
  "rm -rf out && % && echo done",
  "(%) > /dev/null",
  'concurrently -n a,b "%" "echo \'tsc\'"',
  "sh -c 'echo go; %'",
  "if true; then %; fi",
];
const SAVED = {
  plainly: (text: string) => text,
  "with a mark and CRLF": (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "with comments and tabs": (text: string) =>
    text.replace("{", "{ // Kept.").replace(/\n}$/, ",\n}").replaceAll("  ", "\t"),
  "on one line": (text: string) => JSON.stringify(JSON.parse(text)),
};
const OPTIONS = { target: "ES2022", module: "NodeNext", strict: true, types: [], skipLibCheck: true };
const OWN = { compilerOptions: { ...OPTIONS, rootDir: "src", outDir: "out" }, include: ["src"] };
const LIB = { compilerOptions: { ...OPTIONS, composite: true, rootDir: ".", outDir: "../lib-out" } };
const LAYOUTS = {
  "one config": { call: "tsc", configs: { "tsconfig.json": OWN } },
  "a shared base": {
    call: "tsc -p tsconfig.build.json",
    configs: {
      "base.json": { compilerOptions: { ...OPTIONS, plugins: [{ name: "other" }] } },
      "tsconfig.json": { extends: "./base.json", compilerOptions: { noEmit: true } },
      "tsconfig.build.json": { extends: "./base", ...OWN },
    },
  },
  "a reference that is not built": {
    call: "tsc",
    configs: { "tsconfig.json": { ...OWN, references: [{ path: "lib" }] }, "lib/tsconfig.json": LIB },
  },
  "a solution": {
    call: "tsc -b",
    configs: {
      "tsconfig.json": { files: [], references: [{ path: "lib" }, { path: "tsconfig.app.json" }] },
      "tsconfig.app.json": OWN,
      "lib/tsconfig.json": LIB,
    },
  },
};
const TS_JEST = '{ tsconfig: { module: "CommonJS", types: ["jest"], isolatedModules: false } }';
const RUNNERS = {
  none: { tools: [], files: {} },
  "vitest run --globals": { tools: ["vitest@4.1.12"], files: {} },
  "vitest run -c unit.config.mts": {
    tools: ["vitest@4.1.12"],
    files: { "unit.config.mts": "export default () => ({ test: { globals: true } })" },
  },
  jest: {
    tools: ["jest@30.5.2", "ts-jest@29.4.15", "@types/jest@30"],
    files: {
      "jest.config.js": `const { createDefaultPreset } = require("ts-jest");
const transform = createDefaultPreset(${TS_JEST}).transform;
module.exports = { transform: { ...transform } };`,
    },
  },
};
const oneOf = <T extends object>(table: T) => fc.constantFrom(...(Object.keys(table) as (keyof T)[]));

export const recipe = fc
  .record({
    typescript: fc.constantFrom("5.9.3", "6.0.3", "7.1.2"),
    script: fc.constantFrom(...SCRIPTS),
    layout: oneOf(LAYOUTS),
    saved: oneOf(SAVED),
    runner: oneOf(RUNNERS),
    stranger: fc.constantFrom(undefined, undefined, undefined, "frobnicate src", "tsx src/main.ts"),
  })
  .filter(({ typescript, runner }) => !(typescript === "7.1.2" && runner === "jest"));

type Recipe = typeof recipe extends fc.Arbitrary<infer T> ? T : never;

export function projectOf({ typescript, script, layout, saved, runner, stranger }: Recipe) {
  const { call, configs } = LAYOUTS[layout];
  const scripts = {
    build: script.replace("%", call),
    test: runner === "none" ? "true" : runner,
    dev: stranger,
  };
  const save = ([name, config]) => [name, SAVED[saved](JSON.stringify(config, null, 2))];
  const starters = ["cross-env", "concurrently"].filter((name) => script.includes(name));
  return {
    tools: [`typescript@${typescript}`, ...RUNNERS[runner].tools, ...starters],
    files: {
      ...Object.fromEntries(Object.entries(configs).map(save)),
      ...RUNNERS[runner].files,
      "package.json": { scripts },
      "src/main.ts": "export const summary: string = 'plain';",
      "lib/index.ts": "export {};",
      "test/main.test.ts":
        'import { summary } from "../src/main";\ntest("main", () => expect(summary).toBeTruthy());',
    },
  };
}

/** Every file but the packages, with its bytes. */
export function filesOf(project: Project, folder = "."): Record<string, string> {
  const entries = readdirSync(project.path(folder), { withFileTypes: true }).flatMap((entry) => {
    const name = `${folder}/${entry.name}`;
    if (entry.name === "node_modules") return [];
    return entry.isDirectory()
      ? Object.entries(filesOf(project, name))
      : [[name, readFileSync(project.path(name), "latin1")]];
  });
  return Object.fromEntries(entries);
}
