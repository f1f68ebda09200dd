// What runs a file, or compiles one by means of its own.
import { join, resolve } from "node:path";
import { packagesOf } from "../../transformer/config/folders.js";
import { displayPath } from "../../transformer/config/user-error.js";
import { summarize } from "../../transformer/read/file-summary.js";
import { type Call, namesTypeScript } from "../calls.js";
import { wireEsbuildScript } from "./bundlers.js";
import {
  configNamed,
  filesIn,
  mentions,
  readsOnlyCompiled,
  type Site,
  type Tool,
  whereCalled,
} from "./tool.js";

const REGISTER = "keyed-by/register";
const RUN_WITH_NODE = `Run the file with "node --import ${REGISTER}" instead.`;
const BUILD_FIRST = 'Compile with "keyed-by build" first, and give it the output.';

/** What a program of the user's own may use to compile. */
const COMPILERS =
  "typescript ts-morph ts-node tsx jiti vite rollup rolldown webpack tsup tsdown @rspack/core @swc/core @babel/core gulp-typescript".split(
    " ",
  );

const node: Tool = {
  name: "Node",
  commands: ["node", "nodemon"],
  goesByCommand: true,
  isTried: true,
  wire(site, calls) {
    const { plan, own } = site;
    const isRegistered = ({ text }: Call): boolean => text.includes(REGISTER);
    const hasOwnConfig = (call: Call): boolean =>
      call.name === "nodemon" &&
      (/ts/.test(JSON.stringify(own.manifest.nodemonConfig) ?? "") ||
        filesIn(own.folder, /^nodemon\.json$/).some((path) => mentions(plan, path, /\bts[x-]?\b/)));
    const sources = calls.filter(
      (call) => namesTypeScript(call) || hasOwnConfig(call) || findsTests(site, call),
    );
    const bare = sources.filter((call) => !isRegistered(call));
    if (bare.length > 0)
      plan.cannot(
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
        (path) => /\.[cm]?js$/.test(path) && plan.has(path) && !/^(dist|out|lib)\b/.test(own.relative(path)),
      );
    const wired = [...new Set(programs)].filter((path) => wireProgram(site, path));
    return sources.length + wired.length > 0 ? undefined : false;
  },
};

/** With no files named, Node's test runner looks for TypeScript too. */
function findsTests({ own }: Site, { args }: Call): boolean {
  return (
    args.includes("--test") &&
    args.every((arg) => arg.startsWith("-")) &&
    own.sources.some((path) => /[./_-]test[./_-]/.test(`/${own.relative(path)}`))
  );
}

