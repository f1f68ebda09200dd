import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setUp } from "../support/manual";
import { fixture, ok, PLUGIN, Project, succeeds, tsconfig, until } from "../support/project";
import { pageAt } from "./chromium";
import { TS_PATCH, TYPESCRIPT, withTools } from "./versions";

const MISTAKE = `user.ts(3,10): error TS77006: 'User' has no field "di". Did you mean "id"?`;
const FAR_TARGET = fixture("far-target");
const FILES = {
  ...FAR_TARGET,
  "src/literal.ts": FAR_TARGET["src/main.ts"],
  "src/user.ts": `import { keyedBy } from "keyed-by";
const logged = (..._: unknown[]) => {};
@keyedBy("id") export class User { id = 1; @logged fail() { throw new Error("here"); } }`,
  "src/main.ts":
    'import "./literal.js";\nimport { User } from "./user.js";\nif (User.hashSet(new User()).has(1)) new User().fail();',
};
const VITE = "vite/bin/vite.js";

let installed: Project;
beforeAll(() => {
  const bundlers = ["vite@8.4.4", "vitest@4.1.12", "rollup@4.71.1", "esbuild@0.28.2", "webpack@5.114.1"];
  installed = withTools(
    TYPESCRIPT,
    TS_PATCH,
    ...bundlers,
    "rollup-plugin-esbuild@6",
    "webpack-cli@7",
    "ts-loader@9.6.2",
    "@rollup/plugin-alias@5",
    "@rollup/plugin-commonjs@29",
    "@rollup/plugin-node-resolve@16",
  );
});

describe.each([
  [
    "Vite",
    "vite.config.mjs",
    [VITE, "build", "--ssr", "src/main.ts", "--outDir", "out", "--sourcemap"],
    "out/main.mjs",
  ],
  ["Rollup", "rollup.config.mjs", ["rollup/dist/bin/rollup", "-c"], "out/main.js"],
  ["esbuild", "build.mjs", [], "out/main.js"],
  ["webpack", "webpack.config.mjs", ["webpack/bin/webpack.js"], "out/main.js"],
])("%s", (_, config, [script, ...args], bundle) => {
  const command = () => (script ? [installed.installed(script), ...args] : [config]);
  const create = (options = {}) =>
    installed.child({ ...FILES, ...setUp(config), "tsconfig.json": tsconfig(options) });

  test.each([
    {
      target: "ESNext",
      module: "ESNext",
      moduleResolution: "Bundler",
      verbatimModuleSyntax: true,
      noEmit: true,
    },
    { experimentalDecorators: true, module: "ESNext" },
  ])("builds a bundle whose throw maps to its own line and column, with %j", (options) => {
    const project = create(options);
    succeeds(project.node(...command()));
    const { output } = project.node("--enable-source-maps", bundle);
    expect(output).toMatch(/^HashSet\n[^]*Error: here\n.*src\/user\.ts:3:67\)/);
  });

  test("fails on a mistake", () => {
    const { status, output } = create()
      .edit("src/user.ts", '"id"', '"di"')
      .node(...command());
    expect([status, output]).toEqual([1, expect.stringContaining(MISTAKE)]);
  });

  test("rebuilds in watch mode, after a far-off type changes and after a mistake", async () => {
    const project = create({ module: "ESNext" });
    if (!script)
      project
        .edit(config, "{ build }", "{ context }")
        .edit(config, "await build({", 'const watcher = await context({ logLevel: "info",')
        .edit(config, "});", "});\nawait watcher.watch();");
    const prints = (text: string) =>
      until(
        () => project.node(bundle).output.startsWith(text),
        () => `a bundle that prints ${text}`,
      );
    await project.watching([...command(), "--watch"], async (next) => {
      await prints("HashSet");
      project.edit("src/target.ts", "= HashSet", "= BTreeSet");
      await prints("BTreeSet");
      project.edit("src/user.ts", '"id"', '"di"');
      await next(/TS77006/);
      // esbuild prints an error at once, and notes a watched file's state later: it misses an edit between the two.
      if (!script) await next(/build finished/);
      project.edit("src/user.ts", '"di"', '"id"').edit("src/target.ts", "= BTreeSet", "= HashSet");
      await prints("HashSet");
    });
  });
});

