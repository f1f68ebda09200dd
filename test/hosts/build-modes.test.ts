import {
  fixture,
  ok,
  PLUGIN,
  Project,
  SOURCE_PLUGIN,
  tsconfig,
  TSPC,
  withCompiler,
} from "../support/project";

const WRONG = `import { keyedBy } from "keyed-by";
@keyedBy("id") export class A { id = 1 } @keyedBy("di") export class B { id = 1 }`;
const MESSAGE = `a.ts(2,51): error TS77006: 'B' has no field "di". Did you mean "id"?`;
const failed = (folder = "src") => ({
  status: expect.not.stringMatching(/^0$/),
  output: `${folder}/${MESSAGE}`,
});
const outcome = ({ status, output }) => ({ status: `${status}`, output });

let installed: Project;
beforeAll(() => void (installed = withCompiler()));

test.each([
  [[], true],
  [["--noEmit"], false],
  [["--noEmitOnError"], false],
  [["--declaration", "--emitDeclarationOnly"], true],
  [["--incremental"], true],
  [["--incremental", "--noEmit"], false],
  [["--build"], true],
])("a mistake fails tspc %j twice, until it is mended", (args, writes) => {
  const project = installed.child({ "src/a.ts": WRONG });
  expect(outcome(project.tspc(...args))).toEqual(failed());
  expect(outcome(project.tspc(...args))).toEqual(failed());
  expect(project.list("out").some((name) => name.startsWith("a."))).toBe(writes);
  expect(project.edit("src/a.ts", '"di"', '"id"').tspc(...args)).toEqual(ok());
});

test("--build carries types and errors across project references", () => {
  const project = installed.child({
    "tsconfig.json": { files: [], references: [{ path: "app" }] },
    "lib/tsconfig.json": tsconfig({ composite: true }),
    "lib/src/a.ts": WRONG,
    "app/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../lib" }] }),
    "app/src/main.ts": `import { keyedBy } from "keyed-by";
      import { A } from "../../lib/out/a.js";
      @keyedBy("a") class Pair { a = new A() }
      @keyedBy("name") class Named extends A { name = "n" }
      if (!Pair.hashSet(new Pair()).has(new A()) || !Named.hashSet(new Named()).has("n")) throw new Error();`,
  });
  expect(outcome(project.tspc("--build"))).toEqual(failed("lib/src"));
  expect(outcome(project.tspc("--build"))).toEqual(failed("lib/src"));
  expect(project.edit("lib/src/a.ts", '"di"', '"id"').tspc("--build")).toEqual(ok());
  expect(project.node("app/out/main.js")).toEqual(ok());
});

test("an incremental build heeds a change of option", () => {
  const project = installed.child({ "src/a.ts": WRONG.replace('"di"', '"id"') });
  expect(project.tspc("--incremental")).toEqual(ok());
  project.write({ "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, readonlyKeys: true }] }) });
  expect(project.tspc("--incremental").output).toContain("TS77015");
});

describe("when a far-off alias of a literal's target changes", () => {
  const change = (project: Project) => project.edit("src/target.ts", "= HashSet", "= BTreeSet");
  const clean = () => {
    const project = change(installed.child(fixture("far-target")));
    expect(project.tspc()).toEqual(ok());
    expect(project.node("out/main.js")).toEqual(ok("BTreeSet"));
    return project.read("out/main.js");
  };

  test("an incremental build emits what a clean one does", () => {
    const project = installed.child(fixture("far-target"));
    expect([project.tspc("--incremental"), project.node("out/main.js")]).toEqual([ok(), ok("HashSet")]);
    expect(change(project).tspc("--incremental")).toEqual(ok());
    expect(project.read("out/main.js")).toBe(clean());
  });

  test("so does --watch, which also reports a mistake for as long as it stands", async () => {
    const project = installed.child({ ...fixture("far-target"), "src/a.ts": WRONG });
    await project.watching([installed.installed(TSPC), "--watch"], async (next) => {
      const report = () => next(/Found \d+ errors?/);
      expect(await report()).toContain(MESSAGE);
      change(project);
      expect(await report()).toContain(MESSAGE);
      expect(project.read("out/main.js")).toBe(clean());
      project.edit("src/a.ts", '"di"', '"id"');
      expect(await report()).toContain("Found 0 errors");
      project.edit("src/a.ts", '"id") export class B', '"di") export class B');
      expect(await report()).toContain(MESSAGE);
    });
  });
});

test.each([[[]], [["--incremental"]], [["--noEmitOnError"]]])(
  "the plain source transformer fails tspc %j twice too",
  (args) => {
    const text = 'import { collection } from "keyed-by";\ncollection!(1);';
    const project = installed.child({
      "src/a.ts": text,
      "tsconfig.json": tsconfig({ plugins: [SOURCE_PLUGIN] }),
    });
    for (const { status, output } of [project.tspc(...args), project.tspc(...args)]) {
      expect([status === 0, output]).toEqual([false, expect.stringContaining("a.ts(2,1): error TS77020")]);
    }
  },
);

test("an earlier transformer that makes a new program does not have us run twice", () => {
  const project = installed.child({
    ...fixture("first-example"),
    "other.cjs": `module.exports = (program, host, _, { ts }) =>
      ts.createProgram(program.getRootFileNames(), program.getCompilerOptions(), host, program);`,
    "tsconfig.json": tsconfig({ plugins: [{ transform: "./other.cjs", transformProgram: true }, PLUGIN] }),
  });
  expect([project.tspc(), project.node("out/main.js")]).toEqual([ok(), ok("true Ann 3")]);
});
