// The cache on disk gives what a cold run gives. Each run is a process of its own, and nothing is installed.
import { readdirSync, rmSync, symlinkSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { COMPILERS, ok, PLUGIN, Project, tsconfig } from "../support/project";
import { SEED } from "../support/values";

const FOLDER = "node_modules/.cache/keyed-by";
const COLLECTION = 'import { collection } from "keyed-by";\n';
const literal = (from: string) =>
  `${COLLECTION}import type { T } from "${from}";\nexport const a: T = collection(1);`;
const typed = (isSet: boolean) => `export type T = ${isSet ? "Set<number>" : "number[]"};`;

/** Takes files through the loader. It prints what becomes of each, and whether the compiler was loaded. */
const RUN = `const [options, names] = JSON.parse(process.argv[2]);
const results = names.map((name) => {
  const resourcePath = require("node:path").resolve(name);
  let result;
  const callback = (error, code) => (result = error?.message ?? code);
  const context = { resourcePath, getOptions: () => options, addDependency() {}, callback };
  require("keyed-by/loader").call(context, require("node:fs").readFileSync(resourcePath, "utf8"));
  return result;
});
console.log(JSON.stringify({ results, loaded: Object.keys(require.cache).some((path) => /c-toolchain|e-toolchain/.test(path)) }));`;

function run(project: Project, names: string[], options = {}) {
  const { output } = project.node("run.cjs", JSON.stringify([options, names]));
  expect(output).toMatch(/^\{/);
  return JSON.parse(output) as { results: string[]; loaded: boolean };
}

/** A text of `undefined` removes the file. */
function apply(project: Project, files: Record<string, unknown>) {
  for (const [name, text] of Object.entries(files)) {
    if (text === undefined) rmSync(project.path(name), { force: true });
    else project.write({ [name]: text });
  }
}

const keyed = (type: string, from: string) =>
  `import { keyedBy } from "keyed-by";\nimport type { ${type} } from "${from}";\n@keyedBy("part") export class K { part!: ${type} }`;
const HEIR = (clause: string) =>
  `import { keyedBy } from "keyed-by";\nimport type { Shape } from "./shape.js";\n@keyedBy("n") export class Square ${clause} { n = 1; area() {} }`;

/** Each is one way to change a file that is not edited itself: the file, its text, and the others in either state. */
const LEVERS: Record<string, [subject: string, text: string, (on: boolean) => Record<string, unknown>]> = {
  "an imported type": ["src/a.ts", literal("./near.js"), (on) => ({ "src/far.ts": typed(on) })],
  "a body whose result is inferred": [
    "src/b.ts",
    `${COLLECTION}import type { make } from "./make.js";\nexport const a: ReturnType<typeof make> = collection(1);`,
    (on) => ({ "src/make.ts": `export function make() { return ${on ? "new Set([1])" : "[1]"}; }` }),
  ],
  "a global in a new folder": [
    "src/c.ts",
    `${COLLECTION}declare const takes: Takes;\ntakes(collection(1));`,
    (on) => ({ "src/new/deep/more.d.ts": on ? "interface Takes { (items: Set<number>): void }" : undefined }),
  ],
  "a module that comes to augment another": [
    "src/d.ts",
    `${COLLECTION}import type { Open } from "./open.js";\ndeclare const open: Open;\nopen(collection(1));`,
    (on) => ({
      "src/bystander.ts": `import "./open.js";\n${on ? 'declare module "./open.js" { interface Open { (items: Set<number>): void } }' : ""}`,
    }),
  ],
  "a barrel": [
    "src/e.ts",
    'import { of } from "./barrel.js";\nexport const a: Set<number> = of(1);',
    (on) => ({
      "src/barrel.ts": on
        ? 'export { collection as of } from "keyed-by";'
        : "export const of = (n: number) => new Set([n]);",
    }),
  ],
  "a file that shadows a folder outside the config": [
    "src/f.ts",
    literal("../outside/shadowed"),
    (on) => ({ "outside/shadowed.ts": on ? typed(true) : undefined }),
  ],
  "an installed package's types": [
    "src/g.ts",
    literal("installed"),
    (on) => ({ "node_modules/installed/inner.d.ts": typed(on) }),
  ],
  "a module that is generated for a package": [
    "src/o.ts",
    `${COLLECTION}import "client";\nexport const a: Generated extends { isThere: 1 } ? Set<number> : number[] = collection(1);`,
    (on) => ({
      "node_modules/.generated/client/index.d.ts": on
        ? "export {};\ndeclare global { interface Generated { isThere: 1 } }"
        : undefined,
    }),
  ],
  "a package's entry": [
    "src/h.ts",
    literal("entries"),
    (on) => ({ "node_modules/entries/package.json": { types: on ? "set.d.ts" : "array.d.ts" } }),
  ],
  "a package that is installed nearer": [
    "src/i.ts",
    literal("twice"),
    (on) => ({ "src/node_modules/twice/index.d.ts": on ? typed(true) : undefined }),
  ],
  "a path in an extended config": [
    "src/j.ts",
    literal("alias"),
    (on) => ({
      "base.json": {
        compilerOptions: { paths: { alias: [`./node_modules/entries/${on ? "set" : "array"}.d.ts`] } },
      },
    }),
  ],
  "an option of ours": [
    "src/k.ts",
    'import { keyedBy } from "keyed-by";\n@keyedBy("id") export class A { id = 1 }',
    (on) => ({
      "tsconfig.json": tsconfig(
        { plugins: [{ ...PLUGIN, helpers: on ? [] : undefined }] },
        { extends: "./base.json" },
      ),
    }),
  ],
  "a keyed class that implements an interface": [
    "src/l.ts",
    keyed("Shape", "./shape.js"),
    (on) => ({ "src/square.ts": HEIR(on ? "" : "implements Shape") }),
  ],
  "a call of defineKey": [
    "src/m.ts",
    keyed("Foreign", "./foreign.js"),
    (on) => ({
      "src/defined.ts": `import * as all from "keyed-by";\nimport { Foreign } from "./foreign.js";\n${on ? "" : "all.defineKey(Foreign, () => 1);"}`,
    }),
  ],
  "a type that only a test imports": [
    "test/n.ts",
    literal("./type.js"),
    (on) => ({ "test/type.ts": typed(on) }),
  ],
};
const SUBJECTS = Object.values(LEVERS).map(([subject]) => subject);

function projectIn(installed: Project) {
  const project = installed.child({
    "run.cjs": RUN,
    "src/near.ts": 'export type { T } from "./far.js";',
    "src/global.d.ts": "interface Takes { (items: number[]): void }",
    "src/open.ts": "export interface Open { (items: number[]): void }",
    "src/shape.ts": "export interface Shape { area(): void }",
    "src/foreign.ts": "export class Foreign { act() {} }",
    "src/plain.ts": "export function plain(): number { return 1; }",
    "outside/shadowed/index.ts": typed(false),
    "node_modules/installed/index.d.ts": 'export * from "./inner.js";',
    "node_modules/client/index.d.ts":
      'declare global { interface Generated {} }\nexport * from ".generated/client";',
    "node_modules/entries/set.d.ts": typed(true),
    "node_modules/entries/array.d.ts": typed(false),
    "node_modules/twice/index.d.ts": typed(false),
  });
  for (const [subject, text, state] of Object.values(LEVERS))
    apply(project, { [subject]: text, ...state(false) });
  return project;
}

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  test(`after each of a series of edits, a new process gives what a cold one does (seed ${SEED})`, () => {
    const project = projectIn(installed);
    const names = Object.keys(LEVERS);
    const [first, second] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), {
      seed: SEED,
      numRuns: 2,
    });
    const isOn = new Set<string>();
    let before = run(project, SUBJECTS).results;
    for (const name of [...first, ...second]) {
      const [subject, , state] = LEVERS[name];
      if (!isOn.delete(name)) isOn.add(name);
      apply(project, state(isOn.has(name)));
      // The subject goes first, so that no program that was built for another file helps it.
      const order = [subject, ...SUBJECTS];
      const [cached, cold] = [run(project, order).results, run(project, order, { cache: false }).results];
      expect({ name, results: cached }).toEqual({ name, results: cold });
      expect({ name, result: cold[0] }).not.toEqual({ name, result: before[SUBJECTS.indexOf(subject)] });
      before = cold.slice(1);
    }
    // Each lever is back where it was, so no file has an error, which would be worked out anew.
    const [, warm] = [run(project, SUBJECTS), run(project, SUBJECTS)];
    expect(warm).toEqual({ results: before, loaded: false });
  });

  test("a warm run loads no compiler, though files have been touched, and others have come that are no sources", () => {
    const project = projectIn(installed);
    const cold = run(project, SUBJECTS);
    utimesSync(project.path("src/far.ts"), new Date(), new Date());
    project.write({ "src/notes.md": "", "coverage/index.html": "" });
    expect([cold.loaded, run(project, SUBJECTS)]).toEqual([true, { ...cold, loaded: false }]);
  });

  test("an edit inside a function loads the compiler once", () => {
    const project = projectIn(installed);
    const { results } = run(project, SUBJECTS);
    project.edit("src/plain.ts", "return 1", "return 2");
    expect([1, 2].map(() => run(project, SUBJECTS))).toEqual(
      [true, false].map((loaded) => ({ results, loaded })),
    );
  });

  test("a link that is turned to another copy of a package is followed", () => {
    const project = projectIn(installed).write({
      "src/a.ts": literal("linked"),
      "node_modules/.store/1/index.d.ts": typed(false),
      "node_modules/.store/2/index.d.ts": typed(true),
    });
    const made = ["1", "2"].map((version) => {
      rmSync(project.path("node_modules/linked"), { force: true });
      symlinkSync(`.store/${version}`, project.path("node_modules/linked"));
      return run(project, ["src/a.ts"]).results[0].includes("toSet");
    });
    expect(made).toEqual([false, true]);
  });
});

