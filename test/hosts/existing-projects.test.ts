// init in projects that are really installed: what passed still passes, and then a keyed class and a literal work.
import fc from "fast-check";
import { filesOf, projectOf, recipe } from "../support/generated-projects";
import { codeBlocks } from "../support/manual";
import { ok, Project, succeeds, TARBALL, tsconfig } from "../support/project";
import { SEED } from "../support/values";
import { BARE_USERS } from "./app";
import { NATIVE, TYPESCRIPT } from "./versions";

const PLAIN = { "src/main.ts": "export const summary: string = 'plain';" };
const config = (options = {}, rest = {}) =>
  tsconfig({ plugins: undefined, skipLibCheck: true, ...options }, rest);

/** Returns the project, with the keyed class in src/main.ts. */
function keepsBothPromises(project: Project) {
  const run = (...args: string[]) =>
    project.run("env", `PATH=${project.installed(".bin")}:${process.env.PATH}`, ...args);
  const { scripts } = JSON.parse(project.read("package.json"));
  const written = () => {
    const before = filesOf(project);
    for (const name of Object.keys(scripts)) succeeds(run("npm", "run", name));
    // On 7 there is no way to write a .tsbuildinfo.
    const names = Object.keys(filesOf(project)).filter((name) => !(name in before));
    run("rm", "-f", ...names);
    return names.filter((name) => !name.endsWith(".tsbuildinfo"));
  };
  const before = written();
  succeeds(run("keyed-by", "init", "--install"));
  expect(written()).toEqual(before);
  expect(run("keyed-by", "init", "--install")).toEqual(ok(expect.stringContaining("already set up")));
  project.write({ "src/main.ts": BARE_USERS });
  for (const name of Object.keys(scripts)) succeeds(run("npm", "run", name));
  expect(project.node("-p", 'require("./out/main.js").summary')).toEqual(ok("Ann has 3"));
  return project;
}

test.each(fc.sample(recipe, { seed: SEED, numRuns: 5 }))("the generated project %j", (chosen) => {
  const { files, tools } = projectOf({ ...chosen, stranger: undefined });
  keepsBothPromises(new Project(files).install(TARBALL, ...tools));
});

const withScripts = (scripts: object, files: object = {}) =>
  new Project({ ...PLAIN, "package.json": { scripts }, "tsconfig.json": config(), ...files });

test.each([[[]], [[`@typescript/native@npm:${NATIVE}`]]])(
  "typescript is an alias of @typescript/typescript6, beside %j",
  (beside) => {
    const project = withScripts({
      build: beside.length > 0 ? "tsc" : "node node_modules/@typescript/old/bin/tsc",
    });
    keepsBothPromises(project.install(TARBALL, "typescript@npm:@typescript/typescript6@6.0.2", ...beside));
  },
);

test("the manual's set-up for typescript-eslint lints with types, and builds on 7", () => {
  const command = codeBlocks("docs/tools.md", "sh").find((block) => block.includes("typescript6"))!;
  const project = withScripts(
    { build: "tsc" },
    {
      "eslint.config.mjs": `import lint from "typescript-eslint";
        export default [...lint.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }];`,
    },
  ).install(TARBALL, "eslint@10", "typescript-eslint@8", ...command.trim().split(" ").slice(3));
  keepsBothPromises(project).write({
    "src/linted.ts": `import { collection, type HashSet, Keyed, keyedBy } from "keyed-by";
      @keyedBy("id") class User extends Keyed<"id"> { id = 1 }
      export const users: HashSet<User> = collection(new User());
      export const isEqual: boolean = new User().equals(users.first());`,
  });
  expect(project.run("npx", "tsc", "--version").output).toMatch(/^Version 7/);
  expect(project.run("npx", "eslint", "src/linted.ts")).toEqual(ok());
});

test("tsc -b --clean is left alone on 7", () => {
  const project = withScripts({ clean: "tsc -b --clean", build: "tsc -b" }).install(TARBALL, NATIVE);
  expect(keepsBothPromises(project).read("package.json")).toContain('"tsc -b --clean"');
});

