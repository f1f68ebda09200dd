import { readFileSync } from "node:fs";
import { parse } from "jsonc-parser";
import { filesOf } from "../support/generated-projects";
import { setUp } from "../support/manual";
import { CLI, ok, PLUGIN, Project, SOURCE_PLUGIN, withCompiler } from "../support/project";

const ENTRIES = [{ ...PLUGIN, strictKeys: "all", strictEquality: "all" }, { name: "keyed-by/editor" }];
const COMMENTED = `{
\t// Kept.
\t"compilerOptions": {
\t\t"strict": true, /* "plugins": [] */
\t\t"outDir": "out", // Kept too.
\t},
}
`;

let command: string;
beforeAll(() => void (command = withCompiler().installed(CLI)));

const init = (project: Project, ...args: string[]) => project.run(command, "init", ...args);
const pluginsOf = (project: Project, name = "tsconfig.json") =>
  parse(project.read(name)).compilerOptions.plugins;
const having = (name: string, version: string) => ({ [`node_modules/${name}/package.json`]: { version } });

test("it adds what the manual shows, says so, and changes nothing the second time", () => {
  const project = new Project({
    "tsconfig.json": COMMENTED,
    ...having("typescript", "6.0.3"),
    ...having("ts-patch", "4.0.1"),
  });
  expect(init(project)).toEqual(
    ok(expect.stringMatching(/^Added .* tsconfig.json:\n.*transformer.*\n.*editor/)),
  );
  expect(pluginsOf(project)).toEqual(parse(setUp("tsconfig.json")["tsconfig.json"]).compilerOptions.plugins);
  const once = project.read("tsconfig.json");
  expect(init(project)).toEqual(ok(expect.stringContaining("already set up")));
  expect(project.read("tsconfig.json")).toBe(once);
});

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["a byte-order mark and CRLF", (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["a legacy code page", (text) => Buffer.from(text.replace("Kept", "Képt"), "latin1")],
])("it keeps comments, trailing commas, indentation and %s", (_, save) => {
  const project = new Project({ "tsconfig.json": save(COMMENTED) });
  init(project);
  const added = `\t\t"plugins": [
\t\t\t{ "transform": "keyed-by/transformer", "transformProgram": true, "strictKeys": "all", "strictEquality": "all" },
\t\t\t{ "name": "keyed-by/editor" }
\t\t],\n`;
  expect(readFileSync(project.path("tsconfig.json"))).toEqual(
    save(COMMENTED.replace("\t},", `${added}\t},`)),
  );
});

test.each([
  ["", []],
  ["// Only a comment", []],
  ["{}", []],
  ['{ "compilerOptions": null }', []],
  ['{ "include": ["src"] // Last.\n}', []],
  ['{"compilerOptions":{"plugins":[]}}', []],
  ['{"compilerOptions":{"plugins":[{"name":"other"},]}}', [{ name: "other" }]],
])("it sets up %j", (text, others) => {
  const project = new Project({ "tsconfig.json": text });
  expect(init(project).status).toBe(0);
  const errors = [];
  const { plugins } = parse(project.read("tsconfig.json"), errors, {
    allowTrailingComma: true,
  }).compilerOptions;
  expect([plugins, errors]).toEqual([[...others, ...ENTRIES], []]);
});

test("it repeats inherited plugins, and leaves their file alone", () => {
  const project = new Project({
    "tsconfig.json": { extends: ["shared/base.json", "./strict"] },
    "strict.json": { compilerOptions: { strict: true } },
    "node_modules/shared/base.json": { compilerOptions: { plugins: [{ name: "other" }] } },
  });
  init(project);
  expect(pluginsOf(project)).toEqual([{ name: "other" }, ...ENTRIES]);
  expect(pluginsOf(project, "node_modules/shared/base.json")).toEqual([{ name: "other" }]);
});

test("it sets up the projects that a tsconfig.json only refers to", () => {
  const project = new Project({
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }, { path: "lib" }] },
    "tsconfig.app.json": {},
    "lib/tsconfig.json": {},
  });
  init(project);
  expect([pluginsOf(project, "tsconfig.app.json"), pluginsOf(project, "lib/tsconfig.json")]).toEqual([
    ENTRIES,
    ENTRIES,
  ]);
});

