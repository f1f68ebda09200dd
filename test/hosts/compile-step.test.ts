// The hosts that share the bundler plugin's compile step, each on TypeScript 7 alone and on 6.
import { README_OUTPUT, README_PROGRAM, setUp } from "../support/manual";
import { fixture, ok, PLUGIN, Project, succeeds, tsconfig } from "../support/project";
import { NATIVE, node, TYPESCRIPT, withTools } from "./versions";

const FAR_TARGET = fixture("far-target");
const FILES = {
  ...FAR_TARGET,
  "src/readme.ts": README_PROGRAM["src/main.ts"],
  "src/barrel.ts": 'export { collection as of } from "keyed-by";',
  "src/literal.ts": FAR_TARGET["src/main.ts"]
    .replace('"keyed-by"', '"./barrel.js"')
    .replaceAll("collection", "of"),
  "src/user.ts": `import { keyedBy } from "keyed-by";
@keyedBy("id") export class User { id = 1; fail() { throw new Error("here"); } }`,
  "src/main.ts": `import "./readme.js";\nimport "./literal.js";\nimport { User } from "./user.js";
try { new User().fail(); } catch (error) { console.log(/user\\.ts:\\d+:\\d+/.exec(error.stack)?.[0]); }`,
  "src/main.test.ts": 'import "./main.js";\ntest("ran", () => {});',
};

describe.each([NATIVE, TYPESCRIPT])("on %s", (typescript) => {
  let installed: Project;
  beforeAll(() => {
    const bundlers = [
      "vite@8.4.4",
      "vitest@4.1.12",
      "webpack@5.114.1",
      "webpack-cli@7",
      "swc-loader@0.2",
      "@swc/core@1",
    ];
    installed = withTools(typescript, ...bundlers, "jest@30.5.2", "bun@1.5.0");
  });
  const then = (built, project: Project, bundle: string) =>
    built.status === 0 ? project.node("--enable-source-maps", bundle) : built;
  const register = ["--import", "keyed-by/register", "src/main.ts"];

  test.each<[string, object, (project: Project) => { status: number | null; output: string }]>([
    [
      "Vite",
      setUp("vite.config.mjs"),
      (p) =>
        then(p.tool("vite/bin/vite.js", "build", "--ssr", "src/main.ts", "--sourcemap"), p, "dist/main.mjs"),
    ],
    [
      "Vitest",
      setUp("vite.config.mjs"),
      (p) => p.tool("vitest/vitest.mjs", "run", "--globals", "--disableConsoleIntercept"),
    ],
    [
      "the loader",
      setUp("webpack.swc.mjs"),
      (p) => then(p.tool("webpack/bin/webpack.js", "-c", "webpack.swc.mjs"), p, "dist/main.js"),
    ],
    ["jest", setUp("jest.config.mjs"), (p) => p.tool("jest/bin/jest.js", "--cacheDirectory", "cache")],
    ["node --import, in CommonJS", {}, (p) => p.node(...register)],
    ["node --import, in modules", { "package.json": { type: "module" } }, (p) => p.node(...register)],
    ["Node 24, in CommonJS", {}, (p) => p.run(node(24), ...register)],
    ["Node 26, in modules", { "package.json": { type: "module" } }, (p) => p.run(node(26), ...register)],
    ["Bun", {}, (p) => p.run(p.installed(".bin/bun"), "--preload", "keyed-by/register", "src/main.ts")],
  ])(
    "%s runs the README's example, maps a throw, follows a far-off type and reports mistakes",
    (name, files, run) => {
      const project = installed.child({ ...FILES, ...files });
      const printed = () => {
        const result = run(project);
        succeeds(result);
        return result.output.split("\n").map((line) => line.trim());
      };
      const first = printed();
      // Bun maps its own output to what a plugin gave it, and no further. It prints strings in its own way, too.
      const place = name === "Bun" ? expect.stringMatching(/^user.ts:2:/) : "user.ts:2:59";
      const results = README_OUTPUT.split("\n").map((line) =>
        expect.stringContaining(line.replaceAll("'", "")),
      );
      expect(first).toEqual(expect.arrayContaining([...results, "HashSet", place]));
      project.edit("src/target.ts", "= HashSet", "= BTreeSet");
      expect(printed()).toContain("BTreeSet");
      project.write({
        "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, strictKeys: true }] }),
        "src/user.ts": 'import { HashSet } from "keyed-by";\nexport const User = new HashSet<RegExp>();',
      });
      expect(run(project)).toEqual({
        status: 1,
        output: expect.stringContaining("user.ts(2,25): error TS77025"),
      });
    },
  );

  test("Vitest's cache on disk follows a far-off type", () => {
    const project = installed.child({ ...FILES, ...setUp("vite.config.mjs") });
    const vitest = () =>
      project.tool("vitest/vitest.mjs", "run", "--globals", "--experimental.fsModuleCache").output;
    expect(vitest()).toMatch(/^HashSet$/m);
    project.edit("src/target.ts", "= HashSet", "= BTreeSet");
    expect(vitest()).toMatch(/^BTreeSet$/m);
  });

  test("Vite's server serves what a new one would, after an edit to a global or to a barrel", () => {
    const project = installed.child({
      ...setUp("vite.config.mjs"),
      "src/global.d.ts": "declare namespace App {\n  export type Far = number[];\n}",
      "src/far.ts": 'import { collection } from "keyed-by";\nexport const items: App.Far = collection(1);',
      "src/own.ts": "export const make = (n: number) => [n];",
      "src/user.ts": 'import { make } from "./own.js";\nexport const items: Set<number> = make(1);',
      "serve.mjs": `import { writeFileSync } from "node:fs";\nimport { setTimeout } from "node:timers/promises";\nimport { createServer } from "vite";
        const server = await createServer({ logLevel: "silent", server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } });
        const kinds = () => Promise.all(["far", "user"].map((name) => server.ssrLoadModule(\`/src/\${name}.ts\`).then(({ items }) => items.constructor.name, String)));
        console.log(...(await kinds()));
        await setTimeout(500);
        writeFileSync("src/global.d.ts", "declare namespace App {\\n  export type Far = Set<number>;\\n}");
        writeFileSync("src/own.ts", 'export { collection as make } from "keyed-by";');
        for (let tries = 0; tries < 100 && (await kinds()).join() !== "Set,Set"; tries++) await setTimeout(200);
        console.log(...(await kinds()));
        await server.close();`,
    });
    expect(project.node("serve.mjs")).toEqual(ok("Array Array\nSet Set"));
  });

  test("jest's mocks are hoisted", () => {
    const project = installed.child({
      ...setUp("jest.config.mjs"),
      "src/real.ts": "export const which = 'real';",
      "src/copy.ts": "import { which } from './real.js';\nexport const copy = which;",
      "src/a.test.ts": `import { copy } from "./copy.js"
import { jest } from "@jest/globals"
jest.mock("./real.js", () => ({ which: "mock" }))
test("mocked", () => expect(copy).toBe("mock"))`,
    });
    expect(project.tool("jest/bin/jest.js")).toEqual(ok(expect.stringContaining("1 passed")));
  });
});

test("on TypeScript 5 with no esModuleInterop, what `import *` gives can be called, as with tsc", () => {
  const project = withTools("typescript@5.9.3").child({
    "tsconfig.json": tsconfig({ module: "CommonJS", allowSyntheticDefaultImports: true }),
    "src/main.ts": 'import * as assert from "assert";\nassert(true);',
  });
  expect(project.node("--import", "keyed-by/register", "src/main.ts")).toEqual(ok());
});