/** Returns whether it compiles anything. */
function wireProgram(site: Site, path: string): boolean {
  const { plan } = site;
  const packages =
    summarize(path, plan.read(path))?.imports.map((specifier) => packagesOf(specifier)[0]) ?? [];
  if (packages.includes("esbuild")) return (wireEsbuildScript(site, path), true);
  const name =
    packages.find((each) => COMPILERS.includes(each)) ??
    (mentions(plan, path, /["'`](npx )?tsc[ "'`]/) ? "tsc" : undefined);
  if (name && !mentions(plan, path, /keyed-by[/ ]|ts-patch|tspc/))
    plan.cannot(
      `${displayPath(path)} compiles with ${name}, by means that init cannot follow.`,
      'See "Bundlers" and "tspc" in keyed-by/docs/tools.md for what to give it.',
    );
  return name !== undefined;
}

const bun: Tool = {
  name: "Bun",
  commands: ["bun"],
  isTried: true,
  builds: true,
  wire({ plan, own }, calls) {
    const config = join(own.folder, "bunfig.toml");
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
      plan.cannot(
        `${whereCalled("bun build", bundles)} takes no plugin.`,
        "Call Bun.build from a script, with keyedBy.bun() among its plugins.",
      );
    if (bare.length > 0)
      plan.cannot(
        `${whereCalled("Bun", bare)} runs TypeScript with no plugin.`,
        `In bunfig.toml, write preload = ["${REGISTER}"] at the top, and under [test].`,
      );
  },
};

const wrangler: Tool = {
  name: "wrangler",
  commands: ["wrangler"],
  isTried: true,
  files: /^wrangler\.(toml|jsonc?)$/,
  builds: true,
  wire({ plan, own }, calls) {
    const [path] = filesIn(own.folder, this.files!);
    if (
      own.uses("@cloudflare/vite-plugin") ||
      (path && !mentions(plan, path, /\bmain"?\s*[:=]\s*["'][^"']*\.[cm]?tsx?["']/))
    )
      return false;
    plan.cannot(
      `${whereCalled("wrangler", calls, path)} bundles with an esbuild that takes no plugin.`,
      'Write a build.worker.mjs that calls esbuild with keyedBy.esbuild(), as under "wrangler" in keyed-by/docs/tools.md.',
      `In ${path ? displayPath(path) : "its config"}, set "build": { "command": "node build.worker.mjs" }, and point "main" at the output.`,
    );
  },
};

const storybook: Tool = {
  name: "Storybook",
  commands: ["storybook", "start-storybook", "build-storybook"],
  wire({ own, plan }, calls) {
    if (
      own.find("vite.config") &&
      Object.keys(own.dependencies).some((name) => /^@storybook\/.*(vite|sveltekit)/.test(name))
    )
      return;
    plan.cannot(
      `${whereCalled("Storybook", calls)} has a bundler's config of its own.`,
      "Add keyed-by/unplugin in viteFinal or webpackFinal, in .storybook/main.",
    );
  },
};

/** One that takes no plugin. If `usesTypeScript` says no of every call, it only sees what has been compiled. */
function closed(
  name: string,
  marks: Partial<Tool>,
  step: string,
  usesTypeScript: (call: Call, site: Site) => boolean = () => true,
): Tool {
  return {
    name,
    commands: [name.toLowerCase()],
    goesByCommand: true,
    ...marks,
    wire(site, all) {
      const calls = all.filter((call) => usesTypeScript(call, site));
      if (all.length > 0 && calls.length === 0) return false;
      site.plan.cannot(`${whereCalled(name, calls)} compiles TypeScript with no plugin.`, step);
    },
  };
}

/** A test runner that can load ours. Its settings may be in its flags, in package.json or in a file. */
function testRunner(name: string, files: RegExp, step: string): Tool {
  return {
    name,
    commands: [name],
    isTried: name !== "tap",
    wire({ own, plan }, calls) {
      const shared = [
        JSON.stringify(own.manifest[name]) ?? "",
        ...filesIn(own.folder, files).map((path) => plan.read(path)),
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
      const isWired = (call: Call): boolean =>
        settingsOf(call).includes(REGISTER) &&
        !(name === "mocha" && call.args.includes(REGISTER) && call.args.includes("--import"));
      const bare = sources.filter((call) => !isWired(call));
      if (bare.length > 0)
        plan.cannot(`${whereCalled(name, bare)} compiles TypeScript with no plugin.`, step);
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
  closed("tsx", { commands: ["tsx", "esno", "jiti"], isTried: true }, RUN_WITH_NODE),
  closed(
    "ts-node",
    { commands: ["ts-node", "ts-node-esm", "ts-node-dev", "tsnd", "ts-mocha"], isTried: true },
    RUN_WITH_NODE,
  ),
  closed("Deno", { builds: true }, BUILD_FIRST),
  closed(
    "esbuild",
    { builds: true, isTried: true },
    `Call its API from a script, with keyedBy.esbuild() among the plugins, and keyedBy from "keyed-by/unplugin".`,
    (call, site) => !readsOnlyCompiled(site, call) && !call.args.every((arg) => /^-|\.css$/.test(arg)),
  ),
  closed("swc", { builds: true }, BUILD_FIRST),
  closed("Babel", { builds: true }, BUILD_FIRST, namesTypeScript),
  closed("Parcel", { builds: true }, BUILD_FIRST),
  closed("tsgo", { builds: true }, 'Install typescript@7, and run "keyed-by build" in its place.'),
  closed(
    "tsc-watch",
    { builds: true },
    "Pass it --compiler ts-patch/compiler/tsc.",
    ({ args }) => !args.join().includes("ts-patch"),
  ),
  closed(
    "react-scripts",
    { builds: true },
    "It has no config, so use the static helpers in place of collection!.",
  ),
  closed("Rsbuild", { builds: true }, 'Add keyedBy.rspack() to "tools.rspack.plugins" in its config.'),
  closed("Gatsby", { builds: true }, IN_ITS_CONFIG),
  closed("Cypress", { files: configNamed("cypress") }, "Keep collection! out of what its specs import."),
  closed(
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