test.each([
  [{}, "npm install -D typescript@6 ts-patch@4"],
  [{ "pnpm-lock.yaml": "", ...having("typescript", "5.9.3") }, "pnpm add -D ts-patch@3"],
  [
    { "yarn.lock": "", ...having("typescript", "6.0.3"), ...having("ts-patch", "3.3.0") },
    "yarn add -D ts-patch@4",
  ],
  [
    { "package.json": { packageManager: "bun@1.5.0", devDependencies: { typescript: "^6" } } },
    "bun add -D ts-patch@4",
  ],
  [having("typescript", "7.0.2"), "npm install -D typescript@~7.1.2"],
  [having("typescript", "7.1.2"), undefined],
  [{ "pnpm-workspace.yaml": "packages: [apps/*]" }, "pnpm add -D -w typescript@6 ts-patch@4"],
  [{ ...having("typescript", "6.0.3"), ...having("ts-patch", "4.0.1") }, undefined],
])("with %j it asks for %s", (files, install) => {
  const { output } = init(new Project({ "tsconfig.json": {}, ...files }));
  expect(/(?<=--install:\n {2}).*/.exec(output)?.[0]).toBe(install);
});

test("it says when the editor needs another step", () => {
  const says = (version: string) =>
    init(new Project({ "tsconfig.json": {}, ...having("typescript", version) })).output;
  expect(["5.4.5", "5.5.4"].map((version) => says(version).includes("one more step"))).toEqual([true, false]);
});

test("TypeScript 4 gets the form for ttypescript", () => {
  const project = new Project({ "tsconfig.json": {}, ...having("typescript", "4.9.5") });
  expect(init(project).output).toContain("npm install -D ttypescript@1.5.15");
  expect(pluginsOf(project)).toEqual([{ ...SOURCE_PLUGIN, strictKeys: "all", strictEquality: "all" }]);
});

test.each([
  ['{\n  "compilerOptions": {\n    "strict": true\n    "outDir": "out"', "tsconfig.json:4:5: comma expected"],
  ["[]", "an object is expected"],
  ['{ "compilerOptions": { "plugins": {} } }', '"plugins" must be an array'],
  ['{ "extends": "./missing" }', '"./missing", which cannot be found'],
  ['{ "extends": "./tsconfig.json" }', "extends itself"],
])("it refuses %j in one line, and leaves it as it was", (text, cause) => {
  const project = new Project({ "tsconfig.json": text });
  const { status, output } = init(project);
  expect([status, output.split("\n"), project.read("tsconfig.json")]).toEqual([
    1,
    [expect.stringContaining(cause)],
    text,
  ]);
});

test("it has --project, --dry-run and --help, and refuses the rest", () => {
  const project = new Project({ "app/tsconfig.json": "{}" });
  expect(init(project, "-p", "src")).toEqual({
    status: 1,
    output: expect.stringContaining("There is no src"),
  });
  expect(init(project, "--project", "app", "--dry-run")).toEqual(ok(expect.stringContaining("Would add")));
  expect(project.read("app/tsconfig.json")).toBe("{}");
  init(project, "-p", "app/tsconfig.json");
  expect(pluginsOf(project, "app/tsconfig.json")).toEqual(ENTRIES);
  expect(init(project, "--help")).toEqual(ok(expect.stringContaining("--dry-run")));
  for (const args of [["init", "--force"], ["init", "--watch"], ["start"], []]) {
    expect(project.run(command, ...args)).toEqual({ status: 1, output: expect.stringContaining("--help") });
  }
});

const using = (...names: string[]) => ({
  "tsconfig.json": {},
  "package.json": { devDependencies: Object.fromEntries(names.map((name) => [name, "16"])) },
});
const IMPORT = 'import keyedBy from "keyed-by/unplugin";';

