// init's third promise: whoever does what it prints gets a project that works, and then exit 0.
import { dirname } from "node:path";
import { ok, Project, succeeds, tsconfig } from "../support/project";
import { BARE_USERS, SHOWN } from "./app";
import { node, TS_PATCH, TYPESCRIPT, withTools } from "./versions";

const TOOLS =
  `mocha@11 ava@6 jasmine@5 tsx@4.23.16 ts-node@10 esbuild@0.28.2 unbuild@3 bun@1.5.0 jest@30.5.2 @swc/jest@0.2
  @swc/core@1 ts-jest@29.4.15 @types/jest@30 @types/node@24`.split(/\s+/);
const SHOW = 'import { summary } from "./users.js";\n';

let installed: Project;
// unbuild asks for TypeScript 5.
beforeAll(() => void (installed = withTools(TYPESCRIPT, TS_PATCH, "--legacy-peer-deps", ...TOOLS)));

const run = (project: Project, ...args: string[]) =>
  project.run(
    "env",
    `PATH=${installed.path("node_modules/.bin")}:${dirname(node(24))}:${process.env.PATH}`,
    ...args,
  );
const scripted = (go: string, files: object, manifest: object = { type: "module" }) =>
  installed.child({
    "package.json": { scripts: { go }, ...manifest },
    "tsconfig.json": tsconfig({ plugins: undefined, skipLibCheck: true, types: ["node"] }),
    "src/users.ts": BARE_USERS,
    "src/main.ts": `${SHOW}console.log(summary);`,
    ...files,
  });

/** What the user writes, given the words that the pattern finds in the step. */
type Follow = (said: string) => { go?: string; files?: object };
const inPlace: Follow = (said) => ({ go: `${said} src/main.ts` });

test.each<[string, object, RegExp, Follow]>([
  ["node src/main.ts", {}, /node --import keyed-by.register/, inPlace],
  ["tsx src/main.ts", {}, /node --import keyed-by.register/, inPlace],
  ["ts-node src/main.ts", {}, /node --import keyed-by.register/, inPlace],
  [
    "mocha --import=tsx src/a.test.ts",
    { "src/a.test.ts": `${SHOW}it(summary, () => {});` },
    /(?<=Pass it )\S+(?=,)/,
    (said) => ({ go: `mocha ${said} src/a.test.ts` }),
  ],
  [
    "ava",
    {
      "ava.config.js": 'export default { extensions: { ts: "module" }, nodeArguments: ["--import=tsx"] };',
      "src/a.test.ts": `${SHOW}import test from "ava";\ntest(summary, (t) => t.pass());`,
    },
    /(?<=Put )\S+/,
    (said) => ({
      files: {
        "ava.config.js": `export default { extensions: { ts: "module" }, nodeArguments: ["${said}"] };`,
      },
    }),
  ],
  [
    "jasmine src/a.test.ts",
    { "src/a.test.ts": `${SHOW}it("runs", () => console.log(summary));` },
    /NODE_OPTIONS="[^"]*"/,
    (said) => ({ go: `${said} jasmine src/a.test.ts` }),
  ],
  [
    "bun src/main.ts",
    {},
    /preload = \S+/,
    (said) => ({ files: { "bunfig.toml": `${said}\n[test]\n${said}` } }),
  ],
  [
    "esbuild ./src/main.js --bundle --outdir=dist && node dist/main.js",
    {},
    /keyedBy.esbuild\(\)/,
    (said) => ({
      go: "node bundle.mjs && node dist/main.js",
      files: {
        "bundle.mjs": `import { build } from "esbuild";\nimport keyedBy from "keyed-by/unplugin";
          await build({ entryPoints: ["./src/main.js"], bundle: true, outdir: "dist", plugins: [${said}] });`,
      },
    }),
  ],
  [
    "unbuild && node dist/main.mjs",
    {
      "package.json": {
        type: "module",
        main: "dist/main.mjs",
        types: "dist/main.d.mts",
        dependencies: { "keyed-by": "*" },
        scripts: { go: "unbuild && node dist/main.mjs" },
      },
    },
    /import keyedBy.*\n.*/,
    (said) => ({ files: { "build.config.mjs": said } }),
  ],
  [
    "jest",
    {
      "package.json": { scripts: { go: "jest" } },
      "base.cjs": 'module.exports = { transform: { "\\\\.ts$": "@swc/jest" } };',
      "jest.config.cjs": 'const base = require("./base.cjs");\nmodule.exports = { ...base };',
      "src/a.test.ts": 'import { summary } from "./users";\ntest("runs", () => console.log(summary));',
    },
    /transform: .*/,
    (said) => ({
      files: {
        "jest.config.cjs": `const base = require("./base.cjs");\nmodule.exports = { ...base, ${said} };`,
      },
    }),
  ],
])("the step for %j", (script, given, step, follow) => {
  const project = scripted(script, given);
  const { status, output } = run(project, "keyed-by", "init");
  expect([status, output]).toEqual([1, expect.stringMatching(step)]);
  expect(output).not.toContain("untried");
  const { go, files } = follow(step.exec(output)![0]);
  if (go) project.edit("package.json", JSON.stringify(script), JSON.stringify(go));
  project.write({ ...files });
  expect(run(project, "npm", "run", "go")).toEqual(ok(expect.stringContaining(SHOWN)));
  succeeds(run(project, "keyed-by", "init"));
});

describe.each([false, true])("stock ts-jest, with isolatedModules %s", (isolatedModules) => {
  const made = (files: object) => {
    const project = scripted(
      "jest --cacheDirectory cache",
      {
        "tsconfig.json": tsconfig({
          plugins: undefined,
          module: "CommonJS",
          skipLibCheck: true,
          types: ["jest", "node"],
          isolatedModules,
        }),
        "jest.config.js": 'module.exports = { preset: "ts-jest" };',
        "src/main.ts": "",
        ...files,
      },
      {},
    );
    succeeds(run(project, "keyed-by", "init"));
    return (...args: string[]) => Object.assign(run(project, "npm", "run", "go", "--", ...args), { project });
  };

  test("takes a literal in a test, follows a far-off type, and covers the source's lines", () => {
    const jest = made({
      "src/far.ts": "export type Far = Set<number>;",
      "src/near.ts": 'export type { Far } from "./far";',
      "src/a.test.ts": `import { collection } from "keyed-by";\nimport type { Far } from "./near";\nimport { summary } from "./users";
        test("literal", () => { const items: Far = collection(1); console.log(items.constructor.name, summary); });`,
    });
    const { output, project } = jest("--coverage");
    expect(output).toMatch(/Set Ann has 3[^]*1 passed/);
    expect(output).toMatch(/users.ts +(\| +100 ){4}/);
    project.edit("src/far.ts", "Set<number>", "number[]");
    expect(jest().output).toMatch(/Array Ann has 3[^]*1 passed/);
  });

  test("keeps its lines and its type checks", () => {
    const jest = made({
      "src/a.test.ts":
        'import { hashSet } from "keyed-by";\n\ntest("fails", () => {\n  const set = hashSet(1);\n  expect(set.size).toBe(2);\n});',
      "src/b.test.ts":
        'import "./users";\nconst columns: number[] = ["from", "to"];\ntest("runs", () => void columns);',
    });
    const { output } = jest();
    expect([output.includes("a.test.ts:5:"), output.includes("TS2322")]).toEqual([true, !isolatedModules]);
  });
});
