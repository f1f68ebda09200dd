// What a run of tests costs, counted in programs: one for each process at most.
import { setUp } from "../support/manual";
import { ok, Project, succeeds, tsconfig } from "../support/project";
import { node, TS_PATCH, TYPESCRIPT, withTools } from "./versions";

/** Preloaded, it leaves a line for each program that is opened. */
const COUNT = `const path = require.resolve("keyed-by/loader").replace(/hosts.loader.js$/, "compilers/classic-toolchain.js");
const { prototype } = require(path).ClassicToolchain;
const { workspace } = prototype;
prototype.workspace = function (config) {
  const made = workspace.call(this, config);
  return { open: (...given) => (require("node:fs").appendFileSync(__dirname + "/programs.log", "opened\\n"), made.open(...given)) };
};`;
const USER = `import { collection, type HashSet, keyedBy } from "keyed-by";
import { one } from "./plain";
@keyedBy("id") export class User { constructor(readonly id: number) {} }
export const users: HashSet<User> = collection(new User(one()), new User(1));`;
const CHECK = 'if (users.size !== 1) throw new Error("Two users");';
const TESTS = {
  plain: `import { users } from "../src/user";\n${CHECK}`,
  keyed: USER.replace("./plain", "../src/plain") + CHECK,
};

const ts = (transform: object) => ({
  "jest.config.json": { transform, cacheDirectory: "<rootDir>/node_modules/.jest" },
});
const JEST = ["jest/bin/jest.js", "-i"];
const passOn = (options: object) =>
  ts({ "\\.[cm]?ts$": ["keyed-by/jest", { passOn: true }], "\\.ts$": ["ts-jest", options] });
const HOSTS: [string, object, string[]][] = [
  ["jest", ts({ "\\.ts$": "keyed-by/jest" }), JEST],
  ["jest before ts-jest", passOn({ tsconfig: { isolatedModules: true } }), JEST],
  [
    "Vitest",
    {
      "vitest.config.mjs": `import keyedBy from "keyed-by/unplugin";
        export default { plugins: [keyedBy.vite()], test: { globals: true, isolate: false, fileParallelism: false } };`,
    },
    ["vitest/vitest.mjs", "run"],
  ],
  ["register", {}, []],
];

let installed: Project;
beforeAll(() => {
  const tools = [
    "jest@30.5.2",
    "ts-jest@29.4.15",
    "vitest@4.1.12",
    "vite@8.4.4",
    "nyc@17",
    "c8@10",
    "mocha@11",
  ];
  installed = withTools(TYPESCRIPT, TS_PATCH, ...tools, "vue@3", "@vitejs/plugin-vue@6", "@types/jest@30");
});

function suite(count: number, include: string[], kinds: (keyof typeof TESTS)[], files: object) {
  const names = Array.from({ length: count }, (_, n) => `test/t${n}.test.ts`);
  const tests = names.map((name, n) => [
    name,
    `${TESTS[kinds[n % kinds.length]]}\nglobalThis.test?.("runs", () => {});`,
  ]);
  return installed.child({
    ...Object.fromEntries(tests),
    ...files,
    "tsconfig.json": tsconfig({ module: "CommonJS", rootDir: "." }, { include }),
    "src/plain.ts": "export function one(): number { return 1; }",
    "src/user.ts": USER,
    "all.cjs": names.map((name) => `require("./${name}");`).join("\n"),
    "count.cjs": COUNT,
    "node_modules/.keep": "",
  });
}

function programsIn(project: Project, ...args: string[]) {
  project.write({ "programs.log": "" });
  succeeds(project.node("-r", "./count.cjs", ...args));
  return project.read("programs.log").split("\n").length - 1;
}

describe.each(HOSTS)("%s", (_, files, [tool, ...flags]) => {
  const programs = (project: Project) =>
    programsIn(
      project,
      ...(tool ? [project.installed(tool), ...flags] : ["--import", "keyed-by/register", "all.cjs"]),
    );

  test.each<[number, string[], (keyof typeof TESTS)[]]>([
    [3, ["src"], ["keyed"]],
    [3, ["src", "test"], ["plain"]],
    [30, ["src"], ["plain"]],
    [30, ["src"], ["plain", "keyed"]],
    [30, ["src", "test"], ["keyed"]],
  ])("%d test files, with %j in tsconfig.json, %j", (count, include, kinds) => {
    const project = suite(count, include, kinds, files);
    const [cold, warm] = [programs(project), programs(project)];
    const afterBody = programs(project.edit("src/plain.ts", "return 1", "return 2 - 1"));
    const afterType = programs(project.edit("src/plain.ts", "(): number", "(): any"));
    expect({ cold, warm, afterBody, afterType }).toEqual({ cold: 1, warm: 0, afterBody: 0, afterType: 1 });
  });

  test("files with nothing to lower cost none", () => {
    const project = suite(3, ["src"], ["plain"], files).write({
      "src/user.ts":
        'import { HashSet } from "keyed-by";\n// No collection here.\nexport const users = new HashSet([1]);',
    });
    expect(programs(project)).toBe(0);
  });
});