test.each([
  [
    "vite.config.ts",
    "import a from 'a' // Kept.\r\n\r\nexport default defineConfig({\r\n\tplugins: [\r\n\t\ta(),\r\n\t],\r\n})\r\n",
    "import a from 'a' // Kept.\r\nimport keyedBy from 'keyed-by/unplugin'\r\n\r\nexport default defineConfig({\r\n\tplugins: [\r\n\t\tkeyedBy.vite(),\r\n\t\ta(),\r\n\t],\r\n})\r\n",
  ],
  [
    "vitest.config.mts",
    "export default defineConfig(({ mode }) => ({ mode }));",
    `${IMPORT}\n\nexport default defineConfig(({ mode }) => ({ plugins: [keyedBy.vite()], mode }));`,
  ],
  [
    "rollup.config.mjs",
    "const plugins = [];\nconst config = { plugins } satisfies object;\nexport default config;",
    `${IMPORT}\n\nconst plugins = [keyedBy.rollup()];\nconst config = { plugins } satisfies object;\nexport default config;`,
  ],
  [
    "webpack.config.cjs",
    '"use strict";\nmodule.exports = {\n  // Kept.\n};',
    '"use strict";\nconst keyedBy = require("keyed-by/unplugin");\nmodule.exports = {\n  plugins: [keyedBy.webpack()],\n  // Kept.\n};',
  ],
  [
    "next.config.mjs",
    "export default {};",
    'export default { turbopack: { rules: { "*.{ts,tsx}": { condition: { not: "foreign" }, loaders: ["keyed-by/loader"] } } } };',
  ],
  [
    "electron.vite.config.ts",
    "export default { renderer: { input: { main: 1 } } };",
    `${IMPORT}\n\nexport default { renderer: { plugins: [keyedBy.vite()], input: { main: 1 } } };`,
  ],
  [
    "jest.config.js",
    'module.exports = { transform: { x: "y" } };',
    String.raw`module.exports = { transform: { "\\.[cm]?tsx?$": "keyed-by/jest", x: "y" } };`,
  ],
])("it edits %s in the file's own style, once", (name, before, after) => {
  const project = new Project({ ...using(name.split(".")[0]), [name]: before });
  expect([init(project, "--dry-run"), project.read(name)]).toEqual([
    ok(expect.stringContaining(`Would add to ${name}`)),
    before,
  ]);
  for (let run = 0; run < 2; run++) expect([init(project).status, project.read(name)]).toEqual([0, after]);
});

test.each([
  "export default makeConfig();",
  "export default { plugins: others() };",
  "export default { ...base };",
  "export default () => { if (a) return {}; return {}; };",
  "export default {",
])("it leaves %j alone, shows the lines to add, and does not succeed", (text) => {
  const project = new Project({ ...using("vite"), "vite.config.js": text });
  const { status, output } = init(project);
  expect([status, project.read("vite.config.js")]).toEqual([1, text]);
  expect(output).toMatch(/left alone.*\n {2}import keyedBy.*\n {2}plugins: \[keyedBy.vite\(\)\]/);
});

test.each([
  ["7.1.2", "tsc -b && vite build", "keyed-by build && vite build"],
  ["7.1.2", "rimraf out; npx tsc -p lib --noEmit", "rimraf out; keyed-by build -p lib --noEmit"],
  ["7.1.2", "vue-tsc && tsc-alias && tsc --outDir out", "vue-tsc && tsc-alias && tsc --outDir out"],
  ["6.0.3", "tsc --outDir out && node out", "tspc --outDir out && node out"],
])("on %s the script %j becomes %j", (version, build, edited) => {
  const project = new Project({
    "tsconfig.json": {},
    "package.json": { scripts: { build } },
    ...having("typescript", version),
  });
  expect([init(project).status, JSON.parse(project.read("package.json")).scripts]).toEqual([
    +(build === edited),
    { build: edited },
  ]);
});

test("it sets up jest in package.json, and in a config that a script names", () => {
  const project = new Project({
    "tsconfig.json": {},
    "package.json": { devDependencies: { jest: "30" }, scripts: { e2e: "jest --config test/e2e.json" } },
    "test/e2e.json": { transform: { "\\.ts$": "ts-jest" } },
  });
  for (let run = 0; run < 2; run++) expect(init(project).status).toBe(0);
  const transformsOf = ({ transform }) => Object.values(transform);
  expect(transformsOf(JSON.parse(project.read("package.json")).jest)).toEqual([
    "keyed-by/jest",
    "babel-jest",
  ]);
  expect(transformsOf(JSON.parse(project.read("test/e2e.json")))).toEqual([
    ["keyed-by/jest", { passOn: true }],
    "ts-jest",
  ]);
});

const scripted = (scripts: object, files = {}) =>
  new Project({
    "tsconfig.json": {},
    "package.json": { scripts },
    ...having("typescript", "6.0.3"),
    ...files,
  });

