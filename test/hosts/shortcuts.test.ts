// The compile step passes over files that cannot concern us, and moves a plan onto edited text. A build does neither.
import { COMPILERS, fixture, ok, PLUGIN, Project, tsconfig } from "../support/project";

const LITERAL = "export const set: Set<number> = of(1);";
const HIDDEN = {
  "src/hidden/barrel.ts": 'export { collection as make, keyedBy as by } from "keyed-by";',
  "src/hidden/index.ts":
    'import { make } from "./barrel.js";\nexport { make as of };\nexport * from "./barrel.js";',
  "src/by-folder.ts": `import { of } from /* a comment */ "./hidden";\n${LITERAL}`,
  "src/by-paths.ts": 'import * as all from "@/hidden/index";\n@all.by("id") export class A { id = 1 }',
  "src/by-imports.ts": `import { of } from "#hidden";\n${LITERAL}`,
  "src/by-package.ts": `import { of } from "outer";\n${LITERAL}`,
  "src/by-declaration.ts": `import { of } from "declared";\n${LITERAL}`,
  "src/declared.d.ts": 'declare module "declared" { export { collection as of } from "keyed-by"; }',
  "src/by-global.ts": 'import { make } from "./hidden/barrel.js";\nexport const far: Far = make(1);',
  "src/global.d.ts": "type Far = Set<number>;",
  "package.json": { imports: { "#hidden": "./src/hidden/index.ts" } },
  "node_modules/outer/package.json": { name: "outer", types: "types/a.d.ts", dependencies: { inner: "1" } },
  "node_modules/outer/types/a.d.ts": 'export * from "inner";',
  "node_modules/inner/package.json": { name: "inner", peerDependencies: { "keyed-by": "*" } },
  "node_modules/inner/index.d.ts": 'export { collection as of } from "keyed-by";',
};

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  test.each<[string, object, object]>([
    ["sources", fixture("sources"), {}],
    ["errors", fixture("errors"), {}],
    ["far-target", fixture("far-target"), {}],
    ["helpers", fixture("helpers"), { helpers: ["hashSet"] }],
    ["readonly-keys", fixture("readonly-keys"), { readonlyKeys: true }],
    ["strict-keys", fixture("strict-keys"), { strictKeys: true }],
    ["hidden names", HIDDEN, {}],
  ])("the compile step and a whole program agree on %s", (name, files, options) => {
    const settings = { plugins: [{ ...PLUGIN, ...options }], paths: { "@/*": ["./src/*"] } };
    const project = installed.child({
      ...files,
      "tsconfig.json": tsconfig(settings),
      ...fixture("shortcuts", "."),
    });
    const results = JSON.parse(project.briefly("compare.cjs").output);
    const ours = results.filter(({ isOurs }) => isOurs);
    expect(ours.length).toBeGreaterThanOrEqual(name === "hidden names" ? 6 : 1);
    if (name === "hidden names") for (const { full } of ours) expect(full).toContain("derive.");
    for (const { name, full, short } of results)
      expect({ name, short }).toEqual({ name, short: [full, full, full] });
    // The rest have mistakes, or imports that only a bundler resolves.
    if (name !== "sources" && name !== "far-target") return;
    expect(project.build()).toEqual(ok());
    const decisions = (code: string) => code.match(/derive\d*\.(to\w+|find\b)/g)?.sort();
    for (const { name, full } of results)
      expect([name, decisions(full)]).toEqual([
        name,
        decisions(project.read(`out/${name.replace(/ts$/, "js")}`)),
      ]);
  });

  test("of a file that has none of our names, only the imports are parsed, however long it is", () => {
    const project = installed.child({
      "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, strictKeys: "all" }] }),
      "src/base.ts": "export class Base {}",
      "load.cjs": `const babel = require.resolve("keyed-by/loader").replace(/hosts.loader.js$/, "bundled/babel.js");
        const { parse } = require(babel);
        let parsed = 0;
        require.cache[babel].exports = { parse: (text, options) => ((parsed += text.length), parse(text, options)) };
        for (const name of ["table", "main"]) {
          const resourcePath = require.resolve("./src/" + name + ".ts");
          const context = { resourcePath, getOptions: () => ({ cache: false }), addDependency() {}, callback(error) { if (error) throw error; } };
          require("keyed-by/loader").call(context, require("node:fs").readFileSync(resourcePath, "utf8"));
        }
        console.log(parsed);`,
    });
    const parsedWith = (rows: number) => {
      const body =
        "  /** @returns Something that is required, from a list. */\n  row() { return Array.from([1]); }\n".repeat(
          rows,
        );
      project.write({
        "src/table.ts": `import { Base } from "./base.js";\nexport class Table extends Base {\n${body}}`,
        "src/main.ts": 'import { Table } from "./table.js";\nnew Table();',
      });
      return Number(project.node("load.cjs").output);
    };
    const few = parsedWith(10);
    expect([few > 0, parsedWith(1000)]).toEqual([true, few]);
  });

  test("a file that reaches nothing of ours loads no compiler", () => {
    const project = installed.child({
      "src/a.ts": 'import { collection } from "./db.js";\nimport "node:fs";\nexport const a = collection(1);',
      "src/db.ts": "export const collection = (n: number) => n;",
      "src/keyed.ts": 'import { collection } from "keyed-by";\nexport const a: number[] = collection(1);',
      "load.cjs": `for (const name of ["a", "keyed"]) {
        const resourcePath = require.resolve("./src/" + name + ".ts");
        const context = { resourcePath, getOptions: () => ({}), addDependency() {}, callback(error) { if (error) throw error; } };
        require("keyed-by/loader").call(context, require("node:fs").readFileSync(resourcePath, "utf8"));
        console.log(Object.keys(require.cache).some((path) => /(classic|native)-toolchain/.test(path)));
      }`,
    });
    expect(project.node("load.cjs")).toEqual(ok("false\ntrue"));
  });
});