describe("the folder", () => {
  let installed: Project;
  beforeAll(() => void (installed = COMPILERS[1][1]()));
  const entriesIn = (project: Project) =>
    project.list(FOLDER).map((name) => project.path(`${FOLDER}/${name}`));

  test("an entry that is cut short is a miss", () => {
    const project = projectIn(installed);
    const cold = run(project, SUBJECTS);
    entriesIn(project).forEach((path, at) => truncateSync(path, at % 60));
    expect([run(project, SUBJECTS), run(project, SUBJECTS).loaded]).toEqual([cold, false]);
  });

  test("one that cannot be written is no error, and `cache: false` makes none", () => {
    const project = projectIn(installed);
    const cold = run(project, SUBJECTS, { cache: false });
    expect(project.list(FOLDER)).toEqual([]);
    project.write({ "node_modules/.cache": "a file" });
    expect([run(project, SUBJECTS), run(project, SUBJECTS)]).toEqual([cold, cold]);
    expect(run(project, ["src/a.ts"], { cache: "no" }).results[0]).toMatch(/"cache".*true or false/);
  });

  test("it does not grow with edits, and the oldest entries go when it is full", () => {
    const project = projectIn(installed);
    const counts = [1, 2].map((n) => {
      run(project.write({ "src/a.ts": `${literal("./near.js")} // ${n}` }), SUBJECTS);
      return entriesIn(project).length;
    });
    expect(counts[1]).toBe(counts[0]);
    for (let n = 0; n < 30_000; n++) writeFileSync(project.path(`${FOLDER}/${n}`), "");
    run(project.write({ "src/a.ts": literal("./near.js") }), SUBJECTS);
    expect(readdirSync(project.path(FOLDER)).length).toBeLessThan(15_100);
  });

  test("processes may fill it at the same time", async () => {
    const project = projectIn(installed);
    const runs = [1, 2, 3].map(() => project.spawn("run.cjs", JSON.stringify([{}, SUBJECTS])));
    const codes = await Promise.all(
      runs.map((child) => new Promise((resolve) => child.on("exit", resolve).stdout.resume())),
    );
    expect([codes, run(project, SUBJECTS)]).toEqual([
      [0, 0, 0],
      { ...run(project, SUBJECTS, { cache: false }), loaded: false },
    ]);
  });

  test("what a test that is not run declares for all changes no source", () => {
    const project = projectIn(installed).write({
      "test/set-up.ts": "export {};\ndeclare global { interface Takes { (items: Set<number>): void } }",
      "test/other.ts": `import "./set-up.js";\n${literal("./type.js")}`,
    });
    expect(run(project, ["test/n.ts", "src/c.ts"]).results[1]).not.toContain("toSet");
  });

  test("a key that only a test defines does not hide an error in a source", () => {
    const project = projectIn(installed).write({
      "src/defined.ts": "export {};",
      "test/n.ts":
        `${LEVERS["a call of defineKey"][2](false)["src/defined.ts"]}`.replace(
          "./foreign",
          "../src/foreign",
        ) + "\nall.hashSet(1);",
    });
    const [test, source] = run(project, ["test/n.ts", "src/m.ts"]).results;
    expect([test, source]).toEqual([project.read("test/n.ts"), expect.stringContaining("error TS77")]);
    expect(project.build()).not.toEqual(ok());
  });
});