const ROLLUP = ["rollup/dist/bin/rollup", "-c"];
const rollupWith = (plugins: string, more = "") => ({
  "rollup.config.mjs": `import alias from "@rollup/plugin-alias";\nimport commonjs from "@rollup/plugin-commonjs";
    import resolve from "@rollup/plugin-node-resolve";\nimport keyedBy from "keyed-by/unplugin";\nimport esbuild from "rollup-plugin-esbuild";
    export default { input: "src/main.ts", output: { file: "out/main.js", format: "cjs" }, plugins: [keyedBy.rollup(), ${plugins}, esbuild()], ${more} };`,
});
const viteWith = (config: string) => ({
  "vite.config.mjs": `import keyedBy from "keyed-by/unplugin";
    export default { plugins: [keyedBy.vite()], ssr: { noExternal: true }, ${config} };`,
});
const VITE_OUTPUT =
  'outDir: "out", ssr: "src/main.ts", rollupOptions: { output: { entryFileNames: "main.js", format: "cjs" } }';
const webpackWith = (config: string) => ({
  "webpack.config.mjs": setUp("webpack.config.mjs")["webpack.config.mjs"].replace(
    'mode: "development",',
    `target: "node", ${config},`,
  ),
});
const esbuildWith = (config: string) => ({
  "build.mjs": setUp("build.mjs")["build.mjs"].replace("bundle: true,", `bundle: true, ${config}`),
});

describe('under "helpers": "used"', () => {
  const [vite, webpack] = [[VITE, "build"], ["webpack/bin/webpack.js"]];
  const create = (files: object) =>
    installed.child({
      "tsconfig.json": tsconfig({ module: "ESNext", plugins: [{ ...PLUGIN, helpers: "used" }] }),
      "src/user.ts": 'import { keyedBy } from "keyed-by";\n@keyedBy("id") export class User { id = 1; }',
      "src/heir.js":
        'import { User } from "./user.js";\nclass Heir extends User {}\nexport const { btreeMap } = Heir;',
      "src/heir.d.ts": "export const btreeMap: Function;",
      "src/user.test.ts": 'import { User } from "./user.js";\nUser.hashMap();',
      "node_modules/stranger/index.js": "export const sorted = (Class) => Class.btreeSet();",
      "node_modules/namesake/index.js":
        'import * as inner from "./inner.js";\nexport const own = { hashMap: () => inner.btreeSet() };\nexport const run = (given) => own.hashMap() + (given.btreeSet ?? 2);',
      "node_modules/namesake/inner.js": "export const btreeSet = () => 0;",
      "src/main.ts": `import { run } from "namesake";\nimport { btreeMap } from "./heir.js";\nimport { User } from "./user.js";
        console.log(btreeMap([new User(), 1]).size, User.hashSet().size, run({}));
        (User as any)[["hash", "Map"].join("")]();`,
      ...files,
    });
  const build = (project: Project, [script, ...args]: string[]) =>
    script ? project.tool(script, ...args) : project.node("build.mjs");

  test.each<[string, object, string[]]>([
    ["Vite", viteWith(`build: { ${VITE_OUTPUT} }`), vite],
    ["Rollup", rollupWith("resolve()"), ROLLUP],
    ["esbuild", esbuildWith(""), []],
    ["webpack with its cache", webpackWith('mode: "production", cache: { type: "filesystem" }'), webpack],
  ])("%s keeps each helper that a module names, or fails and says which", (_, files, command) => {
    const project = create(files);
    // The second build has the first one's output beside it, and its results in the cache.
    const outputs = ["", "User.hashMap;"].map((more) => {
      succeeds(build(project.write({ "src/View.vue": `<template>{{ ${more} }}</template>` }), command));
      return project.node("out/main.js").output;
    });
    expect(outputs).toEqual([
      expect.stringMatching(/^1 0 2\n[^]*TypeError: .*"helpers": "used" left hashMap\(\) out/),
      "1 0 2",
    ]);
    project.edit(
      "src/main.ts",
      "console.log(",
      'import { sorted } from "stranger";\nconsole.log(sorted(User), ',
    );
    expect(build(project, command)).toEqual({
      status: 1,
      output: expect.stringContaining("node_modules/stranger/index.js names btreeSet(), which the option"),
    });
  });

  test.each<[string, object, string[]]>([
    ["Vite in development mode", viteWith(`mode: "development", build: { ${VITE_OUTPUT} }`), vite],
    [
      "Vite for a library",
      viteWith('build: { outDir: "out", lib: { entry: "src/main.ts", formats: ["cjs"], fileName: "main" } }'),
      vite,
    ],
    [
      "Vite with keyed-by left out",
      viteWith(`ssr: { noExternal: ["namesake"] }, build: { ${VITE_OUTPUT} }`),
      vite,
    ],
    ["Rollup with keyed-by left out", rollupWith("resolve()", "external: [/^keyed-by/]"), ROLLUP],
    [
      "Rollup for a library",
      { ...rollupWith("resolve()"), "package.json": { exports: "./out/main.js" } },
      ROLLUP,
    ],
    ["esbuild with keyed-by left out", esbuildWith('platform: "node", external: ["keyed-by"],'), []],
    ["webpack in development mode", webpackWith('mode: "development"'), webpack],
    [
      "webpack with keyed-by left out",
      webpackWith('mode: "production", externalsType: "commonjs", externals: [/^keyed-by/]'),
      webpack,
    ],
  ])("%s keeps all four", (_, files, command) => {
    const project = create(files);
    succeeds(build(project, command));
    expect(project.node("out/main.js")).toEqual(ok("1 0 2"));
  });

  test("a watcher keeps all four", async () => {
    const project = create(viteWith(`build: { ${VITE_OUTPUT} }`));
    await project.watching([project.installed(VITE), "build", "--watch"], async (next) => {
      await next(/built in/);
      expect(project.node("out/main.js")).toEqual(ok("1 0 2"));
    });
  });
});

