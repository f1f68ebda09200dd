// Our jest transform stands in for ts-jest, and `register` for running tsc's output. Each pair gets the same inputs.
import { fixture, ok, Project, succeeds, tsconfig } from "../support/project";
import { NATIVE, node, TS_PATCH, TYPESCRIPT, withTools } from "./versions";

const TESTS = {
  "src/globals.d.ts": "declare const enum Level { Low = -1, Name = 'n' }",
  "src/real.ts": "export const which: string = 'real';",
  "src/copy.ts": "import { which } from './real';\nexport const copy = which;",
  "src/hinted.ts":
    "export function f(a: boolean) {\n  /* istanbul ignore if */\n  if (a) return 1;\n  return 2;\n}",
  "src/enum.test.ts": `import { f } from "./hinted";
    test("enum", () => expect([Level.Low, Level["Name"], f(false)]).toEqual([-1, "n", 2]));`,
  "src/alias.test.ts": `import { copy } from "./copy";\nimport { jest as j } from "@jest/globals";
    j.mock("./real", () => ({ which: "mock" })).mock("./hinted");
    test("alias", () => expect(copy).toBe("mock"));`,
  "src/nested.test.ts": `test("nested", () => {
      const copy = jest.requireActual<{ copy: string }>("./copy").copy;
      jest.mock("./real", () => ({ which: "mock" }));
      expect(copy).toBe("mock");
    });`,
  "src/module.test.mts": 'import { copy } from "./copy";\ntest("mts", () => expect(copy).toBe("real"));',
};
const KEYED = {
  "src/user.ts": `import { collection, type HashSet, keyedBy } from "keyed-by";
@keyedBy("id", "name")
export class User {
  constructor(readonly id: number, readonly name: string) {}
  fail() { throw new Error("here"); }
}
export const users: HashSet<User> = collection!(new User(1, "a"));`,
  "src/user.test.ts": `import { User, users } from "./user";
    test("keyed", () => {
      expect(User.hashSet(...users).has([1, "a"])).toBe(true);
      try { new User(1, "a").fail(); } catch (error) { expect((error as Error).stack).toContain("user.ts:5:18"); }
    });`,
};
const SETTINGS = { module: "CommonJS", types: ["jest"], removeComments: true, skipLibCheck: true };
const PATTERN = "\\.m?ts$";

