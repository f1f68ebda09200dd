import { dirname, join, resolve } from "node:path";
import { displayPath } from "../../transformer/config/user-error.js";
import { appendToList, setProperty, toJsonLine } from "../json-edits.js";
import { nest } from "../script-config.js";
import { addPlugin, UNPLUGIN } from "./bundlers.js";
import { scriptOf, setScript } from "./compiler.js";
import {
  configNamed,
  configOrNew,
  configsOf,
  editScript,
  mentions,
  type InitContext,
  type Tool,
} from "./tool.js";

const TURBOPACK_RULE = '{ condition: { not: "foreign" }, loaders: ["keyed-by/loader"] }';
const WEBPACK_RULE = String.raw`{ test: /\.tsx?$/, exclude: /node_modules/, enforce: "pre", loader: "keyed-by/loader" }`;

const next: Tool = {
  name: "Next.js",
  commands: ["next"],
  packages: ["next"],
  builds: true,
  configure(context, calls) {
    const { pkg, plan } = context;
    context.checkers.add("next build");
    const path = configOrNew(context, "next.config");
    const isOld = pkg.versionOf("next")[0] < 16;
    const rule = ["turbopack", "rules", "*.{ts,tsx}"];
    if (!isOld)
      editScript(plan, path, /loaders.*keyed-by\/loader/, [nest(rule, TURBOPACK_RULE)], (config) =>
        config.addProperty(rule, TURBOPACK_RULE),
      );
    if (
      (isOld || calls.some(({ args }) => args.includes("--webpack"))) &&
      !mentions(plan, path, /\bloader:\s*["']keyed-by\/loader/)
    )
      plan.addManualStep(
        "Next.js builds with webpack here.",
        `In ${displayPath(path)}, have the function "webpack" push this to config.module.rules: ${WEBPACK_RULE}`,
      );
    if (isOld && calls.some(({ args }) => args.some((arg) => arg.startsWith("--turbo"))))
      plan.addManualStep(
        "Turbopack before Next.js 16 cannot keep a loader to your own files.",
        "Upgrade it, or drop that flag.",
      );
  },
};

const nestCli: Tool = {
  name: "NestJS",
  commands: ["nest"],
  files: /^nest-cli\.json$/,
  builds: true,
  configure(context, calls) {
    const { pkg, plan } = context;
    context.checkers.add("nest build");
    const path = join(pkg.folder, "nest-cli.json");
    if (!plan.has(path)) plan.create(path, "{}\n");
    const config = plan.json(path);
    const plugin = "keyed-by/transformer";
    if (
      /"(swc|rspack)"/.test(config.text) ||
      calls.some(({ args }) => args.some((arg) => /\b(swc|rspack)$/.test(arg)))
    )
      plan.addManualStep(
        "NestJS builds with swc here, which runs no transformer.",
        `In ${displayPath(path)}, use "builder": "tsc".`,
      );
    else if (!config.text.includes(plugin))
      plan.change(
        path,
        appendToList(config, ["compilerOptions", "plugins"], [plugin]),
        `"plugins": ${toJsonLine([plugin])}`,
      );
  },
};

const nuxt: Tool = {
  name: "Nuxt",
  commands: ["nuxt", "nuxi"],
  files: /^nuxt\.config\.[cm]?[jt]s$/,
  builds: true,
  configure(context) {
    context.checkers.add("nuxt typecheck");
    const path = configOrNew(context, "nuxt.config");
    if (mentions(context.plan, path, /\bbuilder\s*:\s*["'].*(webpack|rspack)/))
      return context.plan.addManualStep(
        "Nuxt does not build with Vite here.",
        'Add keyed-by/unplugin to its builder, and to "nitro.rollupConfig.plugins".',
      );
    addPlugin(context, path, [["nitro", "rollupConfig", "plugins"], "rollup"], [["vite", "plugins"], "vite"]);
  },
};

const astro: Tool = {
  name: "Astro",
  commands: ["astro"],
  files: configNamed("astro"),
  builds: true,
  configure(context, calls) {
    context.checkers.add("astro check");
    const paths = configsOf(context, configNamed("astro"), calls);
    for (const path of paths.length > 0 ? paths : [configOrNew(context, "astro.config")])
      addPlugin(context, path, [["vite", "plugins"], "vite"]);
  },
};

const electronVite: Tool = {
  name: "electron-vite",
  commands: ["electron-vite"],
  files: configNamed(String.raw`electron\.vite`),
  builds: true,
  configure(context, calls) {
    const paths = configsOf(context, this.files!, calls);
    const step = "plugins: [keyedBy.vite()], in each of main, preload and renderer";
    if (paths.length === 0)
      context.plan.addManualStep("electron-vite has no config.", `Write one, with ${step}.`);
    for (const path of paths)
      editScript(context.plan, path, UNPLUGIN, [`import keyedBy from "${UNPLUGIN}";`, step], (config) => {
        // Only existing parts are edited, because electron-vite would try to build one that was added.
        const parts = ["main", "preload", "renderer"].filter((part) => config.has(part));
        if (parts.length === 0) config.giveUp();
        for (const part of parts) config.addElement([part, "plugins"], "keyedBy.vite()");
        config.addImport("keyedBy", UNPLUGIN);
      });
  },
};

const docusaurus: Tool = {
  name: "Docusaurus",
  commands: ["docusaurus"],
  files: configNamed("docusaurus"),
  builds: true,
  configure(context, calls) {
    const plugin = `() => ({ name: "keyed-by", configureWebpack: () => ({ module: { rules: [${WEBPACK_RULE}] } }) })`;
    const paths = configsOf(context, this.files!, calls);
    if (paths.length === 0)
      context.plan.addManualStep(
        "Docusaurus's config is not in this package.",
        "Run init in the folder that has it.",
      );
    for (const path of paths)
      editScript(context.plan, path, "keyed-by/loader", [`plugins: [${plugin}]`], (config) =>
        config.addElement(["plugins"], plugin),
      );
  },
};

const metro: Tool = {
  name: "Metro",
  commands: ["expo", "react-native", "metro", "eas"],
  packages: ["expo"],
  files: configNamed("metro"),
  builds: true,
  configure({ pkg, plan, checkers }) {
    checkers.add("plain tsc");
    const path =
      pkg.find("metro.config") ??
      join(pkg.folder, `metro.config.${pkg.manifest.type === "module" ? "cjs" : "js"}`);
    const from = pkg.uses("expo") ? "expo/metro-config" : "@react-native/metro-config";
    if (!plan.has(path))
      plan.create(
        path,
        `const { getDefaultConfig } = require("${from}");\n\nmodule.exports = getDefaultConfig(__dirname);\n`,
      );
    const lines = ['const { withKeyedBy } = require("keyed-by/metro");', "module.exports = withKeyedBy(…);"];
    editScript(plan, path, "keyed-by/metro", lines, (config) => {
      config.addImport("{ withKeyedBy }", "keyed-by/metro");
      config.wrapExport("withKeyedBy");
    });
  },
};

/** On a server, development packages are left out, so the install has to succeed without ts-patch. */
const PATCH = "ts-patch install -s || echo TypeScript is not patched for keyed-by";

const angular: Tool = {
  name: "Angular",
  commands: ["ng"],
  files: /^angular\.json$/,
  builds: true,
  configure(context) {
    const { pkg, plan } = context;
    const path = join(pkg.folder, "angular.json");
    if (!plan.has(path))
      return plan.addManualStep(
        "Angular's angular.json is not in this package.",
        "Run init in the folder that has it.",
      );
    if (pkg.versionOf("vue-tsc").length > 0 || pkg.hasWrappedCompiler)
      return plan.addManualStep(
        "Angular needs its TypeScript patched, which this install cannot bear.",
        "Give it a typescript package of its own.",
      );
    const named = [...plan.read(path).matchAll(/"tsConfig"\s*:\s*"([^"]+)"/g)].map(([, name]) =>
      resolve(dirname(path), name),
    );
    const implied = ["tsconfig.app.json", "tsconfig.spec.json"].map((name) => join(pkg.folder, name));
    for (const each of new Set([...named, ...implied].filter((name) => plan.has(name)))) {
      context.addPlugins(each);
      emitWithTypeScript(context, each);
    }
    context.needs.add("ts-patch").add("a patched compiler");
    // Yarn runs no "prepare" of the project itself, and a published "postinstall" would run for the package's
    // users.
    const hook = pkg.manifest.private ? "postinstall" : "prepare";
    const old = scriptOf(context, hook);
    if (!Object.values(pkg.scripts).some((script) => script.includes("ts-patch install")))
      setScript(context, hook, old ? `${old} && (${PATCH})` : PATCH);
  },
};

/**
 * The transformer gives the project the checks of `isolatedModules` back, once Angular has chosen how to
 * emit.
 */
function emitWithTypeScript({ plan }: InitContext, path: string): void {
  const config = plan.json(path);
  const where = ["angularCompilerOptions", "isolatedModules"];
  if (config.setting("isolatedModules")?.[0] && !config.find("boolean", ...where))
    plan.change(
      path,
      setProperty(config, where, false),
      '"angularCompilerOptions": { "isolatedModules": false }',
    );
}

export const FRAMEWORKS: readonly Tool[] = [
  angular,
  astro,
  docusaurus,
  electronVite,
  metro,
  nestCli,
  next,
  nuxt,
];
