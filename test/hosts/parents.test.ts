// A key of all fields follows its parents, wherever they are. Each host's running code gives the keys that a cold tspc's does.
import { rmSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { CLI, ok, Project, succeeds, tsconfig, until, withNativeCompiler } from "../support/project";
import { SEED } from "../support/values";
import { TS_PATCH, TYPESCRIPT, withTools } from "./versions";

const PLACES = ["file", "project", "package"] as const;
type Place = (typeof PLACES)[number];
type Step = { place: Place; action: "edit" | "remove and restore" };

/** The files of each parent. At version n it has the fields f0 to fn. */
function parentAt(place: Place, version: number): Record<string, unknown> {
  const names = Array.from({ length: version + 1 }, (_, n) => `f${n}`);
  const body = `class Entity { ${names.map((name, n) => `${name} = ${n};`).join(" ")} }`;
  const types = `export declare class Entity { ${names.map((name) => `${name}: number;`).join(" ")} }`;
  const built = (folder: string) => ({
    [`${folder}/index.js`]: `exports.Entity = ${body};`,
    [`${folder}/index.mjs`]: `export ${body}`,
    [`${folder}/index.d.ts`]: types,
  });
  if (place === "file") return { "src/entity.ts": `export ${body}` };
  if (place === "project") return built("core/dist");
  return {
    ...built("node_modules/orm"),
    "node_modules/orm/package.json": { name: "orm", version: `1.${version}.0` },
  };
}

const WORKSPACE = {
  "tsconfig.json": tsconfig({ module: "Node16", types: ["node"], skipLibCheck: true }),
  "core/package.json": {
    name: "core",
    exports: { types: "./dist/index.d.ts", import: "./dist/index.mjs", default: "./dist/index.js" },
  },
  "node_modules/audit/package.json": { name: "audit", version: "1.0.0" },
  "node_modules/audit/index.js": 'exports.Audited = class extends require("core").Entity {};',
  "node_modules/audit/index.d.ts":
    'import { Entity } from "core";\nexport declare class Audited extends Entity {}',
  "src/person.ts": 'import { Entity } from "./entity";\nexport class Person extends Entity {}',
  ...Object.fromEntries(
    [
      ["a", "Person", "./person"],
      ["b", "Entity", "core"],
      ["c", "Entity", "orm"],
      ["d", "Audited", "audit"],
    ].map(([name, parent, from]) => [
      `src/${name}.ts`,
      `import { keyedBy, keyOf } from "keyed-by";\nimport { ${parent} } from "${from}";
      @keyedBy() class Leaf extends ${parent} { last = 9; }\nexport const ${name} = keyOf(new Leaf()).join("");`,
    ]),
  ),
  "src/main.ts": `${[..."abcd"].map((name) => `import { ${name} } from "./${name}";`).join("\n")}\nconsole.log("keys", a, b, c, d);`,
};

/** A workspace, and a model of the keys that its code has to print. */
class Workspace {
  readonly project: Project;
  private readonly versions = { file: 0, project: 0, package: 0 };

  constructor(installed: Project, files = {}) {
    this.project = installed.child({ ...WORKSPACE, ...files });
    for (const place of PLACES) this.project.write(parentAt(place, 0));
    symlinkSync("../core", this.project.path("node_modules/core"));
  }

  get keys() {
    const key = (place: Place) => `${"0123456".slice(0, this.versions[place] + 1)}9`;
    return ["keys", key("file"), key("project"), key("package"), key("project")].join(" ");
  }

  /** `whileGone` runs while a parent's files are missing. */
  async take({ place, action }: Step, whileGone: () => unknown) {
    const files = parentAt(place, ++this.versions[place]);
    if (action === "remove and restore") {
      for (const name of Object.keys(files)) rmSync(this.project.path(name));
      await whileGone();
    }
    this.project.write(files);
  }
}

/** Each action in each place, in a seeded order. */
const [STEPS] = fc.sample(
  fc.shuffledSubarray<Step>(
    PLACES.flatMap((place) => (["edit", "remove and restore"] as const).map((action) => ({ place, action }))),
    { minLength: 6 },
  ),
  { seed: SEED, numRuns: 1 },
);

const webpackConfig = (more: string) => ({
  "webpack.config.js": `module.exports = { target: "node", entry: "./src/main.ts", resolve: { extensions: [".ts", ".js"] }, ${more} };`,
});
const TS_LOADER = '{ loader: "ts-loader", options: { transpileOnly: true } }';
const WEBPACK = "webpack/bin/webpack.js";
const keysIn = ({ output }: { output: string }) => /keys [\d ]+/.exec(output)?.[0] ?? output;

let installed: Project;
beforeAll(() => {
  const tools = [
    "vite@8.4.4",
    "webpack@5.114.1",
    "webpack-cli@7",
    "ts-loader@9.6.2",
    "jest@30.5.2",
    "ts-jest@29.4.15",
  ];
  installed = withTools(
    TYPESCRIPT,
    TS_PATCH,
    ...tools,
    "@types/node@20",
    "@types/jest@30",
    "@nestjs/mapped-types@2",
    "@nestjs/common@11",
    "reflect-metadata",
    "rxjs",
    "zod@4",
    "nestjs-zod@5",
    "--legacy-peer-deps",
  );
});

test(`after each edit, a new process with a warm cache gives the keys of a cold tspc (seed ${SEED})`, async () => {
  const workspace = new Workspace(installed, {
    ...webpackConfig(`mode: "production", cache: { type: "filesystem" }, module: { rules: [{ test: /\\.ts$/, use: [${TS_LOADER}] }] },
      optimization: { minimize: false }, plugins: [require("keyed-by/unplugin").webpack()]`),
    "jest.config.json": {
      transform: { "\\.ts$": "keyed-by/jest" },
      cacheDirectory: "<rootDir>/node_modules/.jest",
    },
    "main.test.ts": 'import "./src/main";\ntest("runs", () => {});',
  });
  const { project } = workspace;
  const register = () => project.briefly("--import", "keyed-by/register", "src/main.ts");
  const run = () => ({
    tspc: keysIn((succeeds(project.tspc()), project.node("out/main.js"))),
    register: keysIn(register()),
    jest: keysIn(project.tool("jest/bin/jest.js")),
    webpack: keysIn((succeeds(project.tool(WEBPACK)), project.node("dist/main.js"))),
  });
  for (const step of [undefined, ...STEPS]) {
    if (step) await workspace.take(step, () => expect(register().status).toBe(1));
    const { keys } = workspace;
    expect({ step, ...run() }).toEqual({ step, tspc: keys, register: keys, jest: keys, webpack: keys });
  }
});

describe("after each edit, a watcher gives the same keys", () => {
  async function follow(
    workspace: Workspace,
    command: string[],
    read: () => string,
    count = 4,
    steps = STEPS,
  ) {
    const firstOf = (keys: string) =>
      keys
        .split(" ")
        .slice(0, count + 1)
        .join(" ");
    await workspace.project.watching(command, async (next) => {
      for (const step of [undefined, ...steps]) {
        if (step) await workspace.take(step, () => next(/TS77057/));
        await until(
          () => firstOf(read()) === firstOf(workspace.keys),
          () => `${workspace.keys} after ${JSON.stringify(step)}, not ${read()}`,
        );
        // A watcher begins to watch new files only after its output is written.
        await new Promise((resolve) => setTimeout(resolve, 1000));
        await next(/^[^]*$/);
      }
    });
  }
  // Neither webpack's watcher nor Vite's looks into node_modules.
  const uninstalled = STEPS.filter(({ place }) => place !== "package");

  test("keyed-by build on TypeScript 7", async () => {
    const workspace = new Workspace(withNativeCompiler());
    const { project } = workspace;
    await follow(workspace, [project.installed(CLI), "build", "--watch"], () =>
      keysIn(project.node("out/main.js")),
    );
  });

  test("webpack with the loader", async () => {
    const rules = `module: { rules: [{ test: /\\.ts$/, use: [${TS_LOADER}, "keyed-by/loader"] }] }`;
    const workspace = new Workspace(installed, webpackConfig(`mode: "development", ${rules}`));
    const { project } = workspace;
    await follow(
      workspace,
      [project.installed(WEBPACK), "--watch"],
      () => keysIn(project.node("dist/main.js")),
      4,
      uninstalled,
    );
  });

  test("Vite's server", async () => {
    const workspace = new Workspace(installed, {
      "keys.txt": "",
      "serve.mjs": `import { writeFileSync } from "node:fs";\nimport keyedBy from "keyed-by/unplugin";\nimport { createServer } from "vite";
        const server = await createServer({ plugins: [keyedBy.vite()], logLevel: "silent", server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } });
        const load = (name) => server.ssrLoadModule(\`/src/\${name}.ts\`).then((module) => module[name], ({ message }) => console.log(message));
        for (;;) {
          writeFileSync("keys.txt", ["keys", await load("a"), await load("b")].join(" "));
          await new Promise((resolve) => setTimeout(resolve, 200));
        }`,
    });
    await follow(workspace, ["serve.mjs"], () => workspace.project.read("keys.txt"), 2, uninstalled);
  });
});

test("a ts-jest that checks types, under --watchAll, compiles a subclass against its new parent", async () => {
  const project = installed.child({
    ...parentAt("file", 0),
    "tsconfig.json": tsconfig({ module: "CommonJS", types: ["jest", "node"], skipLibCheck: true }),
    "src/a.ts": WORKSPACE["src/a.ts"],
    "src/person.ts": WORKSPACE["src/person.ts"],
    "src/a.test.ts": 'import { a } from "./a";\ntest("runs", () => console.log("keys", a));',
    "jest.config.json": {
      transform: { "\\.[cm]?ts$": ["keyed-by/jest", { passOn: true }], "\\.ts$": "ts-jest" },
      cacheDirectory: "<rootDir>/node_modules/.jest",
      watchman: false,
    },
  });
  await project.watching([project.installed("jest/bin/jest.js"), "--watchAll", "-i"], async (next) => {
    await next(/keys 09[^]*Ran all/);
    project.write({ ...parentAt("file", 1), "src/a.ts": `${WORKSPACE["src/a.ts"]} // edited` });
    await next(/keys 019/);
  });
  expect(keysIn(project.tool("jest/bin/jest.js", "-i"))).toBe("keys 019");
});

test("a class under NestJS's mapped types, or under a zod DTO, has the fields that it inherits", () => {
  const project = installed.child({
    "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true }),
    "src/main.ts": `import "reflect-metadata";\nimport { OmitType, PartialType, PickType } from "@nestjs/mapped-types";
      import { keyedBy, keyOf } from "keyed-by";\nimport { createZodDto } from "nestjs-zod";\nimport { z } from "zod";
      class User { id = 0; name = ""; greet() {} }
      @keyedBy() class Query extends PickType(User, ["id"]) { page = 1; }
      @keyedBy() class Update extends PartialType(User) {}
      @keyedBy() class Create extends OmitType(User, ["id"]) {}
      @keyedBy() class Login extends createZodDto(z.object({ name: z.string(), id: z.number().optional() })) {}
      console.log(JSON.stringify([Query, Update, Create, Login].map((Class) => keyOf(Object.assign(new Class(), { id: 7, name: "Ann" })))));`,
  });
  const printed = ok('[[7,1],[7,"Ann"],"Ann",["Ann",7]]');
  expect([project.tspc(), project.node("out/main.js")]).toEqual([ok(), printed]);
  expect(project.briefly("--import", "keyed-by/register", "src/main.ts")).toEqual(printed);
});