test.each([
  ["pnpm tsc && yarn tsc -w", "pnpm tspc && yarn tspc -w"],
  ["pnpm exec tsc; npm exec -- tsc", "pnpm exec tspc; npm exec -- tspc"],
  ['concurrently -k "tsc -w" "npm:other"', 'concurrently -k "tspc -w" "npm:other"'],
  ["nodemon -e ts --exec 'tsc && node out/a.js'", "nodemon -e ts --exec 'tspc && node out/a.js'"],
  ["node node_modules/typescript/bin/tsc -p .", "tspc -p ."],
  ["dotenv -e .env -- tsc | tee log", "dotenv -e .env -- tspc | tee log"],
  ["cd lib && tsc", "cd lib && tspc"],
  ["(cd lib && tsc) && tsc -p tsconfig.json", "(cd lib && tspc) && tspc -p tsconfig.json"],
  ["node node_modules/typescript/lib/tsc.js -p lib", "tspc -p lib"],
  ["(if exist dist rmdir /s /q dist) && tsc", "(if exist dist rmdir /s /q dist) && tspc"],
  ["echo tsc && tsc --version && tsc", "echo tsc && tsc --version && tspc"],
])("it sees through %j", (build, edited) => {
  const project = scripted({ build }, { "lib/tsconfig.json": {} });
  expect([init(project).status, JSON.parse(project.read("package.json")).scripts.build]).toEqual([0, edited]);
  expect(pluginsOf(project, build.includes("lib") ? "lib/tsconfig.json" : "tsconfig.json")).toEqual(ENTRIES);
});

test.each([
  ["frobnicate", /does not know frobnicate, in the script "build"/],
  ["tsc src/a.ts", /reads no tsconfig.json/],
  ["./build.sh", /tsc, in the script "build", skips the plugin/],
  ["node compile.js", /compile.js compiles with typescript/],
  ["node --import tsx src/a.ts", /keyed-by\/register/],
  ["mocha -r ts-node/register", /mocha.*no plugin/],
  ["esbuild ./src/a.js --bundle", /keyedBy.esbuild\(\)/],
  ["node .\\compile.js", /compile.js compiles with typescript/],
  ["mocha --import keyed-by/register src/a.ts", /--import=keyed-by\/register/],
  ["parcel build", /untried/],
  ["esbuild src/a.ts", /keyedBy.esbuild\(\)/],
  ["frobnicate src -o dist/a.js", /does not know frobnicate/],
  ["cdk synth", /cdk.json/],
  ["bun test", /bunfig.toml/],
  ["pnpm -r build", /in each package/],
  ["npm run build --ws", /in each package/],
  ["npm run build -ws=true", /in each package/],
  ["bash <(curl https://example.com/get.sh)", /--skip bash$/m],
  ['sh -c "$(curl https://example.com/get.sh)"', /--skip sh$/m],
  ["tsc 'unclosed", /not valid in a shell/],
])("it names what it cannot wire in %j, leaves the script, and exits with 1", (build, says) => {
  const project = scripted(
    { build },
    {
      "build.sh": "set -e\ntsc",
      "compile.js": 'require("typescript");',
      "cdk.json": { app: "npx tsx a.ts" },
    },
  );
  const { status, output } = init(project);
  expect([status, JSON.parse(project.read("package.json")).scripts]).toEqual([1, { build }]);
  expect(output).toMatch(says);
  expect(output).toContain("collection! throws");
  const flags = output.match(/--skip \S+$/gm)!.flatMap((flag) => flag.split(" "));
  for (const args of [flags, []])
    expect(init(project, ...args)).toEqual(ok(expect.stringContaining(`Skipped: ${flags[1]}`)));
});

const WORKFLOW = ".github/workflows/ci.yml";

