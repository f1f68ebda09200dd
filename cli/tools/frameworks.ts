import { dirname, join, resolve } from "node:path";
import { displayPath } from "../../transformer/config/user-error.js";
import { appendToList, setProperty, spell } from "../json-edits.js";
import { nest } from "../script-config.js";
import { addPlugin, UNPLUGIN } from "./bundlers.js";
import { scriptOf, setScript } from "./compiler.js";
import { configNamed, configOrNew, configsOf, editScript, mentions, type Site, type Tool } from "./tool.js";

const TURBOPACK_RULE = '{ condition: { not: "foreign" }, loaders: ["keyed-by/loader"] }';
const WEBPACK_RULE = String.raw`{ test: /\.tsx?$/, exclude: /node_modules/, enforce: "pre", loader: "keyed-by/loader" }`;

const next: Tool = {
  name: "Next.js",
  commands: ["next"],
  packages: ["next"],
  builds: true,
  wire(site, calls) {
    const { own, plan } = site;
    site.checkers.add("next build");
    const path = configOrNew(site, "next.config");
    const isOld = own.versionOf("next")[0] < 16;
    const rule = ["turbopack", "rules", "*.{ts,tsx}"];
    if (!isOld)
      editScript(plan, path, /loaders.*keyed-by\/loader/, [nest(rule, TURBOPACK_RULE)], (config) =>
        config.addProperty(rule, TURBOPACK_RULE),
      );
    if (
      (isOld || calls.some(({ args }) => args.includes("--webpack"))) &&
      !mentions(plan, path, /\bloader:\s*["']keyed-by\/loader/)
    )
      plan.cannot(
        "Next.js builds with webpack here.",
        `In ${displayPath(path)}, have the function "webpack" push this to config.module.rules: ${WEBPACK_RULE}`,
      );
    if (isOld && calls.some(({ args }) => args.some((arg) => arg.startsWith("--turbo"))))
      plan.cannot(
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
  wire(site, calls) {
    const { own, plan } = site;
    site.checkers.add("nest build");
    const path = join(own.folder, "nest-cli.json");
    if (!plan.has(path)) plan.create(path, "{}\n");
    const config = plan.json(path);
    const plugin = "keyed-by/transformer";
    if (
      /"(swc|rspack)"/.test(config.text) ||
      calls.some(({ args }) => args.some((arg) => /\b(swc|rspack)$/.test(arg)))
    )
      plan.cannot(
        "NestJS builds with swc here, which runs no transformer.",
        `In ${displayPath(path)}, use "builder": "tsc".`,
      );
    else if (!config.text.includes(plugin))
      plan.change(
        path,
        appendToList(config, ["compilerOptions", "plugins"], [plugin]),
        `"plugins": ${spell([plugin])}`,
      );
  },
};

const nuxt: Tool = {
  name: "Nuxt",
  commands: ["nuxt", "nuxi"],
  files: /^nuxt\.config\.[cm]?[jt]s$/,
  builds: true,
  wire(site) {
    site.checkers.add("nuxt typecheck");
    const path = configOrNew(site, "nuxt.config");
    if (mentions(site.plan, path, /\bbuilder\s*:\s*["'].*(webpack|rspack)/))
      return site.plan.cannot(
        "Nuxt does not build with Vite here.",
        'Add keyed-by/unplugin to its builder, and to "nitro.rollupConfig.plugins".',
      );
    addPlugin(site, path, [["nitro", "rollupConfig", "plugins"], "rollup"], [["vite", "plugins"], "vite"]);
  },
};

const astro: Tool = {
  name: "Astro",
  commands: ["astro"],
  files: configNamed("astro"),
  builds: true,
  wire(site, calls) {
    site.checkers.add("astro check");
    const paths = configsOf(site, configNamed("astro"), calls);
    for (const path of paths.length > 0 ? paths : [configOrNew(site, "astro.config")])
      addPlugin(site, path, [["vite", "plugins"], "vite"]);
  },
};

const electronVite: Tool = {
  name: "electron-vite",
  commands: ["electron-vite"],
  files: configNamed(String.raw`electron\.vite`),
  builds: true,
  wire(site, calls) {
    const paths = configsOf(site, this.files!, calls);
    const step = "plugins: [keyedBy.vite()], in each of main, preload and renderer";
    if (paths.length === 0) site.plan.cannot("electron-vite has no config.", `Write one, with ${step}.`);
    for (const path of paths)
      editScript(site.plan, path, UNPLUGIN, [`import keyedBy from "${UNPLUGIN}";`, step], (config) => {
        // It would try to build a part that was added.
        const parts = ["main", "preload", "renderer"].filter((part) => config.has(part));
        if (parts.length === 0) config.refuse();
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
  wire(site, calls) {
    const plugin = `() => ({ name: "keyed-by", configureWebpack: () => ({ module: { rules: [${WEBPACK_RULE}] } }) })`;
    const paths = configsOf(site, this.files!, calls);
    if (paths.length === 0)
      site.plan.cannot("Docusaurus's config is not in this package.", "Run init in the folder that has it.");
    for (const path of paths)
      editScript(site.plan, path, "keyed-by/loader", [`plugins: [${plugin}]`], (config) =>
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
  wire({ own, plan, checkers }) {
    checkers.add("plain tsc");
    const path =
      own.find("metro.config") ??
      join(own.folder, `metro.config.${own.manifest.type === "module" ? "cjs" : "js"}`);
    const from = own.uses("expo") ? "expo/metro-config" : "@react-native/metro-config";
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

/** Where development packages are left out, as on a server, the install has to pass without it. */
const PATCH = "ts-patch install -s || echo TypeScript is not patched for keyed-by";

const angular: Tool = {
  name: "Angular",
  commands: ["ng"],
  files: /^angular\.json$/,
  builds: true,
  wire(site) {
    const { own, plan } = site;
    const path = join(own.folder, "angular.json");
    if (!plan.has(path))
      return plan.cannot(
        "Angular's angular.json is not in this package.",
        "Run init in the folder that has it.",
      );
    if (own.versionOf("vue-tsc").length > 0 || own.hasWrappedCompiler)
      return plan.cannot(
        "Angular needs its TypeScript patched, which this install cannot bear.",
        "Give it a typescript package of its own.",
      );
    const named = [...plan.read(path).matchAll(/"tsConfig"\s*:\s*"([^"]+)"/g)].map(([, name]) =>
      resolve(dirname(path), name),
    );
    const implied = ["tsconfig.app.json", "tsconfig.spec.json"].map((name) => join(own.folder, name));
    for (const each of new Set([...named, ...implied].filter((name) => plan.has(name)))) {
      site.addPlugins(each);
      emitWithTypeScript(site, each);
    }
    site.needs.add("ts-patch").add("a patched compiler");
    // Yarn runs no "prepare" of the project itself, and a published "postinstall" would run for the package's users.
    const hook = own.manifest.private ? "postinstall" : "prepare";
    const old = scriptOf(site, hook);
    if (!Object.values(own.scripts).some((script) => script.includes("ts-patch install")))
      setScript(site, hook, old ? `${old} && (${PATCH})` : PATCH);
  },
};

/** The transformer gives the project the checks of `isolatedModules` back, once Angular has chosen how to emit. */
function emitWithTypeScript({ plan }: Site, path: string): void {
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
