// These tools run a file, or compile one with their own compiler.
import { join, resolve } from "node:path";
import { packagesOf } from "../../transformer/config/folders.js";
import { displayPath } from "../../transformer/config/user-error.js";
import { summarize } from "../../transformer/read/file-summary.js";
import { type Call, namesTypeScript } from "../calls.js";
import { configureEsbuildScript } from "./bundlers.js";
import {
  configNamed,
  filesIn,
  mentions,
  readsOnlyCompiled,
  type InitContext,
  type Tool,
  whereCalled,
} from "./tool.js";

const REGISTER = "keyed-by/register";
const RUN_WITH_NODE = `Run the file with "node --import ${REGISTER}" instead.`;
const BUILD_FIRST = 'Compile with "keyed-by build" first, and give it the output.';

/** A user's own script may compile with these packages. */
const COMPILERS =
  "typescript ts-morph ts-node tsx jiti vite rollup rolldown webpack tsup tsdown @rspack/core @swc/core @babel/core gulp-typescript".split(
    " ",
  );

const node: Tool = {
  name: "Node",
  commands: ["node", "nodemon"],
  skipsByCommand: true,
  isTested: true,
  configure(context, calls) {
    const { plan, pkg } = context;
    const isRegistered = ({ text }: Call): boolean => text.includes(REGISTER);
    const hasOwnConfig = (call: Call): boolean =>
      call.name === "nodemon" &&
      (/ts/.test(JSON.stringify(pkg.manifest.nodemonConfig) ?? "") ||
        filesIn(pkg.folder, /^nodemon\.json$/).some((path) => mentions(plan, path, /\bts[x-]?\b/)));
    const sources = calls.filter(
      (call) => namesTypeScript(call) || hasOwnConfig(call) || findsTests(context, call),
    );
    const bare = sources.filter((call) => !isRegistered(call));
    if (bare.length > 0)
      plan.addManualStep(
        `${whereCalled("Node", bare)} runs TypeScript with no plugin.`,
        `Use "node --import ${REGISTER}", in place of any other loader.`,
      );
    const programs = calls
      .flatMap(({ args, cwd }) =>
        args
          .filter((arg) => !arg.startsWith("-"))
          .flatMap((arg) => ["", ".js"].map((end) => resolve(cwd, arg + end))),
      )
      .filter(
        (path) => /\.[cm]?js$/.test(path) && plan.has(path) && !/^(dist|out|lib)\b/.test(pkg.relative(path)),
      );
    const configured = [...new Set(programs)].filter((path) => configureProgram(context, path));
    return sources.length + configured.length > 0 ? undefined : false;
  },
};

/** With no files named, Node's test runner looks for TypeScript too. */
function findsTests({ pkg }: InitContext, { args }: Call): boolean {
  return (
    args.includes("--test") &&
    args.every((arg) => arg.startsWith("-")) &&
    pkg.sources.some((path) => /[./_-]test[./_-]/.test(`/${pkg.relative(path)}`))
  );
}