test("tsc --noEmit in a workspace's package that has references", () => {
  const root = new Project({
    "package.json": { workspaces: ["a", "b"] },
    "a/package.json": { name: "a" },
    "a/tsconfig.json": config({ composite: true }),
    "a/src/index.ts": "export const a = 1;",
    "b/package.json": { name: "b", scripts: { check: "tsc --noEmit" } },
    "b/tsconfig.json": config({}, { references: [{ path: "../a" }] }),
    "b/src/main.ts": `export { a } from "../../a/src/index.js";\n${BARE_USERS}`,
  }).install(TARBALL, TYPESCRIPT);
  succeeds(root.tsc("-b", "a"));
  succeeds(root.run("env", "-C", "b", "npx", "keyed-by", "init", "--install"));
  succeeds(root.run("npm", "run", "check", "-w", "b"));
  succeeds(root.build("-p", "b", "--noEmit", "--alone"));
});

test("ts-jest on 5 with no esModuleInterop, and with a tsconfig of its own", () => {
  const project = withScripts(
    { build: "tsc", test: "jest" },
    {
      "tsconfig.json": config({ module: "CommonJS" }),
      "tsconfig.test.json": config({
        module: "CommonJS",
        types: ["jest", "node"],
        experimentalDecorators: true,
        rootDir: ".",
      }),
      "jest.config.json": { transform: { "^.+\\.tsx?$": ["ts-jest", { tsconfig: "tsconfig.test.json" }] } },
      "test/a.test.ts": `import * as assert from "assert";\nimport { summary } from "../src/main";
        class A { m(@((_: object, name: string, __: number) => assert(name === "m")) n: 1) {} }
        test("a", () => assert(/plain|Ann has 3/.test(summary) && A));`,
    },
  );
  keepsBothPromises(
    project.install(TARBALL, "typescript@5.9.3", "jest@30.5.2", "ts-jest@29.4.15", "@types/jest@30"),
  );
});

test.each<[string, string, object, string[]]>([
  [
    "webpack with plain ts-loader",
    "webpack",
    {
      "webpack.config.js": `module.exports = {
        mode: "development", target: "node", entry: "./src/main.ts",
        output: { path: __dirname + "/out", library: { type: "commonjs2" } },
        module: { rules: [{ test: /\\.ts$/, use: "ts-loader" }] },
      };`,
    },
    ["webpack@5.114.1", "webpack-cli@7", "ts-loader@9.6.2"],
  ],
  [
    "Rollup with @rollup/plugin-typescript",
    "rollup -c",
    {
      "rollup.config.mjs": `import typescript from "@rollup/plugin-typescript";
        export default [{ input: "src/main.ts", output: { dir: "out", format: "cjs" }, plugins: [typescript()] }];`,
    },
    ["rollup@4.71.1", "@rollup/plugin-typescript@12", "tslib@2"],
  ],
  [
    "a script that calls esbuild",
    "node build.mjs",
    {
      "build.mjs": `import * as esbuild from "esbuild";
        await esbuild.build({ entryPoints: ["src/main.ts"], outdir: "out", bundle: true, platform: "node" });`,
    },
    ["esbuild@0.28.2"],
  ],
  [
    "electron-vite",
    "ELECTRON_MAJOR_VER=39 electron-vite build",
    {
      "electron.vite.config.mjs": `export default {
        main: { build: { outDir: "out", lib: { entry: "src/main.ts", formats: ["cjs"] } } },
      };`,
    },
    ["electron-vite@5.0.0", "vite@7"],
  ],
  ["tsup with no config", "tsup src/main.ts -d out", {}, ["tsup@8"]],
])("%s", (_, build, files, tools) => {
  const project = withScripts({ build }, { "tsconfig.json": config({ module: "ESNext" }), ...files });
  keepsBothPromises(project.install(TARBALL, TYPESCRIPT, ...tools));
});

test("Yarn 1 on this Node, with 6", () => {
  const yarn = new Project().install("yarn@1.22.22");
  const project = new Project(
    {
      ...PLAIN,
      "tsconfig.json": config(),
      "package.json": {
        scripts: { build: "yarn tsc" },
        devDependencies: { typescript: "6.0.3", "keyed-by": `file:${TARBALL}` },
      },
    },
    yarn,
  );
  const run = (...args: string[]) =>
    project.run("env", `PATH=${yarn.installed(".bin")}:${process.env.PATH}`, ...args);
  project.write({ ".yarnrc": `cache-folder "${yarn.path("cache")}"` });
  succeeds(run("yarn", "install"));
  succeeds(run("yarn", "keyed-by", "init", "--install"));
  run("rm", "-r", "node_modules");
  succeeds(run("yarn", "install"));
  project.write({ "src/main.ts": BARE_USERS });
  succeeds(run("yarn", "build"));
  expect(project.node("-p", 'require("./out/main.js").summary')).toEqual(ok("Ann has 3"));
});
