import { readFileSync } from "node:fs";
import { join } from "node:path";
import { problems } from "../../transformer/check/problems";
import { expectedErrors } from "../support/expected-errors";
import { CLI, COMPILERS, fixture, ok, PLUGIN, Project, ROOT, tsconfig } from "../support/project";

const ERRORS = fixture("errors");
const READONLY_KEYS = fixture("readonly-keys");
const STRICT_KEYS = fixture("strict-keys");
const STRICT_KEYS_ALL = fixture("strict-keys-all");
const STRICT_EQUALITY = fixture("strict-equality");
const HELPERS = fixture("helpers");
const printed = (name: string, text: string) => expectedErrors(name, text).map((error) => error.printed);

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  describe.each([
    ["standard", false],
    ["experimental", true],
  ])("one build with %s decorators reports", (_, experimentalDecorators) => {
    let lines: string[];
    beforeAll(() => {
      const config = tsconfig({ experimentalDecorators, lib: ["ES2022", "DOM"] });
      lines = installed
        .child({ ...ERRORS, "tsconfig.json": config })
        .build()
        .output.split("\n");
    });

    test.each(Object.entries(ERRORS))("%s", (name, text) => {
      expect(printed(name, text)).not.toEqual([]);
      expect(lines.filter((line) => line.startsWith(`${name}(`))).toEqual(printed(name, text));
    });

    test("nothing else", () => {
      expect(lines).toHaveLength(
        Object.entries(ERRORS).flatMap(([name, text]) => printed(name, text)).length,
      );
    });
  });

  test("readonlyKeys refuses a key that can be assigned to", () => {
    const project = installed.child(READONLY_KEYS);
    expect(project.build().status).toBe(0);
    project.write({ "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, readonlyKeys: true }] }) });
    expect(project.build().output.split("\n")).toEqual(printed(...Object.entries(READONLY_KEYS)[0]));
  });

  test("strictKeys refuses a collection whose keys would not go by value, and is inherited", () => {
    const project = installed.child({
      ...STRICT_KEYS,
      "tsconfig.json": tsconfig({ lib: ["ESNext", "DOM"] }),
    });
    expect(project.build()).toEqual(ok());
    project.write({
      "base.json": tsconfig({ lib: ["ESNext", "DOM"], plugins: [{ ...PLUGIN, strictKeys: true }] }),
      "tsconfig.json": { extends: "./base.json" },
    });
    const expected = Object.entries(STRICT_KEYS).flatMap(([name, text]) => printed(name, text));
    expect(project.build().output.split("\n").sort()).toEqual(expected.sort());
  });

  test('"strictKeys": "all" also refuses a key that misses a field or a variant, and no near miss', () => {
    const config = (strictKeys) => ({ "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, strictKeys }] }) });
    const project = installed.child({ ...STRICT_KEYS_ALL, ...config(true) });
    expect(project.build().output).toMatch(
      /^src.near-misses.* TS2578: Unused '@ts-expect-error' directive.$/,
    );
    const expected = Object.entries(STRICT_KEYS_ALL).flatMap(([name, text]) => printed(name, text));
    expect(project.write(config("all")).build().output.split("\n")).toEqual(expected);
  });

  test('"strictKeys": "all" refuses two variants of one name from libraries, and not one that is declared twice', () => {
    const variant = `import { Shape } from "shapes";\nexport declare class Ring extends Shape {
      readonly "~key"?: import("keyed-by").Keyed<{ variant: "Ring"; fields: [] }>["~key"];\n}`;
    const project = installed.child({
      "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, strictKeys: "all" }] }),
      "node_modules/shapes/index.d.ts": fixture("released/d56358d")["src/library.d.ts"],
      "node_modules/boxing/index.d.ts": variant,
      "node_modules/boxing/copy.d.ts": variant,
      "node_modules/jewels/index.d.ts": 'export * from "./ring.js";',
      "node_modules/jewels/ring.d.ts": variant,
      "src/a.ts": 'import "boxing/copy.js";\nexport { Ring } from "boxing";',
    });
    expect(project.build()).toEqual(ok());
    expect(project.write({ "src/b.ts": 'export { Ring } from "jewels";' }).build().output).toMatch(
      /^src.b.ts\(1,22\): error TS77054: 'Shape' has another variant named 'Ring', in ..\/node_modules\/boxing\//,
    );
  });

  test("a JavaScript parent that a build would not read is an error in the hosts that do read it", () => {
    const project = installed.child({
      "tsconfig.json": tsconfig({ strict: false }),
      "src/row.js": "exports.Row = class Row { id = 1; };",
      "src/a.ts": `import { keyedBy, keyOf } from "keyed-by";\nimport { Row } from "./row.js";
        @keyedBy() class User extends Row { name = "Ann"; }\nconsole.log(keyOf(new User()));`,
    });
    const register = () => project.node("--import", "keyed-by/register", "src/a.ts");
    expect(register().output).toContain(
      "src/a.ts(3,9): error TS77058: 'Row' is in a JavaScript file, whose fields a build with this tsconfig.json would leave out " +
        'of the key. Turn on "allowJs", give that file a .d.ts, or name the fields of the key.',
    );
    project.write({ "tsconfig.json": tsconfig({ allowJs: true, types: ["node"], skipLibCheck: true }) });
    expect([register(), project.build(), project.node("out/a.js")]).toEqual([
      ok("[ 1, 'Ann' ]"),
      ok(),
      register(),
    ]);
  });

  test("a parent from a package with no types is an error only under noImplicitAny", () => {
    const project = installed.child({
      "node_modules/untyped/index.js": "exports.Row = class {};",
      "src/a.ts":
        'import { keyedBy } from "keyed-by";\nimport { Row } from "untyped";\nexport @keyedBy() class User extends Row { n = 1 }',
    });
    expect(project.node("--import", "keyed-by/register", "src/a.ts").output).toContain("TS77057");
    project.write({ "tsconfig.json": tsconfig({ strict: false }) });
    expect([project.build(), project.node("--import", "keyed-by/register", "src/a.ts")]).toEqual([
      ok(),
      ok(),
    ]);
  });

  describe("strictEquality", () => {
    const strict = tsconfig({ lib: ["ESNext", "DOM"], plugins: [{ ...PLUGIN, strictEquality: true }] });

    test("refuses each comparison by identity, and no near miss", () => {
      const project = installed.child({
        ...STRICT_EQUALITY,
        "tsconfig.json": tsconfig({ lib: ["ESNext", "DOM"] }),
      });
      expect(project.build()).toEqual(ok());
      expect(project.write({ "tsconfig.json": strict }).build().output.split("\n")).toEqual(
        printed("src/mistakes.ts", STRICT_EQUALITY["src/mistakes.ts"]),
      );
    });

    test('"all" also refuses what is never equal, and no near miss', () => {
      const all = tsconfig({ lib: ["ESNext", "DOM"], plugins: [{ ...PLUGIN, strictEquality: "all" }] });
      expect(
        installed
          .child({ ...STRICT_EQUALITY, "tsconfig.json": all })
          .build()
          .output.split("\n"),
      ).toEqual(["src/all.ts", "src/mistakes.ts"].flatMap((name) => printed(name, STRICT_EQUALITY[name])));
    });

    test("comments silence the errors that options add, and no others", () => {
      const plugins = [{ ...PLUGIN, strictEquality: true, strictKeys: true, readonlyKeys: true }];
      const mistakes = [
        '@keyedBy("x") export class A { x = 1 }',
        "void (new A() === new A());",
        "void new HashSet<Error & { a(): 1 }>();",
      ];
      const imports = 'import { HashSet, keyedBy } from "keyed-by";';
      const project = installed.child({
        "tsconfig.json": tsconfig({ plugins }),
        "src/expected.ts": [imports, ...mistakes].join("\n// @ts-expect-error\n"),
        "src/unchecked.ts": ["// @ts-nocheck", imports, ...mistakes].join("\n"),
        "src/plain.ts":
          'import { A } from "./expected.js";\n// @ts-expect-error\nvoid (new A() === new A());',
        "src/fast.ts":
          'import { A } from "./expected.js";\n// @ts-expect-error\nvoid ((a: A, b: A) => a === b || a.equals(b));',
        "src/still.ts": `${imports}\n// @ts-ignore\n@keyedBy("y") export class B {}\n// @ts-expect-error\nvoid "// @ts-ignore";\nvoid (new B() === new B());`,
      });
      expect(project.build().output.match(/^src\S+ error TS\d+/gm)).toEqual([
        "src/still.ts(3,10): error TS77006",
        "src/still.ts(4,1): error TS2578",
        "src/still.ts(6,15): error TS77040",
      ]);
    });

    test.each(["e59cbf0", "bdfd5cc", "6698c5d", "7a5bb9d", "d56358d"])(
      "knows a family in the declarations that %s emitted",
      (release) => {
        const project = installed.child({
          "tsconfig.json": strict,
          "node_modules/library/index.d.ts": fixture(`released/${release}`)["src/library.d.ts"],
          "src/a.ts":
            'import { Cell } from "library";\nexport const same = new Cell(1, 2) === new Cell(1, 2);',
        });
        expect(project.build().output).toMatch(/^src.a.ts\(2,36\): error TS77040: .*'Cell'.*$/);
      },
    );

    test("is passed over by a host that compiles a file at a time", () => {
      const project = installed.child({
        "tsconfig.json": strict,
        "src/a.ts": `import { keyedBy } from "keyed-by";
          @keyedBy("x") class A { x = 1 }
          console.log(new A() === new A());`,
      });
      expect(project.node("--import", "keyed-by/register", "src/a.ts")).toEqual(ok("false"));
    });
  });

  test("helpers leaves the others out, and refuses each way to use one", () => {
    const project = installed.child(HELPERS);
    expect(project.build()).toEqual(ok());
    project.write({ "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, helpers: ["hashSet"] }] }) });
    expect(project.build().output.split("\n")).toEqual(printed(...Object.entries(HELPERS)[0]));
    const statics =
      'Object.getOwnPropertyNames(require("./out/absent.js").Plain).filter((n) => /Set|Map/.test(n))';
    expect(project.node("-p", statics)).toEqual(ok("[ 'hashSet' ]"));
  });

  test("a bad option is reported where it is written", () => {
    const config = `{ "compilerOptions": { "noEmit": true, "plugins": [{
    "transform": "keyed-by/transformer", "transformProgram": true,
    "readOnlyKeys": true,
    "readonlyKeys": "yes",
    "helpers": ["hashSet", "treeMap"] }] } }`;
    const { status, output } = installed.child({ "src/a.ts": "", "tsconfig.json": config }).build();
    expect([status !== 0, ...output.split("\n")]).toEqual([
      true,
      'tsconfig.json(3,5): error TS77030: keyed-by has no option "readOnlyKeys". Did you mean "readonlyKeys"?',
      'tsconfig.json(4,5): error TS77031: The keyed-by option "readonlyKeys" is not a boolean. Write true or false.',
      'tsconfig.json(5,5): error TS77033: The keyed-by option "helpers" cannot take "treeMap". ' +
        'Give it "used", or a list of any of "hashSet", "btreeSet", "hashMap" and "btreeMap".',
    ]);
  });

  test("a class that cannot reach the runtime is an error", () => {
    const project = new Project({
      "lib/barrel.ts": 'export { keyedBy } from "keyed-by";',
      "src/a.ts": 'import { keyedBy } from "../lib/barrel.js";\n@keyedBy("id") export class A { id = 1 }',
      "lib/tsconfig.json": tsconfig({ rootDir: ".." }, { include: ["../src"] }),
    });
    project.run("ln", "-s", installed.path("node_modules"), "lib/node_modules");
    expect(project.node(installed.installed(CLI), "build", "-p", "lib").output).toBe(
      'src/a.ts(2,1): error TS77032: The code written for this class imports "keyed-by", which cannot be found from this file. ' +
        "Add keyed-by to this package's dependencies.",
    );
  });
});

test("every code has a test and a row in the manual", () => {
  const codes = Object.values(problems).map((make: any) => make([]).code);
  const tested = [
    ...Object.values({
      ...ERRORS,
      ...READONLY_KEYS,
      ...STRICT_KEYS,
      ...STRICT_KEYS_ALL,
      ...STRICT_EQUALITY,
      ...HELPERS,
    }),
    readFileSync(__filename, "utf8"),
  ];
  const codesIn = (text: string) => [...new Set(text.match(/77\d{3}/g))].map(Number).sort();
  expect(codesIn(tested.join())).toEqual(codes);
  expect(codesIn(readFileSync(join(ROOT, "docs/errors.md"), "utf8"))).toEqual(codes);
});