function jest(project: Project, transform: object) {
  const config = {
    transform,
    testRegex: "\\.test\\.m?ts$",
    moduleFileExtensions: ["js", "ts", "mts"],
    collectCoverageFrom: ["src/*.ts"],
    coverageReporters: ["json-summary"],
  };
  const { status, output } = project.tool(
    "jest/bin/jest.js",
    "-i",
    "--coverage",
    "--config",
    JSON.stringify(config),
  );
  if (status !== 0 || output.includes("Failed to collect")) throw new Error(output);
  const summary = Object.entries<any>(JSON.parse(project.read("coverage/coverage-summary.json")));
  const shares = summary.map(([name, { lines, branches, functions }]) => [
    name.replace(/.*\//, ""),
    [lines.pct, branches.pct, functions.pct],
  ]);
  return { tests: /^Tests:.*/m.exec(output)![0], ...Object.fromEntries(shares) };
}

describe("jest", () => {
  const tools = ["jest@30.5.2", "@types/jest@30"];
  let installed: Project;
  let oracle: object;
  beforeAll(() => {
    installed = withTools(
      TYPESCRIPT,
      TS_PATCH,
      "ts-jest@29.4.15",
      "@babel/preset-typescript@7",
      "@babel/preset-env@7",
      ...tools,
    );
    const project = installed.child({ ...TESTS, "tsconfig.json": tsconfig(SETTINGS) });
    // ts-jest has no way to run a .mts file as CommonJS.
    project.run("mv", "src/module.test.mts", "src/module.test.ts");
    oracle = jest(project, { [PATTERN]: "ts-jest" });
  });

  test.each([TYPESCRIPT, NATIVE])(
    "on %s has ts-jest's results and coverage, and counts no generated code",
    (version) => {
      const from = version === NATIVE ? withTools(NATIVE, ...tools) : installed;
      const project = from.child({ ...TESTS, "tsconfig.json": tsconfig(SETTINGS) });
      expect(jest(project, { [PATTERN]: "keyed-by/jest" })).toEqual(oracle);
      expect(jest(project.write(KEYED), { [PATTERN]: "keyed-by/jest" })["user.ts"]).toEqual([100, 100, 100]);
    },
  );

  const passOn = { "\\.ts$": ["keyed-by/jest", { passOn: true }] };
  test.each([
    ["ts-jest with ts-patch", { [PATTERN]: ["ts-jest", { compiler: "ts-patch/compiler" }] }],
    ["passOn to ts-jest", { ...passOn, [PATTERN]: "ts-jest" }],
    [
      "passOn to Babel",
      {
        ...passOn,
        [PATTERN]: ["babel-jest", { presets: [["@babel/env", { targets: "node 20" }], "@babel/typescript"] }],
      },
    ],
  ])("%s maps a throw, and counts no generated code", (_, transform) => {
    const project = installed.child({
      ...KEYED,
      "tsconfig.json": tsconfig(SETTINGS),
    });
    expect(jest(project, transform)["user.ts"]).toEqual([100, 100, 100]);
  });

  test("passOn follows a far-off type, and ts-jest still checks what cannot reach us", () => {
    const far = Object.entries(fixture("far-target")).map(([name, text]) => [
      name,
      text.replaceAll('.js"', '"'),
    ]);
    const project = installed.child({
      ...Object.fromEntries(far),
      "tsconfig.json": tsconfig(SETTINGS),
      "jest.config.json": { transform: { ...passOn, [PATTERN]: "ts-jest" } },
      "src/a.test.ts": 'import "./main";\ntest("ran", () => {});',
    });
    const run = () => project.tool("jest/bin/jest.js");
    expect(run()).toEqual(ok(expect.stringContaining("HashSet")));
    project.edit("src/target.ts", "= HashSet", "= BTreeSet");
    expect(run()).toEqual(ok(expect.stringContaining("BTreeSet")));
    project.write({ "src/a.test.ts": 'test("typed", () => { const a: 1 = 2; });' });
    expect(run()).toEqual({ status: 1, output: expect.stringContaining("TS2322") });
  });

  test("on 5, `import *` is callable with no esModuleInterop", () => {
    const project = withTools("typescript@5.9.3", ...tools).child({
      "tsconfig.json": tsconfig(SETTINGS),
      "src/a.test.ts": 'import * as assert from "assert";\ntest("called", () => assert(true));',
    });
    expect(jest(project, { [PATTERN]: "keyed-by/jest" }).tests).toContain("1 passed");
  });
});

const PROGRAMS = {
  commonjs: `import path = require("node:path");
    import { b, type T } from "./b.js";
    const value: T = b;
    console.log(path.sep, value, Level.Low, typeof require.cache, require.main === module, require("./c.js").c);
    void import("./late.mjs").then(({ late }) => console.log(late));`,
  module: `import path = require("node:path");
    import { b } from "./b.js";
    import { d } from "./d.cjs";
    console.log(path.sep, b, Level.Low, d, (await import("./late.mjs")).late);`,
};

describe.each([TYPESCRIPT, NATIVE])("register, on %s,", (version) => {
  let installed: Project;
  beforeAll(() => void (installed = withTools(version, "@types/node@20")));

  describe.each([20, 22, 24] as const)("on Node %i,", (major) => {
    const register = (project: Project) =>
      project.run(
        major === 20 ? process.execPath : node(major),
        "--no-warnings",
        "--import",
        "keyed-by/register",
        "src/main.ts",
      );

    test.each(Object.entries(PROGRAMS))("runs %s as tsc's output runs, and follows paths", (type, main) => {
      const project = installed.child({
        "package.json": { type },
        "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true, paths: { "@/*": ["./src/*"] } }),
        "src/main.ts": main,
        "src/globals.d.ts": TESTS["src/globals.d.ts"],
        "src/b.ts": "export type T = number;\nexport const b = 1;",
        "src/c.ts": 'import { b } from "./b.js";\nexport const c = b + 1;',
        "src/d.cts": "export const d = typeof require.cache;",
        "src/late.mts": "export const late = await Promise.resolve(3);",
      });
      succeeds(project.tsc());
      const expected = project.node("out/main.js");
      expect([expected.status, register(project)]).toEqual([0, expected]);
      expect(register(project.edit("src/main.ts", '"./b.js"', '"@/b"'))).toEqual(expected);
    });
  });
});
