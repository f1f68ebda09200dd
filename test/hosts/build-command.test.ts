import {
  CLI,
  COMPILERS,
  fixture,
  ok,
  Project,
  tsconfig,
  withCompiler,
  withNativeCompiler,
} from "../support/project";

const WRONG = `import { keyedBy } from "keyed-by";
@keyedBy("id") export class A { id = 1 } @keyedBy("di") export class B { id = 1 }`;
const MESSAGE = `a.ts(2,51): error TS77006: 'B' has no field "di". Did you mean "id"?`;
/** tspc cannot know that the decorator and the literal were its only uses. */
const UNUSED_IMPORT = 'const keyed_by_1 = require("keyed-by");\n';
const refusal = (cause: string) => ({
  status: 1,
  output: expect.stringMatching(new RegExp(`^keyed-by: .*${cause}.*$`)),
});

describe.each(COMPILERS)("on %s", (compiler, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  test.each([
    [{}, [], 2, true],
    [{}, ["--noEmit"], 2, false],
    [{ noEmitOnError: true }, [], 1, false],
  ])("a mistake fails the build with %j %j, as any error would", (options, args, status, writes) => {
    const project = installed.child({ "src/a.ts": WRONG, "tsconfig.json": tsconfig(options) });
    expect([project.build(...args), project.list("out").includes("a.js")]).toEqual([
      { status, output: `src/${MESSAGE}` },
      writes,
    ]);
  });

  test("references are built in order, with their types and errors", () => {
    const project = installed.child({
      "tsconfig.json": { files: [], references: [{ path: "app" }] },
      "lib/tsconfig.json": tsconfig({ composite: true }),
      "lib/src/a.ts": WRONG,
      "app/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../lib" }] }),
      "app/src/main.ts": `import { keyedBy } from "keyed-by";
        import { A } from "../../lib/out/a.js";
        @keyedBy("a") class Pair { a = new A() }
        if (!Pair.hashSet(new Pair()).has(new A()) || !A.hashSet(new A()).has(1)) throw new Error();`,
    });
    if (compiler === "TypeScript 7") {
      expect([project.build("--noEmit"), project.list("lib/out")]).toEqual([
        { status: 2, output: `lib/src/${MESSAGE}` },
        [],
      ]);
    }
    expect(project.build()).toEqual({ status: 2, output: `lib/src/${MESSAGE}` });
    expect([project.edit("lib/src/a.ts", '"di"', '"id"').build(), project.node("app/out/main.js")]).toEqual([
      ok(),
      ok(),
    ]);
    project.edit("lib/src/a.ts", "id = 1", 'id = ""');
    expect(project.build().output).toMatch(/^app\/src\/main.ts\(4,\d+\): error TS2769/);
  });

  test("--noEmit checks the projects that a tsconfig.json only refers to", () => {
    const project = installed.child({
      "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }] },
      "tsconfig.app.json": tsconfig(),
      "src/a.ts": WRONG,
    });
    expect([project.build("--noEmit").output, project.list("out")]).toEqual([`src/${MESSAGE}`, []]);
  });

  test("--watch follows far-off types, mistakes, and files that come and go", async () => {
    const project = installed.child({ ...fixture("far-target"), "src/a.ts": WRONG });
    await project.watching([installed.installed(CLI), "build", "--watch"], async (next) => {
      const report = () => next(/Found \d+ errors?/);
      expect(await report()).toContain(MESSAGE);
      project.edit("src/target.ts", "= HashSet", "= BTreeSet");
      expect(await report()).toContain(MESSAGE);
      expect(project.node("out/main.js")).toEqual(ok("BTreeSet"));
      project.edit("src/a.ts", '"di"', '"id"');
      expect(await report()).toContain("Found 0 errors");
      project.write({ "src/new/b.ts": 'import { A } from "../a.js";\nA.hashSet().has(1);' });
      expect(await report()).toContain("Found 0 errors");
      project.edit("src/a.ts", "id = 1", 'id = ""');
      expect(await report()).toContain("src/new/b.ts(2,17): error TS2769");
      project.edit("src/a.ts", "class A {", "class A { (");
      expect(await report()).toContain("src/a.ts(2,");
      project.edit("src/a.ts", "{ (", "{").run("rm", "-r", "src/new");
      await next(/Found 0 errors/);
    });
  });

  test.each([
    [{ "tsconfig.json": "{ nonsense" }, "tsconfig.json:1"],
    [{ "tsconfig.json": { files: [], references: [{ path: "gone" }] } }, "There is no gone"],
  ])("it refuses %j", (files, cause) => {
    expect(installed.child(files).build()).toEqual(refusal(cause));
    expect(installed.child().build("-p", "elsewhere")).toEqual(refusal("There is no elsewhere"));
  });

  test("it does not succeed with nothing to build, or with a bad setting", () => {
    expect(installed.child().build()).toEqual({
      status: 2,
      output: expect.stringContaining("No inputs were found"),
    });
    const project = installed.child({ "src/a.ts": "", "tsconfig.json": tsconfig({ declarationMap: true }) });
    expect(project.build()).toEqual({
      status: 2,
      output: expect.stringMatching(/^tsconfig.json\(\d+,\d+\): error TS5069/),
    });
  });
});

test("both compilers emit the same", () => {
  const [classic, native] = COMPILERS.map(([, install]) => {
    const project = install().child({
      ...fixture("first-example"),
      "tsconfig.json": tsconfig({ declaration: true }),
    });
    expect(project.build()).toEqual(ok());
    return project.list("out").map((name) => project.read(`out/${name}`).replace(UNUSED_IMPORT, ""));
  });
  expect(native).toEqual(classic);
});

test("on 7 the decorator is enough, and on 6 a missing plugin is an error", () => {
  const files = { ...fixture("first-example"), "tsconfig.json": tsconfig({ plugins: undefined }) };
  const project = withNativeCompiler().child(files);
  expect([project.build(), project.node("out/main.js")]).toEqual([ok(), ok("true Ann 3")]);
  expect(withCompiler().child(files).build()).toEqual(refusal("lacks the plugin"));
});

test.each([
  [{ version: "7.0.2" }, "7.0.2 has no API"],
  [{ name: "typescript", version: "7.9.0" }, "7.9.0 cannot be driven"],
  [undefined, "There is no TypeScript"],
])("it refuses the compiler %j", (manifest, cause) => {
  const project = withNativeCompiler().write({ "tsconfig.json": tsconfig(), "src/a.ts": "" });
  project.run("rm", "node_modules/typescript");
  if (manifest) project.write({ "node_modules/typescript/package.json": manifest });
  expect(project.build()).toEqual(refusal(cause));
});