test.each([
  ["Makefile", "out: src\n\t@npx tsc -p . \\\n\t  --pretty\n", /tsc, in Makefile, skips the plugin/],
  ["Dockerfile", "FROM node\r\nRUN --mount=type=cache npm ci && npx tsc\r\n", /tsc, in Dockerfile, skips/],
  ["Dockerfile", 'CMD ["npx", "tsx", "src/a.ts"]', /tsx, in Dockerfile, compiles/],
  ["Procfile", "web: node src/a.ts", /Node, in Procfile, runs TypeScript/],
  [WORKFLOW, "steps:\n  - run: npx tsc --noEmit", /tsc, in .github.workflows.ci.yml, skips/],
  [WORKFLOW, "steps:\n  - run: |\n      npm ci\n      npx ts-node a.ts", /ts-node, in .github/],
  [".gitlab-ci.yml", "build:\n  script:\n    - yarn tsc", /tsc, in .gitlab-ci.yml, skips/],
  ["cdk.json", { app: "npx tsx a.ts" }, /CDK, in cdk.json/],
  ["Pulumi.yaml", "runtime: nodejs", /Pulumi, in Pulumi.yaml/],
  ["serverless.yml", "service: a", /Serverless, in serverless.yml/],
  ["template.yaml", "BuildMethod: esbuild\nEntryPoints: [app.ts]", /SAM, in template.yaml/],
  ["sst.config.ts", "", /SST, in sst.config.ts/],
  ["project.json", { targets: { build: { executor: "@nx/js:tsc" } } }, /Nx, in project.json/],
  ["vercel.json", {}, /Vercel, in vercel.json/],
  ["netlify/functions/a.ts", "", /Netlify/],
  ["frobnicate.config.ts", "", /does not know frobnicate, in frobnicate.config.ts/],
])("it finds what no script calls, in %s: %j", (name, text, says) => {
  const project = scripted({}, { [name]: text, "api/a.ts": "", "node_modules/.bin/frobnicate": "" });
  const before = project.read(name);
  const { status, output } = init(project);
  expect([status, output, project.read(name)]).toEqual([1, expect.stringMatching(says), before]);
});

test.each([
  ["Makefile", "tsc: src\n\tnpx tspc\n\tunheard-of $(OUT)\n\tif true; then"],
  ["Dockerfile", '# RUN npx tsc\nRUN npm run build\nCMD ["node", "out/a.js"]'],
  ["Dockerfile.d/notes", "RUN npx tsc"],
  ["Procfile", "web: node --import keyed-by/register src/a.ts"],
  [WORKFLOW, "name: tsc\nneeds:\n  - tsc\nsteps:\n  - name: tsc -b\n    run: yarn build"],
  ["Pulumi.yaml", "runtime:\n  name: nodejs\n  options:\n    typescript: false"],
  ["serverless.yml", "build:\n  esbuild: false"],
  ["template.yaml", "other: a.ts"],
  ["vercel.json", {}],
  ["app.config.ts", ""],
  ["tailwind.config.js", ""],
  ["electron.vite.config.ts", "export default { main: {} };"],
])("it leaves the user nothing to do for %s: %j", (name, text) => {
  const installed = { "node_modules/.bin/electron": "", "node_modules/.bin/tailwind": "" };
  expect(init(scripted({ build: "tsc" }, { [name]: text, ...installed }))).toEqual(
    ok(expect.stringContaining("Configured: tsc")),
  );
});

test("it accounts for what needs nothing", () => {
  const project = scripted({
    build: "rimraf out && tsc",
    start: "node out/a.js",
    test: "mocha out",
    docs: "unheard-of",
    serve: "other start dist/app.js",
  });
  expect(init(project)).toEqual(
    ok(
      expect.stringMatching(
        /Configured: tsc.\nNo set-up needed: Node, mocha, rimraf.\n.*unheard-of.*\n.*other/,
      ),
    ),
  );
});

test("a subshell's cd ends with it", () => {
  const configs = { "worker/tsconfig.build.json": {}, "tsconfig.build.json": {} };
  const project = scripted(
    { build: "(cd worker && tsc -p tsconfig.build.json) && tsc -p tsconfig.build.json" },
    configs,
  );
  expect(init(project).status).toBe(0);
  for (const name of Object.keys(configs)) expect(pluginsOf(project, name)).toEqual(ENTRIES);
});

test.each([
  ["jiti a.ts", "tsx a.ts"],
  ["tsx a.ts", "jiti a.ts"],
  ["ts-node-dev a.ts", "ts-node a.ts"],
  ["nodemon a.ts", "node a.ts"],
])("to skip %j does not hide %j", (skipped, other) => {
  const [name, otherName] = [skipped, other].map((script) => script.split(" ")[0]);
  const project = scripted({ build: "tsc", skipped, other });
  expect(init(project, "--skip", name)).toEqual({
    status: 1,
    output: expect.stringContaining(`--skip ${otherName}\n`),
  });
  expect(init(project, "--skip", name, "--skip", otherName).status).toBe(0);
});

test("--skip is given more than once, is kept, and takes no name that means nothing", () => {
  const project = scripted({ build: "tsc && clean-publish && other" });
  const before = filesOf(project);
  expect([init(project, "--skip", "clean"), filesOf(project)]).toEqual([
    { status: 1, output: expect.stringContaining('nothing of "clean"') },
    before,
  ]);
  expect(init(project, "--skip", "clean-publish", "--skip", "other")).toEqual(
    ok(expect.stringMatching(/Configured: tsc.\nSkipped: clean-publish, other./)),
  );
  expect(JSON.parse(project.read("package.json"))["keyed-by"]).toEqual({ skip: ["clean-publish", "other"] });
});

