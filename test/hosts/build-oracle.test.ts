// `keyed-by build` stands in for tsc on TypeScript 7, so on code that has nothing of ours the two must agree.
import { readdirSync } from "node:fs";
import { CLI, Project, tsconfig, withNativeCompiler } from "../support/project";

const SOURCES = {
  sound: "export const a = 1;",
  "a type error": 'export const a: number = "";',
  "a syntax error": 'export const a: number = "";\nexport const = ;',
  "a declaration error": "export const a = new (class { private b = 1 })();",
  "a type error and a declaration error": 'export const a = new (class { private b: number = "" })();',
  "an import of a source": 'import "./b.ts";',
};
const SETTINGS = [
  {},
  { declaration: true },
  { noEmitOnError: true },
  { noEmitOnError: true, declaration: true },
  { noEmit: true, declaration: true },
  { declaration: true, emitDeclarationOnly: true },
  { rootDir: undefined },
  { allowImportingTsExtensions: true },
  { allowJs: true, outDir: undefined },
  { nonsense: true },
  { nonsense: true, noEmitOnError: true },
  { target: "ES1" },
  { emitBOM: true },
];

let installed: Project;
beforeAll(() => void (installed = withNativeCompiler()));

describe.each(SETTINGS)("under %j", (settings) => {
  test.each([[[]], [["--noEmit"]]])("with %j it prints, writes and exits as tsc does", (flags) => {
    const outcomes = (tool: "tsc" | "build") =>
      Object.entries(SOURCES).map(([name, text]) => {
        const project = installed.child({
          "tsconfig.json": tsconfig({ ...settings, lib: ["ES5"] }),
          "src/a.ts": text,
          "src/b.ts": "export {};",
          "src/c.js": "",
        });
        const { status, output } = project[tool](...flags);
        const files = readdirSync(project.folder, { recursive: true, encoding: "utf8" })
          .filter((file) => /\.(js|d\.ts)$/.test(file))
          .sort()
          .map((file) => `${file}: ${project.read(file)}`);
        return { name, status, output: output.replaceAll(project.folder, ""), files };
      });
    expect(outcomes("build")).toEqual(outcomes("tsc"));
  });
});

test("--watch sees what was missing arrive, new nested folders, and a package's type", async () => {
  const project = installed.child({
    "tsconfig.json": tsconfig({ resolveJsonModule: true, rootDir: "." }),
    "src/a.ts": 'import data from "../data/a.json";\nimport { b } from "late";\nexport const a = [data, b];',
  });
  await project.watching([installed.installed(CLI), "build", "--watch"], async (next) => {
    await next(/Found 2 errors/);
    project.write({ "data/a.json": [1] });
    await next(/Found 1 error/);
    project.write({ "node_modules/late/index.d.ts": "export const b: 1;" });
    await next(/Found 0 errors/);
    project.run("mkdir", "-p", "src/x/y/z");
    await new Promise((resolve) => setTimeout(resolve, 500));
    project.write({ "src/x/y/z/c.ts": "export const c: 1 = 2;" });
    await next(/c\.ts[^]*Found 1 error/);
    project.write({ "package.json": { type: "module" } });
    await next(/Found [2-9] errors/);
    expect(project.read("out/src/x/y/z/c.js")).toContain("export const");
  });
});