/** Returns whether the script compiles anything. */
function configureProgram(context: InitContext, path: string): boolean {
  const { plan } = context;
  const packages =
    summarize(path, plan.read(path))?.imports.map((specifier) => packagesOf(specifier)[0]) ?? [];
  if (packages.includes("esbuild")) return (configureEsbuildScript(context, path), true);
  const name =
    packages.find((each) => COMPILERS.includes(each)) ??
    (mentions(plan, path, /["'`](npx )?tsc[ "'`]/) ? "tsc" : undefined);
  if (name && !mentions(plan, path, /keyed-by[/ ]|ts-patch|tspc/))
    plan.addManualStep(
      `${displayPath(path)} compiles with ${name}, by means that init cannot follow.`,
      'See "Bundlers" and "tspc" in keyed-by/docs/tools.md for what to give it.',
    );
  return name !== undefined;
}

const bun: Tool = {
  name: "Bun",
  commands: ["bun"],
  isTested: true,
  builds: true,
  configure({ plan, pkg }, calls) {
    const config = join(pkg.folder, "bunfig.toml");
    const preloads = plan.has(config)
      ? plan
          .read(config)
          .split(/^\[test\]/m)
          .map((part) => part.includes(REGISTER))
      : [];
    const bundles = calls.filter(({ args }) => args[0] === "build");
    const bare = calls.filter(
      ({ args }) => args[0] !== "build" && !args.includes(REGISTER) && !preloads[args[0] === "test" ? 1 : 0],
    );
    if (bundles.length > 0)
      plan.addManualStep(
        `${whereCalled("bun build", bundles)} takes no plugin.`,
        "Call Bun.build from a script, with keyedBy.bun() among its plugins.",
      );
    if (bare.length > 0)
      plan.addManualStep(
        `${whereCalled("Bun", bare)} runs TypeScript with no plugin.`,
        `In bunfig.toml, write preload = ["${REGISTER}"] at the top, and under [test].`,
      );
  },
};

const wrangler: Tool = {
  name: "wrangler",
  commands: ["wrangler"],
  isTested: true,
  files: /^wrangler\.(toml|jsonc?)$/,
  builds: true,
  configure({ plan, pkg }, calls) {
    const [path] = filesIn(pkg.folder, this.files!);
    if (
      pkg.uses("@cloudflare/vite-plugin") ||
      (path && !mentions(plan, path, /\bmain"?\s*[:=]\s*["'][^"']*\.[cm]?tsx?["']/))
    )
      return false;
    plan.addManualStep(
      `${whereCalled("wrangler", calls, path)} bundles with an esbuild that takes no plugin.`,
      'Write a build.worker.mjs that calls esbuild with keyedBy.esbuild(), as under "wrangler" in keyed-by/docs/tools.md.',
      `In ${path ? displayPath(path) : "its config"}, set "build": { "command": "node build.worker.mjs" }, and point "main" at the output.`,
    );
  },
};

const storybook: Tool = {
  name: "Storybook",
  commands: ["storybook", "start-storybook", "build-storybook"],
  configure({ pkg, plan }, calls) {
    if (
      pkg.find("vite.config") &&
      Object.keys(pkg.dependencies).some((name) => /^@storybook\/.*(vite|sveltekit)/.test(name))
    )
      return;
    plan.addManualStep(
      `${whereCalled("Storybook", calls)} has a bundler's config of its own.`,
      "Add keyed-by/unplugin in viteFinal or webpackFinal, in .storybook/main.",
    );
  },
};

/**
 * Describes a tool that takes no plugin. If `usesTypeScript` is false for every call, it only sees compiled
 * code and needs nothing.
 */
function toolWithoutPlugins(
  name: string,
  overrides: Partial<Tool>,
  step: string,
  usesTypeScript: (call: Call, context: InitContext) => boolean = () => true,
): Tool {
  return {
    name,
    commands: [name.toLowerCase()],
    skipsByCommand: true,
    ...overrides,
    configure(context, all) {
      const calls = all.filter((call) => usesTypeScript(call, context));
      if (all.length > 0 && calls.length === 0) return false;
      context.plan.addManualStep(`${whereCalled(name, calls)} compiles TypeScript with no plugin.`, step);
    },
  };
}

/**
 * Describes a test runner that can load keyed-by/register. Its settings may be in its flags, in package.json
 * or in a file.
 */
function testRunner(name: string, files: RegExp, step: string): Tool {
  return {
    name,
    commands: [name],
    isTested: name !== "tap",
    configure({ pkg, plan }, calls) {
      const shared = [
        JSON.stringify(pkg.manifest[name]) ?? "",
        ...filesIn(pkg.folder, files).map((path) => plan.read(path)),
      ].join(" ");
      const settingsOf = ({ text }: Call): string => `${text} ${shared}`;
      const sources = calls.filter(
        (call) =>
          name === "tap" ||
          settingsOf(call).includes(REGISTER) ||
          namesTypeScript({ ...call, args: [settingsOf(call)] }) ||
          /["']ts["']/.test(settingsOf(call)),
      );
      // mocha passes the flag on to Node without its value, unless the two are one word.
      const isConfigured = (call: Call): boolean =>
        settingsOf(call).includes(REGISTER) &&
        !(name === "mocha" && call.args.includes(REGISTER) && call.args.includes("--import"));
      const bare = sources.filter((call) => !isConfigured(call));
      if (bare.length > 0)
        plan.addManualStep(`${whereCalled(name, bare)} compiles TypeScript with no plugin.`, step);
      return sources.length > 0 ? undefined : false;
    },
  };
}

const IN_ITS_CONFIG = "Add keyed-by/unplugin or keyed-by/loader to the bundler's settings in its config.";

export const RUNNERS: readonly Tool[] = [
  node,
  bun,
  wrangler,
  storybook,
  toolWithoutPlugins("tsx", { commands: ["tsx", "esno", "jiti"], isTested: true }, RUN_WITH_NODE),
  toolWithoutPlugins(
    "ts-node",
    { commands: ["ts-node", "ts-node-esm", "ts-node-dev", "tsnd", "ts-mocha"], isTested: true },
    RUN_WITH_NODE,
  ),
  toolWithoutPlugins("Deno", { builds: true }, BUILD_FIRST),
  toolWithoutPlugins(
    "esbuild",
    { builds: true, isTested: true },
    `Call its API from a script, with keyedBy.esbuild() among the plugins, and keyedBy from "keyed-by/unplugin".`,
    (call, context) => !readsOnlyCompiled(context, call) && !call.args.every((arg) => /^-|\.css$/.test(arg)),
  ),
  toolWithoutPlugins("swc", { builds: true }, BUILD_FIRST),
  toolWithoutPlugins("Babel", { builds: true }, BUILD_FIRST, namesTypeScript),
  toolWithoutPlugins("Parcel", { builds: true }, BUILD_FIRST),
  toolWithoutPlugins(
    "tsgo",
    { builds: true },
    'Install typescript@7, and run "keyed-by build" in its place.',
  ),
  toolWithoutPlugins(
    "tsc-watch",
    { builds: true },
    "Pass it --compiler ts-patch/compiler/tsc.",
    ({ args }) => !args.join().includes("ts-patch"),
  ),
  toolWithoutPlugins(
    "react-scripts",
    { builds: true },
    "It has no config, so use the static helpers in place of collection!.",
  ),
  toolWithoutPlugins(
    "Rsbuild",
    { builds: true },
    'Add keyedBy.rspack() to "tools.rspack.plugins" in its config.',
  ),
  toolWithoutPlugins("Gatsby", { builds: true }, IN_ITS_CONFIG),
  toolWithoutPlugins(
    "Cypress",
    { files: configNamed("cypress") },
    "Keep collection! out of what its specs import.",
  ),
  toolWithoutPlugins(
    "Playwright",
    { files: configNamed("playwright") },
    "Keep collection! out of what its specs import.",
    ({ args }) => args[0] === "test",
  ),
  testRunner("mocha", /^\.mocharc/, `Pass it --import=${REGISTER}, in place of any other loader.`),
  testRunner(
    "ava",
    /^ava\.config/,
    `Put --import=${REGISTER} in its nodeArguments, in place of any other loader.`,
  ),
  testRunner("jasmine", /^jasmine\.json$/, `Run it with NODE_OPTIONS="--import ${REGISTER}".`),
  testRunner(
    "tap",
    /^\.taprc$/,
    `Pass it --node-arg=--import=${REGISTER}, and remove its own TypeScript plugin.`,
  ),
];
