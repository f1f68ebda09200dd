// The hosts that compile a file at a time give what tspc gives, whatever the text and whichever file has a say in it.
import { chmodSync } from "node:fs";
import { CLI, COMPILERS, ok, PLUGIN, Project, tsconfig, until, withCompiler } from "../support/project";

const KIND = `import { collection } from "keyed-by";\n`;
const register = (project: Project, name = "src/main.ts") =>
  project.briefly("--import", "keyed-by/register", name);
const options = (more: object) => ({
  "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true, ...more }),
});

/** Takes a file through the loader, after each of some edits. It prints what is built, or the error, and what is watched. */
const LOAD = `const { readFileSync, writeFileSync } = require("node:fs");
const [name, edits] = JSON.parse(process.argv[2]);
for (const edit of [{}, ...edits]) {
  const resourcePath = require("node:path").resolve(name);
  const isWatched = Object.keys(edit).every((path) => globalThis.watched.includes(require("node:path").resolve(path)));
  for (const [path, text] of Object.entries(edit)) writeFileSync(path, text);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  globalThis.watched = [];
  const callback = (error, code) => console.log(!isWatched ? "unwatched" : error?.message.split("\\n")[1] ?? /derive.to(\\w+)/.exec(code)?.[1] ?? (/\\(1\\)/.test(code) ? "left" : "Array"));
  const context = { resourcePath, getOptions: () => ({}), addDependency: (path) => watched.push(path), callback };
  require("keyed-by/loader").call(context, readFileSync(resourcePath, "utf8"));
}`;
const loaded = (project: Project, name: string, ...edits: object[]) =>
  project
    .write({ "load.cjs": LOAD })
    .briefly("load.cjs", JSON.stringify([name, edits]))
    .output.split("\n");

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  test.each<[string, object, string]>([
    [
      "text that only looks like an import",
      {
        "src/main.ts": `// Where the settings come from\n${"/".repeat(80)}\nconst columns = ["from", "to"];
          // It comes from\nconst data = "${"QUJD".repeat(1400)}";\nconsole.log(columns.length, data.length);`,
      },
      "2 5600",
    ],
    [
      "a module that another file's import augments",
      {
        "node_modules/base/index.d.ts":
          "export interface Guard { allow(roles: string[]): string }\nexport const guard: Guard;",
        "node_modules/base/index.js": "exports.guard = { allow: (roles) => roles.constructor.name };",
        "node_modules/extra/index.d.ts":
          'import "base";\ndeclare module "base" { interface Guard { allow(roles: Set<string>): string } }',
        "src/other.ts": 'import type {} from "extra";',
        "src/main.ts": `${KIND}import { guard } from "base";\nconsole.log(guard.allow(collection("admin")));`,
      },
      "Set",
    ],
    [
      "a package whose node export differs",
      {
        "node_modules/dual/package.json": { exports: { node: "./node.js", default: "./web.js" } },
        "node_modules/dual/node.d.ts": "export function kind(items: Set<number>): string;",
        "node_modules/dual/web.d.ts": "export function kind(items: number[]): string;",
        "node_modules/dual/node.js": "exports.kind = (items) => items.constructor.name;",
        "src/main.ts": `${KIND}import { kind } from "dual";\nconsole.log(kind(collection(1)));`,
      },
      "Set",
    ],
    [
      "a barrel with a comment in its list",
      {
        "src/barrel.ts": 'export { /** Builds a {@link Set}. */ collection as make } from "keyed-by";',
        "src/main.ts":
          'import { make } from "./barrel.js";\nconst set: Set<number> = make(1);\nconsole.log(set);',
      },
      "Set(1) { 1 }",
    ],
    [
      "a class on the line after its decorator, in a return",
      {
        "src/main.ts": `import { keyedBy } from "keyed-by";
          function make() { return @keyedBy("id")
            class { id = 1 } }
          console.log(make().hashSet(new (make())() as never).size);`,
      },
      "1",
    ],
    [
      "overloads, of which the first that fits counts",
      {
        "src/main.ts": `${KIND}function kind(items: string[]): string;
          function kind(items: Set<number>): string;
          function kind(items: Set<string> | Map<string, number>): string;
          function kind(items: object) { return items.constructor.name; }
          console.log(kind(collection(1, 2)), kind(collection("a")));`,
      },
      "Set Array",
    ],
    [
      "a module whose only import is awaited",
      {
        "package.json": { type: "module" },
        "src/main.ts":
          'const { collection } = await import("keyed-by");\nconst set: Set<number> = collection(1);\nconsole.log(set);',
      },
      "Set(1) { 1 }",
    ],
    [
      "metadata for imported types",
      {
        ...options({ experimentalDecorators: true, emitDecoratorMetadata: true }),
        "src/types.ts": `export enum Role { Admin = "admin" }\nexport enum Level { Low }\nexport type Tags = string[];
          export type Pair = [1, 2];\nexport type Hook = () => void;\nexport interface Shape { a: 1 }\nexport class Thing {}`,
        "src/main.ts": `import { type Hook, Level, type Pair, Role, type Shape, type Tags, Thing } from "./types.js";
          Object.assign(Reflect, { metadata: (_: string, types: Function[]) => () => console.log([types].flat().map((each) => each?.name).join()) });
          const field = (..._: unknown[]) => {};
          @field class User {
            @field role: Role = Role.Admin;
            constructor(level: Level, tags: Tags, pair: Pair, hook: Hook, shape: Shape, thing: Thing, date: Date) {}
          }
          @field class Bounded<R extends Role, N extends number, T extends Thing, U> {
            constructor(role: R, count: N, thing: T, other: U, ...levels: Level[]) {}
          }
          @field class Rest { constructor(...roles: Array<Role>) {} }`,
      },
      "String\nNumber,Array,Array,Function,Object,Thing,Date\nString,Number,Object,Object,Number\nString",
    ],
  ])("register and a build agree on %s", (_, files, printed) => {
    const project = installed.child({ ...options({}), ...files, "closed/a.ts": "" });
    chmodSync(project.path("closed"), 0);
    const [direct, built] = [register(project), project.build()];
    chmodSync(project.path("closed"), 0o755);
    expect([direct, built, project.node("out/main.js")]).toEqual([ok(printed), ok(), ok(printed)]);
  });

  test("any folder's name will do", () => {
    const project = installed.child({
      "C# (100%)/tsconfig.json": tsconfig({ paths: { "@/*": ["./src/*"] } }),
      "C# (100%)/src/#1/barrel.ts": 'export { collection as make } from "keyed-by";',
      "C# (100%)/src/main.ts":
        'import { make } from "@/#1/barrel.js";\nexport const set: Set<number> = make(1);',
    });
    expect(loaded(project, "C# (100%)/src/main.ts")).toEqual(["Set"]);
  });

  test("each class has the helpers of its own project", () => {
    const config = (helpers: string[], rest = {}) =>
      tsconfig({ composite: true, plugins: [{ ...PLUGIN, helpers }] }, rest);
    const project = installed.child({
      "lib/tsconfig.json": config(["hashSet"]),
      "lib/src/a.ts": 'import { keyedBy } from "keyed-by";\n@keyedBy("id") export class A { id = 1 }',
      "app/tsconfig.json": config(["hashMap"], { references: [{ path: "../lib" }] }),
      "app/src/main.ts":
        'import { A } from "../../lib/src/a.js";\nexport const { size } = A.hashSet(new A());',
    });
    expect([register(project, "app/src/main.ts"), project.build("-p", "app")]).toEqual([ok(), ok()]);
    project.edit("app/src/main.ts", "hashSet(new A())", "hashMap()");
    for (const { output } of [register(project, "app/src/main.ts"), project.build("-p", "app")])
      expect(output).toMatch(/main.ts.*TS77017.*hashMap/);
  });

  test("a referenced project gives the key of its declarations, whether it is built or not", () => {
    const config = (rest = {}) => tsconfig({ composite: true, types: ["node"], skipLibCheck: true }, rest);
    const project = installed.child({
      "core/package.json": { name: "core", main: "out/index.js" },
      "core/tsconfig.json": config(),
      "core/src/index.ts": "export class Entity { a = 1; declare c: number; constructor(readonly b = 2) {} }",
      "app/tsconfig.json": config({ references: [{ path: "../core" }] }),
      "app/src/main.ts": `import { Entity } from "core";\nimport { keyedBy } from "keyed-by";\n@keyedBy() export class User extends Entity {}`,
      "node_modules/.keep": "",
      "key.cjs": `const resourcePath = require.resolve("./app/src/main.ts");
        const callback = (error, code) => console.log(error?.message ?? /\\[this\\..*\\]/.exec(code)[0]);
        require("keyed-by/loader").call({ resourcePath, getOptions: () => ({}), addDependency() {}, callback }, require("node:fs").readFileSync(resourcePath, "utf8"));`,
    });
    project.run("ln", "-s", "../core", "node_modules/core");
    const key = "[this.b, this.a, this.c]";
    expect([project.node("key.cjs"), project.build("-p", "app"), project.node("key.cjs")]).toEqual([
      ok(key),
      ok(),
      ok(key),
    ]);
    expect(project.read("app/out/main.js")).toContain(key);
  });

  test("a file that nothing imports fails no run, whatever config it leads to", () => {
    const project = installed.child({
      "tsconfig.json": tsconfig({}, { references: [{ path: "./pruned" }] }),
      "src/main.ts":
        'import { keyedBy } from "keyed-by";\n@keyedBy("id") class A { id = 1 }\nconsole.log(A.hashSet(new A()).size);',
      "jobs/tsconfig.json": { extends: "not-installed" },
      "jobs/job.ts": 'import { keyedBy } from "keyed-by";\n@keyedBy("id") export class Job { id = 1 }',
      "scripts/seed.ts":
        'import { hashSet } from "keyed-by";\nimport { Job } from "../jobs/job";\nhashSet(new Job());',
    });
    expect(register(project)).toEqual(ok("1"));
    project.write({ "tsconfig.json": tsconfig() });
    expect([register(project), register(project, "scripts/seed.ts").output]).toEqual([
      ok("1"),
      expect.stringContaining("not-installed"),
    ]);
  });

  test("defineKey in an entry that tsconfig.json leaves out counts for the classes that it imports", () => {
    const project = installed.child({
      ...options({}),
      "src/link.ts":
        'import { keyedBy } from "keyed-by";\n@keyedBy("url") export class Link { url = new URL("a:b") }',
      "server.ts": `import { defineKey } from "keyed-by";\nimport { Link } from "./src/link";
        defineKey(URL, (url) => url.href);\nconsole.log(new Link().equals(new Link()));`,
    });
    expect(register(project, "server.ts")).toEqual(ok("true"));
  });

  test("a parent that is saved while the first program is built is read again", () => {
    const project = installed.child({
      "src/entity.ts": "export class Entity { id = 1 }",
      "src/main.ts":
        'import { keyedBy } from "keyed-by";\nimport { Entity } from "./entity";\n@keyedBy() export class User extends Entity {}',
      "save.cjs": `const fs = require("node:fs");
        const { CompileStep } = require(require.resolve("keyed-by/loader").replace(/(hosts.)?loader.js$/, "project/compile.js"));
        const step = new CompileStep({ tsconfig: "only-main.json" }, { watches: true });
        step.projects.configOf(process.cwd() + "/src/main.ts");
        const { toolchain } = step, { workspace } = toolchain;
        toolchain.workspace = (...given) => {
          const made = workspace.apply(toolchain, given), { open } = made;
          made.open = (...given) => {
            const revision = open.apply(made, given);
            revision.program.fileNames();
            made.open = open;
            fs.writeFileSync("src/entity.ts", "export class Entity { id = 1; tenant = 2 }");
            return revision;
          };
          return made;
        };
        const hasTenant = () => (step.refresh(), String(step.lower("src/main.ts", fs.readFileSync("src/main.ts", "utf8")).edits).includes("tenant"));
        console.log(hasTenant(), hasTenant());`,
      "only-main.json": { extends: "./tsconfig.json", include: ["src/main.ts"] },
    });
    expect(project.node("save.cjs").output).toMatch(/ true$/);
  });

  test("a loader that is kept gives what a new one would, after an edit to a file that it named", () => {
    const project = installed.child({
      "src/global.d.ts": "declare namespace App {\n  export type Far = number[];\n}",
      "src/other.ts": "export {};",
      "src/local.ts": "export interface Takes { (items: App.Far): void }",
      "src/main.ts": `${KIND}import type { Takes } from "./local.js";\ndeclare const takes: Takes;\ntakes(collection(1));`,
      "src/barrel.ts": "export const make = (n: number) => new Set([n]);",
      "src/index.ts": 'export * from "./barrel.js";',
      "src/plain.ts": 'import { make } from "./index.js";\nexport const set: Set<number> = make(1);',
    });
    const augments =
      'import type { HashSet } from "keyed-by";\ndeclare module "./local.js" { interface Takes { (items: HashSet<number>): void } }';
    expect(
      loaded(
        project,
        "src/main.ts",
        { "src/global.d.ts": "declare namespace App {\n  export type Far = Set<number>;\n}" },
        { "src/other.ts": "export const unrelated = 1;" },
        { "src/other.ts": augments },
      ),
    ).toEqual(["Array", "Set", "Set", "HashSet"]);
    expect(
      loaded(project, "src/plain.ts", { "src/barrel.ts": 'export { collection as make } from "keyed-by";' }),
    ).toEqual(["left", "Set"]);
  });

  test("a build that watches follows a global namespace, and a type that it imports", async () => {
    const project = installed.child({
      "src/global.d.ts":
        'declare namespace App {\n  export type Far = number[];\n  export type Further = import("./alias.js").Alias;\n}',
      "src/alias.ts": "export type Alias = number[];",
      "src/main.ts": `${KIND}export const both: [App.Far, App.Further] = [collection(1), collection(2)];`,
    });
    const sets = () => project.read("out/main.js").match(/toSet/g)?.length;
    await project.watching([project.installed(CLI), "build", "-w"], async (next) => {
      await next(/Found 0 errors/);
      for (const [count, name] of ["src/global.d.ts", "src/alias.ts"].entries()) {
        project.edit(name, "number[]", "Set<number>");
        await until(
          () => sets() === count + 1,
          () => `a Set after the edit of ${name}`,
        );
        await next(/Found 0 errors/);
      }
    });
  });

  test("a component that has collection from a barrel, or a linked package, fails and is named", () => {
    const component = (from: string) =>
      `<template><p>{{ 1 < 2 }}</p></template>\n<script setup lang="ts">\nimport { make } from "${from}";\nmake(1);\n</script>`;
    const project = installed.child({
      "src/barrel.ts": 'import { collection } from "keyed-by";\nexport { collection as make };',
      "src/own.ts": 'import { hashSet } from "keyed-by";\nexport { hashSet as make };',
      "linked/package.json": { name: "linked", main: "index.ts" },
      "linked/index.ts": 'export { collection as make } from "keyed-by";',
      "node_modules/.keep": "",
      "src/A.vue": component("./barrel"),
      "src/B.vue": component("linked"),
      "src/C.vue": component("./own"),
    });
    project.run("ln", "-s", "../linked", "node_modules/linked");
    expect(["A", "B", "C"].flatMap((name) => loaded(project, `src/${name}.vue`))).toEqual([
      expect.stringMatching(/^src.A.vue: collection/),
      expect.stringMatching(/^src.B.vue: collection/),
      "left",
    ]);
  });
});

test("a class that is compiled to ES5 may extend Keyed, Data or KeyWrapper", () => {
  const project = withCompiler().child({
    ...options({
      target: "ES5",
      module: "CommonJS",
      experimentalDecorators: true,
      ignoreDeprecations: "6.0",
      skipLibCheck: true,
    }),
    "src/main.ts": `import { Data, Keyed, keyedBy, KeyWrapper } from "keyed-by";
      @keyedBy("id") class A extends Keyed<"id"> { id = 1 }
      @keyedBy("id") class B extends KeyWrapper<A> {}
      @keyedBy() class C extends Data { constructor(readonly n: number) { super(); } }
      console.log(A.hashSet(new A(), new A()).size, B.btreeSet(new B(new A())).has(1), new C(1).with({ n: 2 }).n);`,
  });
  expect([project.tspc(), project.node("out/main.js")]).toEqual([ok(), ok("1 true 2")]);
});