test.each([
  ["./run.sh", { "run.sh": 'cd "$(dirname "$0")"\nname=$(basename "$PWD")' }],
  ["rollup dist/index.js -f cjs -o dist/index.cjs", {}],
  ["rollup -c", { "rollup.config.mjs": 'export default { input: "dist/index.js" };' }],
  ["esbuild dist/index.js --minify --outfile=dist/index.min.js", {}],
])("%j needs nothing", (after, files) => {
  const project = scripted({ build: `tsc && ${after}` }, files);
  expect(init(project)).toEqual(ok(expect.stringContaining("Configured: tsc.\n")));
});

test("it says each thing once, under the right heading", () => {
  const workflows = Array.from({ length: 10 }, (_, n) => [
    `.github/workflows/${n}.yml`,
    "steps:\n  - run: npx tsc",
  ]);
  const project = scripted(
    { types: "tsd", test: "ava" },
    {
      ...Object.fromEntries(workflows),
      "ava.config.js": 'export default { nodeArguments: ["--import=keyed-by/register"] };',
    },
  );
  const { output } = init(project);
  expect([output.match(/skips the plugin/g)!.length, output.match(/tsd/g)!.length]).toEqual([1, 1]);
  expect(output).toMatch(/^Configured: ava.$/m);
});

test("a failed install leaves the project as it was", () => {
  const project = scripted(
    { build: "tsc", test: "vitest" },
    { "bin/npm": "#!/bin/sh\necho {} | tee package.json package-lock.json; exit 1" },
  );
  project.run("chmod", "+x", "bin/npm");
  const before = filesOf(project);
  const result = project.run(
    "env",
    `PATH=${project.path("bin")}:${process.env.PATH}`,
    command,
    "init",
    "--install",
  );
  expect([result, filesOf(project)]).toEqual([
    { status: 1, output: expect.stringContaining("as they were") },
    before,
  ]);
});

test.each([
  [{ "package.json": '{ "scripts": {}, }' }, "package.json is not valid JSON"],
  [{ "package.json": "{ // A comment.\n}" }, "package.json is not valid JSON"],
  [having("typescript", "4.8.4"), "The collections need no init"],
])("with %j it changes nothing", (files, cause) => {
  const project = new Project({ "tsconfig.json": {}, ...files });
  const before = filesOf(project);
  expect([init(project), filesOf(project)]).toEqual([
    { status: 1, output: expect.stringContaining(cause) },
    before,
  ]);
});

test("it leaves strictKeys off where it could fail code that builds today", () => {
  const project = scripted({ build: "tsc" }, { "src/a.ts": 'import { HashSet } from "keyed-by";' });
  expect([init(project).output, pluginsOf(project)[0]]).toEqual([
    expect.stringContaining("was left off"),
    PLUGIN,
  ]);
});

test('it says what "helpers": "used" leaves out of sources that use keyed-by, and adds it to no existing entry', () => {
  const files = {
    "package.json": { private: true, devDependencies: { vite: "8" } },
    "src/a.ts": 'import "keyed-by";',
  };
  const project = scripted({}, files);
  expect([init(project).output, pluginsOf(project)[0].helpers]).toEqual([
    expect.stringContaining("by a computed name"),
    "used",
  ]);
  const configured = scripted({}, { ...files, "tsconfig.json": { compilerOptions: { plugins: [PLUGIN] } } });
  init(configured);
  expect(pluginsOf(configured)[0]).toEqual(PLUGIN);
});

test.each<[object, object, string | undefined]>([
  [{ private: true, devDependencies: { vite: "8" } }, {}, "used"],
  [{ name: "app", main: "index.js", devDependencies: { vite: "8" } }, { "index.html": "" }, "used"],
  [{ name: "library", devDependencies: { vite: "8" } }, {}, undefined],
  [
    { private: true, exports: "./dist/index.js", devDependencies: { vite: "8" } },
    { "index.html": "" },
    undefined,
  ],
  [{ private: true }, {}, undefined],
])("for %j beside %j, helpers is %s", (manifest, files, helpers) => {
  const project = scripted({}, { "package.json": manifest, ...files });
  init(project);
  expect(pluginsOf(project)[0].helpers).toBe(helpers);
});