test.each([
  ["the commonjs plugin", "commonjs()"],
  ["any other", "{ async resolveId(id) { if (id.endsWith('/src/greet.js')) await this.load({ id }); } }"],
])("Rollup finishes where %s loads a module to resolve an alias", (_, plugin) => {
  const project = installed.child({
    ...rollupWith(`alias({ entries: { "@": import.meta.dirname + "/src" } }), ${plugin}, resolve()`),
    "tsconfig.json": tsconfig({ module: "ESNext", allowJs: true }),
    "src/greet.js": 'export const greet = () => "hi";',
    "src/legacy.js": 'import { greet } from "@/greet.js";\nconsole.log(greet());',
    "src/main.ts": 'import "./legacy.js";',
  });
  succeeds(project.tool(ROLLUP[0], "-c"));
  expect(project.node("out/main.js")).toEqual(ok("hi"));
});

test("Vite's development server follows a far-off type", async () => {
  const project = installed.child({ ...FAR_TARGET, ...setUp("vite.config.mjs") });
  await project.watching([installed.installed(VITE), "--host", "127.0.0.1", "--port", "0"], async (next) => {
    const [url] = /http:\S+/.exec(await next(/http:\S+\s/))!;
    const served = async () => (await fetch(`${url}src/main.ts`)).text();
    await fetch(`${url}src/name-of.ts?worker`);
    expect(await served()).toContain("toHashSet");
    project.edit("src/target.ts", "= HashSet", "= BTreeSet");
    await next(/page reload/);
    expect(await served()).toContain("toBTreeSet");
  });
});

test("Vitest runs every source", () => {
  const sources = fixture("sources");
  const imports = Object.keys(sources).map((name) => `test("${name}", () => import("./${name}"));`);
  const project = installed.child({
    ...sources,
    ...setUp("vite.config.mjs"),
    "all.test.ts": imports.join("\n"),
  });
  const vitest = () => project.tool("vitest/vitest.mjs", "run", "--globals");
  expect(vitest()).toEqual(ok(expect.stringContaining(`${imports.length} passed`)));
  project.edit("src/shadows.ts", '"id"', '"di"');
  expect(vitest()).toEqual({ status: 1, output: expect.stringContaining("TS77006") });
});

test("a Vite build, laid out as its templates are, runs in Chromium", async () => {
  const project = installed.child({
    ...fixture("first-example"),
    ...setUp("vite.config.mjs"),
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": tsconfig({
      module: "ESNext",
      moduleResolution: "Bundler",
      noEmit: true,
      plugins: [],
    }),
    "index.html": `<script>console.log = (text) => (document.title = text)</script>
      <script type="module" src="/src/main.ts"></script>`,
  });
  succeeds(project.tool(VITE, "build"));
  const [script] = project.list("dist/assets");
  const server = createServer(({ url }, response) => {
    response.setHeader("content-type", url === "/" ? "text/html" : "text/javascript");
    response.end(project.read(url === "/" ? "dist/index.html" : `dist/assets/${script}`));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    expect(await pageAt(url, project)).toContain("<title>true Ann 3</title>");
  } finally {
    server.close();
  }
});

