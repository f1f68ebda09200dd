import { setUp } from "../support/manual";
import { fixture, ok, Project, tsconfig } from "../support/project";
import { TS_PATCH, TYPESCRIPT, withTools } from "./versions";

const PORTABLE = fixture("portable");
const mistake = (project: Project) => project.edit("src/main.ts", '@keyedBy("id")', '@keyedBy("id", "id")');
const failed = ({ status, output }) => [status !== 0, /TS77\d+/.exec(output)?.[0]];

describe.each(["typescript@5.9.3", "typescript@5.0.4"])("tspc on %s", (typescript) => {
  let installed: Project;
  beforeAll(() => void (installed = withTools(typescript, "ts-patch@3.3.0")));

  test("builds every source, which then runs", () => {
    const project = installed.child({
      ...fixture("sources"),
      "tsconfig.json": tsconfig({ declaration: true }),
    });
    expect(project.tspc()).toEqual(ok());
    for (const name of project.list("src"))
      expect(project.node(`out/${name.replace(/ts$/, "js")}`)).toEqual(ok());
  });

  test("reports a mistake on a second incremental run too", () => {
    const project = mistake(installed.child(fixture("first-example")));
    const first = project.tspc("--incremental");
    expect(failed(first)).toEqual([true, "TS77003"]);
    expect(project.tspc("--incremental").output).toBe(first.output);
  });

  test("passes the type tests", () => {
    expect(installed.child(fixture("types")).tsc("--declaration")).toEqual(ok());
  });
});

describe("TypeScript 4.9", () => {
  let installed: Project;
  beforeAll(() => void (installed = withTools("typescript@4.9.5", "ttypescript@1.5.15")));

  test("ttypescript transforms, and fails on a mistake", () => {
    const project = installed.child({ ...PORTABLE, ...setUp("tsconfig.ttsc.json") });
    project.edit("src/main.ts", "btreeSet, ", "type BTreeSet, collection, ");
    project.edit("src/main.ts", "users = btreeSet", "users: BTreeSet<User> = collection!");
    const ttsc = () => project.tool("ttypescript/bin/tsc", "-p", "tsconfig.ttsc.json");
    expect([ttsc(), project.node("out/main.js")]).toEqual([ok(), ok("true Ann 3")]);
    expect(project.read("out/main.js")).toContain("static hashSet");
    mistake(project);
    expect(failed(ttsc())).toEqual([true, "TS77003"]);
    project.edit("src/main.ts", '"id", "id"', '"id"');
    project.edit(
      "tsconfig.ttsc.json",
      '"keyed-by/transformer"',
      '"keyed-by/transformer", "strictEquality": true',
    );
    project.write({
      "src/same.ts": 'import { User } from "./main";\nexport const same = (a: User, b: User) => a === b;',
    });
    expect(failed(ttsc())).toEqual([true, "TS77040"]);
  });

  test("ttypescript builds a hierarchy", () => {
    const project = installed.child({
      ...setUp("tsconfig.ttsc.json"),
      "src/main.ts": `import { Data, keyedBy, keyOf } from "keyed-by";
        declare const console: { log(text: string): void };
        @keyedBy() abstract class Term extends Data {}
        @keyedBy() class Zero extends Term {}
        @keyedBy() class Lit extends Term { constructor(readonly n = 0) { super(); } }
        console.log([...Term.btreeSet(new Zero(), new Lit().with({ n: 1 }), new Zero())].map(keyOf).join(" "));`,
    });
    const built = project.tool("ttypescript/bin/tsc", "-p", "tsconfig.ttsc.json");
    expect([built, project.node("out/main.js")]).toEqual([ok(), ok("Lit,1 Zero")]);
  });

  test("passes the type tests", () => {
    expect(installed.child(fixture("types")).tsc("--declaration", "--experimentalDecorators")).toEqual(ok());
  });
});

test("ts-loader takes the transformer factory", () => {
  const project = withTools(TYPESCRIPT, "webpack@5.114.1", "webpack-cli@7", "ts-loader@9.6.2").child({
    ...PORTABLE,
    ...setUp("webpack.loader.mjs"),
  });
  const webpack = () => project.tool("webpack/bin/webpack.js", "-c", "webpack.loader.mjs");
  expect([webpack(), project.node("out/main.js")]).toEqual([ok(expect.any(String)), ok("true Ann 3")]);
  expect(project.read("out/main.js")).toContain("static hashSet");
  mistake(project);
  expect(failed(webpack())).toEqual([true, "TS77003"]);
});

test("ts-jest gives types and errors, with its cache on", () => {
  const project = withTools(TYPESCRIPT, TS_PATCH, "jest@30.5.2", "ts-jest@29.4.15", "@types/jest@30").child({
    ...fixture("first-example"),
    ...setUp("jest.config.cjs"),
    "tsconfig.json": tsconfig({ isolatedModules: true, verbatimModuleSyntax: true, types: ["jest"] }),
    "src/main.test.ts": `import { User } from "./main";
      test("equals", () => expect(new User("a", "A").equals(new User("a", "B"))).toBe(true));`,
  });
  const jest = () => project.tool("jest/bin/jest.js", "--cacheDirectory", "cache");
  const passed = ok(expect.stringMatching(/true Ann 3[^]*1 passed/));
  expect([jest(), jest()]).toEqual([passed, passed]);
  expect(project.list("cache")).not.toEqual([]);
  mistake(project);
  expect([failed(jest()), failed(jest())]).toEqual([
    [true, "TS77003"],
    [true, "TS77003"],
  ]);
  project.edit("src/main.ts", '"id", "id"', '"name"');
  expect(jest().output).toMatch(/Expected: true\s+Received: false/);
});

describe("TypeScript 7 beside 6", () => {
  let installed: Project;
  const tsc7 = (project: Project, ...args: string[]) => project.tool("@typescript/native/bin/tsc", ...args);
  beforeAll(
    () => void (installed = withTools(TYPESCRIPT, TS_PATCH, "@typescript/native@npm:typescript@7.1.2")),
  );

  test("builds the portable spelling", () => {
    const project = installed.child(PORTABLE);
    expect([tsc7(project), project.node("out/main.js")]).toEqual([ok(), ok("true Ann 3")]);
  });

  test("passes the type tests", () => {
    expect(tsc7(installed.child(fixture("types")), "--declaration", "--lib", "esnext")).toEqual(ok());
  });

  test("checks a library that tspc built", () => {
    const project = installed.child({
      ...fixture("sources"),
      "tsconfig.json": tsconfig({ declaration: true }),
      "use/tsconfig.json": tsconfig({ noEmit: true }, { include: ["src", "../out/*.d.ts"] }),
      "use/src/use.ts": `import { Wheel } from "../../out/class-forms.js";
        const found: boolean = Wheel.hashSet(new Wheel()).has(2) && new Wheel().equals(2);
        // @ts-expect-error The bare key is a number.
        Wheel.hashSet().has("2");`,
    });
    expect([project.tspc(), tsc7(project, "-p", "use")]).toEqual([ok(), ok()]);
  });
});