test.each(HOSTS.filter(([name]) => name === "jest" || name === "Vitest"))(
  "the manual's equality tester works in %s",
  (_, files, [tool, ...flags]) => {
    const project = installed.child({
      ...files,
      ...setUp("equality-tester.ts", "docs/recipes.md", "src/equality-tester.ts"),
      "src/a.test.ts": `import { HashSet, keyedBy } from "keyed-by";
      @keyedBy() class Id { #n: number; constructor(n: number) { this.#n = n; } }
      @keyedBy("id") class Booking { constructor(readonly id: number, readonly status: string) {} }
      test("without it", () => {
        expect(new Id(1)).toEqual(new Id(2));
        expect(new HashSet([1, 2])).not.toEqual(new HashSet([2, 1]));
      });
      test("with it", async () => {
        await import("./equality-tester");
        expect({ id: new Id(1) }).not.toEqual({ id: new Id(2) });
        expect([new Id(1), new HashSet([1, 2])]).toStrictEqual([new Id(1), new HashSet([2, 1])]);
        const [held, paid] = ["held", "paid"].map((status) => new Booking(1, status));
        for (const holding of [(each) => each, (each) => new HashSet([each]), (each) => Booking.hashMap([each, 1]), (each) => Id.hashMap([new Id(1), each])]) {
          expect(holding(held)).not.toEqual(holding(paid));
          expect(holding(held)).toStrictEqual(holding(new Booking(1, "held")));
        }
        expect([new Id(1), NaN]).toEqual([expect.any(Id), NaN]);
      });`,
    });
    if (tool === JEST[0]) project.edit("src/equality-tester.ts", '"vitest"', '"@jest/globals"');
    expect(project.tool(tool, ...flags)).toEqual(ok(expect.stringContaining("2 passed")));
  },
);

test("with passOn, a decorated file that has nothing of ours needs no tsconfig.json", () => {
  const project = new Project(
    {
      ...ts({ "\\.[cm]?ts$": ["keyed-by/jest", { passOn: true }], "\\.ts$": "<rootDir>/plain.js" }),
      "plain.js":
        'exports.process = (text) => ({ code: require("typescript").transpile(text, { module: "commonjs", target: "es2022" }) });',
      "a.test.ts":
        'const logged = (method) => method;\nclass Service { @logged run() {} }\ntest("runs", () => new Service().run());',
    },
    installed,
  );
  succeeds(project.tool(JEST[0]));
});

describe("before a ts-jest that checks types", () => {
  const jest = (project: Project, ...flags: string[]) =>
    project.node(...flags, project.installed(JEST[0]), "-i");
  const types = (more = {}) => ({
    "tsconfig.json": tsconfig({ module: "CommonJS", types: ["jest"], skipLibCheck: true, ...more }),
  });

  test("the transform's options outrank those in tsconfig.json", () => {
    const files = (strictKeys: boolean) => ({
      ...types({
        plugins: [{ transform: "keyed-by/transformer", transformProgram: true, strictKeys: !strictKeys }],
      }),
      ...ts({ "\\.[cm]?ts$": ["keyed-by/jest", { passOn: true, strictKeys }], "\\.ts$": "ts-jest" }),
      "src/a.test.ts":
        'import { HashSet } from "keyed-by";\nclass Stub {}\ntest("made", () => void new HashSet<Stub>());',
    });
    expect(
      [false, true].map((strictKeys) => /TS77/.test(jest(installed.child(files(strictKeys))).output)),
    ).toEqual([false, true]);
  });

  test("a type error fails a test that is an ES module, on jest 29", () => {
    const project = withTools(
      "typescript@5.9.3",
      "ts-patch@3.3.0",
      "jest@29",
      "ts-jest@29.4.15",
      "@types/jest@29",
    ).child({
      ...types({ module: "ESNext", moduleResolution: "Bundler" }),
      "package.json": { type: "module" },
      "jest.config.json": {
        ...passOn({ useESM: true })["jest.config.json"],
        extensionsToTreatAsEsm: [".ts"],
      },
      "src/a.test.ts": 'export const n: number = "one";\ntest("runs", () => {});',
    });
    expect(jest(project, "--experimental-vm-modules")).toEqual({
      status: 1,
      output: expect.stringContaining("TS2322"),
    });
  });
});