describe("through esbuild", () => {
  const KEYED = 'import { keyedBy } from "keyed-by";\n@keyedBy("id") export class A { id = 1 }';
  const bundle = (files, from = installed) => {
    const project = from
      .child({ ...setUp("build.mjs"), ...files })
      .edit("build.mjs", "bundle: true", 'bundle: true, platform: "node"');
    const built = project.node("build.mjs");
    return built.status === 0 ? project.node("out/main.js") : built;
  };

  test.each(["", "@((..._: unknown[]) => {})"])(
    "import = and export = work in a keyed file %s",
    (decorator) => {
      const files = {
        "src/a.ts": `import path = require("node:path");\nimport by = require("keyed-by");
        ${decorator} @by.keyedBy("id") class A { id = path.basename("a/b") }\nexport = A;`,
        "src/main.ts": 'import A = require("./a.js");\nconsole.log(A.hashSet(new A()).has("b"));',
      };
      expect(bundle(files)).toEqual(ok("true"));
    },
  );

  test("a literal in JavaScript takes its type from JSDoc", () => {
    const files = {
      "src/a.js":
        'import { collection } from "keyed-by";\n/** @type {import("keyed-by").BTreeSet<number>} */\nexport const set = collection(2, 1);',
      "src/main.ts": 'import { set } from "./a.js";\nconsole.log(set.first());',
    };
    expect(bundle(files)).toEqual(ok("1"));
  });

  test("a compiler that ts-patch has patched for good runs us once", () => {
    const patched = withTools(TYPESCRIPT, TS_PATCH, "esbuild@0.28.2");
    succeeds(patched.run("npx", "ts-patch", "install"));
    expect(bundle({ "src/main.ts": `${KEYED}\nconsole.log(A.hashSet(new A()).has(1));` }, patched)).toEqual(
      ok("true"),
    );
  });
});

test("a literal in a Vue file fails the build, and says why", () => {
  const project = installed.child({
    ...setUp("vite.config.mjs"),
    "src/a.vue": '<script setup lang="ts">\nimport { collection } from "keyed-by";\n</script>',
    "src/main.ts": 'import "./a.vue";',
  });
  expect(project.tool(VITE, "build", "--ssr", "src/main.ts")).toEqual({
    status: 1,
    output: expect.stringContaining("Move it to a .ts file"),
  });
});

test("what an earlier plugin makes of a file is lowered, and concerns no other file", () => {
  const project = installed.child({ ...FILES, ...setUp("vite.config.mjs") });
  const earlier = `{ name: "earlier", enforce: "pre", transform: (code, id) =>
    id.endsWith("name-of.ts") ? "export const nameOf = (set) => set[Symbol.toStringTag];" : code.replace(/\\bid\\b/g, "key") + "\\n// Seen." }`;
  project.edit("vite.config.mjs", "plugins: [", `plugins: [${earlier}, `);
  succeeds(project.tool(VITE, "build", "--ssr", "src/main.ts", "--outDir", "out"));
  expect(project.read("out/main.mjs")).toContain("return this.key");
  expect(project.node("out/main.mjs").output).toMatch(/^HashSet\n[^]*Error: here/);
});

test("an earlier plugin that changes a literal's type changes what it builds", () => {
  const project = installed.child({
    ...setUp("vite.config.mjs"),
    "src/main.ts": `import { collection } from "keyed-by";
      const items: Set<number> = collection(1);\nconsole.log(items.constructor.name);`,
  });
  const earlier = '{ name: "earlier", enforce: "pre", transform: (code) => code.replace("Set<", "Array<") }';
  project.edit("vite.config.mjs", "plugins: [", `plugins: [${earlier}, `);
  succeeds(project.tool(VITE, "build", "--ssr", "src/main.ts", "--outDir", "out"));
  expect(project.node("out/main.mjs")).toEqual(ok("Array"));
});

test("a web worker, which Vite bundles apart, is lowered too", () => {
  const project = installed.child({
    ...fixture("first-example"),
    ...setUp("vite.config.mjs"),
    "index.html": '<script type="module" src="/src/page.ts"></script>',
    "src/page.ts": 'new Worker(new URL("./main.ts", import.meta.url), { type: "module" });',
  });
  succeeds(project.tool(VITE, "build"));
  const worker = project.list("dist/assets").find((name) => name.startsWith("main"));
  expect(project.node(`dist/assets/${worker}`)).toEqual(ok("true Ann 3"));
});

test('Vitest keeps all four helpers under "helpers": "used"', () => {
  const project = installed.child({
    ...FILES,
    ...setUp("vite.config.mjs"),
    "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, helpers: "used" }] }),
    "src/a.test.ts":
      'import { User } from "./user.js";\ntest("sorted", () => expect(User.btreeSet().size).toBe(0));',
  });
  succeeds(project.tool("vitest/vitest.mjs", "run", "--globals"));
});