describe("an import that only Vite can resolve", () => {
  const app = (files: object) =>
    installed.child({
      "count.cjs": COUNT,
      "index.html": '<script type="module" src="/src/main.ts"></script>',
      "vite.config.mjs": `import vue from "@vitejs/plugin-vue";\nimport keyedBy from "keyed-by/unplugin";
        export default { plugins: [vue(), keyedBy.vite()], resolve: { alias: { "~": import.meta.dirname + "/src" } } };`,
      ...files,
    });
  const build = (project: Project) => [project.installed("vite/bin/vite.js"), "build"];
  const component = {
    "src/main.ts": 'import App from "./App.vue";\nconsole.log(App);',
    "src/App.vue": '<script setup>\nimport { collection } from "~/db";\ncollection("notes");\n</script>',
  };

  test("loads no compiler if it leads to an asset, or to a file with nothing of ours", () => {
    const project = app({
      ...component,
      "public/logo.svg": "<svg/>",
      "src/main.ts": `import logo from "/logo.svg";\nimport { collection } from "~/db";\n${component["src/main.ts"]}collection(logo);`,
      "src/db.ts": "export const collection = console.log;",
    });
    project.write({
      "loaded.cjs":
        'process.on("exit", () => console.log(Object.keys(require.cache).some((path) => path.endsWith("-toolchain.js"))));',
    });
    expect(project.node("-r", "./loaded.cjs", ...build(project))).toEqual(
      ok(expect.stringMatching(/\nfalse$/)),
    );
  });

  test('is searched for helpers under "used"', () => {
    const outside = installed.child({ "sorted.js": "export const sorted = (Class) => Class.btreeSet();" });
    const project = app({
      "vite.config.mjs": `import keyedBy from "keyed-by/unplugin";
        export default { plugins: [keyedBy.vite({ helpers: "used" })], ssr: { noExternal: true }, resolve: { alias: { "~": ${JSON.stringify(outside.folder)} } } };`,
      "src/main.ts": `import { keyedBy } from "keyed-by";\nimport { sorted } from "~/sorted.js";
        @keyedBy() class A { n = 1 }\nconsole.log(sorted(A).size);`,
    });
    succeeds(project.node(...build(project), "--ssr", "src/main.ts"));
    expect(project.node("dist/main.mjs")).toEqual(ok("0"));
  });

  test("is followed from a component to our `collection`", () => {
    const project = app({ ...component, "src/db.ts": 'export { collection } from "keyed-by";' });
    expect(project.node(...build(project))).toEqual({
      status: 1,
      output: expect.stringContaining("App.vue: collection!()"),
    });
  });
});

test.each([
  ["nyc", "nyc/bin/nyc.js"],
  ["c8", "c8/bin/c8.js"],
])("%s reports the lines that a test under register leaves out", (_, tool) => {
  const project = installed.child({
    "src/plain.ts":
      "export function one(): number {\n  return 1;\n}\nexport function two(): number {\n  return 2;\n}\n",
    "src/user.ts": USER,
    "test/a.spec.ts": `${TESTS.plain}\nit("runs", () => {});`,
  });
  for (const runtime of [process.execPath, node(24)]) {
    const mocha = [
      runtime,
      project.installed("mocha/bin/mocha.js"),
      "--import=keyed-by/register",
      "test/a.spec.ts",
    ];
    const { status, output } = project.run(runtime, project.installed(tool), "--reporter=text", ...mocha);
    expect([status, output]).toEqual([
      0,
      expect.stringMatching(/plain.ts .*\| (4-6|5(-6)?) *\n *user.ts +\| +100 /),
    ]);
  }
});

test("under register, a package's own `require` does not come upon its sources", () => {
  const project = installed.child({
    "node_modules/shipped/index.js": 'module.exports = require("./util");',
    "node_modules/shipped/util.ts": "export const from: string = 'source';",
    "node_modules/shipped/util/index.js": 'exports.from = "output";',
    "src/main.ts": 'console.log(require("shipped").from);',
  });
  expect(project.run(node(24), "--import", "keyed-by/register", "src/main.ts")).toEqual(ok("output"));
});
