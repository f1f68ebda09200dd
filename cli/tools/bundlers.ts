import { dirname, join, resolve } from "node:path";
import { displayPath } from "../../transformer/config/user-error.js";
import { flagOf } from "../calls.js";
import { nest } from "../script-config.js";
import {
  configNamed,
  configOrNew,
  configsOf,
  editScript,
  isCompiled,
  mentions,
  readScript,
  readsOnlyCompiled,
  type InitContext,
  type Tool,
  whereCalled,
} from "./tool.js";

export const UNPLUGIN = "keyed-by/unplugin";
const PATCHED = "ts-patch/compiler";
const VITE_CONFIGS = configNamed("vite(st)?");

/** Puts the bundler plugin into each list of a config: `[["plugins"], "vite"]`. */
export function addPlugin(
  { plan }: InitContext,
  path: string,
  ...lists: [where: string[], method: string][]
): void {
  const lines = lists.map(([where, method]) => nest(where, `[keyedBy.${method}()]`));
  editScript(plan, path, UNPLUGIN, [`import keyedBy from "${UNPLUGIN}";`, ...lines], (config) => {
    config.addImport("keyedBy", UNPLUGIN);
    for (const [where, method] of lists) config.addElement(where, `keyedBy.${method}()`);
  });
}

export const vite: Tool = {
  name: "Vite",
  commands: ["vite", "vite-node", "qwik", "react-router", "svelte-kit"],
  files: configNamed("vite"),
  builds: true,
  configure(context, calls) {
    // `vite build app` takes its config from app/.
    const placed = calls.map((call) => {
      const root = call.args.find(
        (arg) => !arg.startsWith("-") && context.plan.has(join(call.cwd, arg, "index.html")),
      );
      return root && !/^(build|dist|preview)$/.test(root) ? { ...call, cwd: resolve(call.cwd, root) } : call;
    });
    const paths = configsOf(context, configNamed("vite"), placed);
    for (const path of paths) addVitePlugin(context, path);
    const bare = placed.filter(
      (call) => !flagOf(call, "-c", "--config") && !context.pkg.find("vite.config", undefined, call.cwd),
    );
    for (const cwd of new Set(bare.map((call) => call.cwd)))
      createViteConfig(context, join(cwd, "vite.config.mjs"));
  },
};

export const vitest: Tool = {
  name: "Vitest",
  commands: ["vitest"],
  packages: ["vitest"],
  files: configNamed("vitest"),
  configure(context, calls) {
    const { pkg, plan } = context;
    const paths = configsOf(context, VITE_CONFIGS, calls);
    // Angular and Nuxt run Vitest themselves, with a config that they generate.
    if (calls.length === 0 && paths.length === 0 && (pkg.uses("@angular/build") || pkg.uses("nuxt")))
      return false;
    for (const path of paths) addVitePlugin(context, path);
    const hasDefault = ["vitest.config", "vite.config"].some(
      (stem) => pkg.find(stem) ?? plan.has(join(pkg.folder, `${stem}.mjs`)),
    );
    if (!hasDefault && (paths.length === 0 || calls.some((call) => !flagOf(call, "-c", "--config"))))
      createViteConfig(context, join(pkg.folder, "vitest.config.mjs"));
    const listing =
      paths.find((path) => mentions(plan, path, /\b(projects|workspace)\s*:/)) ??
      pkg.find("vitest.workspace", ["ts", "js", "mts", "mjs", "json"]);
    if (listing && !mentions(plan, listing, /\bextends\s*:\s*(true|["'])|keyedBy\.vite[^]*keyedBy\.vite/)) {
      plan.addManualStep(
        `Vitest's projects, in ${displayPath(listing)}, do not inherit its plugins.`,
        'Give each "extends: true", or run init where it has a config of its own.',
      );
    }
  },
};

function addVitePlugin(context: InitContext, path: string): void {
  // A config that imports Vite's gets the plugin from there.
  const merges = context.pkg.find("vite.config") && mentions(context.plan, path, /["']\.\/vite\.config\b/);
  if (!merges) addPlugin(context, path, [["plugins"], "vite"]);
}

function createViteConfig({ plan }: InitContext, path: string): void {
  plan.create(path, `import keyedBy from "${UNPLUGIN}";\n\nexport default { plugins: [keyedBy.vite()] };\n`);
}

/**
 * Describes a bundler whose config has a list of plugins. `configureLoader` returns true if it has dealt with
 * the file.
 */
function bundler(
  name: string,
  method: string,
  configureLoader?: (context: InitContext, path: string) => boolean,
): Tool {
  const stem = name.toLowerCase();
  const files = new RegExp(`^${stem}\\.([\\w-]+\\.)+(?<!\\.d\\.)[cm]?[jt]s$`);
  return {
    name,
    commands: [stem, `${stem}-cli`, `${stem}-dev-server`],
    files,
    builds: true,
    configure(context, calls) {
      const all = configsOf(context, files, calls);
      const takesCompiled = (path: string): boolean =>
        !!readScript(context.plan, path, (config) =>
          config.stringsAt(method.startsWith("roll") ? "input" : "entry"),
        )?.every((each) => isCompiled(context, resolve(context.pkg.folder, each)));
      const paths = all.filter((path) => !takesCompiled(path));
      if (paths.length === 0 && (all.length > 0 || calls.every((call) => readsOnlyCompiled(context, call))))
        return false;
      if (paths.length === 0)
        context.plan.addManualStep(
          `${whereCalled(name, calls)} has no config.`,
          `Write one, with keyedBy.${method}() among its plugins.`,
        );
      // If a config is merged into another, editing both would add the plugin twice.
      const loaders = paths.filter((path) => configureLoader?.(context, path));
      const merged = (path: string): boolean =>
        paths.some(
          (other) =>
            other !== path && mentions(context.plan, path, `./${other.replace(/.*[\\/]|\.\w+$/g, "")}`),
        );
      for (const path of paths)
        if (!loaders.includes(path) && !merged(path)) addPlugin(context, path, [["plugins"], method]);
    },
  };
}

/** A loader that checks types has to see the source, so its compiler is made to run the plugin. */
function configureTsLoader(context: InitContext, path: string): boolean {
  const { plan } = context;
  if (mentions(plan, path, /fork-ts-checker/)) context.checkers.add("fork-ts-checker");
  if (
    !mentions(plan, path, /["']ts-loader["']/) ||
    mentions(plan, path, /transpileOnly\s*:\s*true|fork-ts-checker|keyed-by\/transformer/)
  )
    return false;
  const line = `{ loader: "ts-loader", options: { compiler: "${PATCHED}" } }`;
  if (mentions(plan, path, /transpileOnly|happyPackMode/))
    plan.addManualEdit(path, [`${line}, with transpileOnly off`]);
  else
    editScript(plan, path, PATCHED, [line], (config) =>
      config.addLoaderOption("ts-loader", "compiler", `"${PATCHED}"`),
    );
  return usesPatchedCompiler(context, path);
}

function configureRollupTypeScript(context: InitContext, path: string): boolean {
  const plugin = ["@rollup/plugin-typescript", "rollup-plugin-typescript2"].find((name) =>
    mentions(context.plan, path, name),
  );
  if (!plugin) return false;
  editScript(
    context.plan,
    path,
    PATCHED,
    [`import compiler from "${PATCHED}";`, "typescript({ typescript: compiler })"],
    (config) => {
      config.addOptionToCalls(plugin, /./, (inner) => inner.addProperty(["typescript"], "compiler"));
      config.addImport("compiler", PATCHED);
    },
  );
  return usesPatchedCompiler(context, path);
}

/**
 * Prepares a tool to compile through ts-patch. It needs that package, and the plugin's entry in each
 * tsconfig.json that its config names.
 */
export function giveCompiler(context: InitContext, path: string): void {
  const { plan, pkg } = context;
  context.needs.add("ts-patch");
  for (const [, name] of plan
    .read(path)
    .matchAll(/["'](?:<rootDir>\/)?([\w./-]*tsconfig[\w.-]*\.json)["']/g)) {
    const found = [pkg.folder, dirname(path)]
      .map((folder) => resolve(folder, name))
      .find((each) => plan.has(each));
    if (found) context.addPlugins(found);
  }
}

function usesPatchedCompiler(context: InitContext, path: string): true {
  const { plan, pkg } = context;
  giveCompiler(context, path);
  if (pkg.hasWrappedCompiler)
    plan.addManualStep(
      `${displayPath(path)} needs ts-patch, which does not take @typescript/typescript6.`,
      "Install typescript@6 under its own name.",
    );
  if (mentions(plan, path, UNPLUGIN))
    plan.addManualStep(
      `${displayPath(path)} has ${UNPLUGIN}, whose output its TypeScript plugin cannot check.`,
      "Remove that; the compiler now does its work.",
    );
  return true;
}

/**
 * Describes a tool that packages a library. It makes declarations without the plugin, and may have no config.
 */
function packager(name: string, where: string, method: string): Tool {
  return {
    name,
    commands: [name, `${name}-node`],
    files: configNamed(name),
    builds: true,
    configure(context, calls) {
      const { pkg, plan, root } = context;
      context.checkers.add(`${name}'s declarations`);
      const paths = configsOf(context, configNamed(name), calls);
      const isElsewhere =
        name in pkg.manifest ||
        pkg.find(`${name}.config`, ["json"]) ||
        calls.some(({ args }) => args.includes("--no-config"));
      if (paths.length === 0 && isElsewhere)
        return plan.addManualStep(
          `${name} has no config that can hold a plugin.`,
          `Move its settings to ${name}.config.mjs, and run init again.`,
        );
      if (name === "tsup" && root.setting("emitDecoratorMetadata")?.[0])
        return plan.addManualStep(
          "tsup compiles with swc under emitDecoratorMetadata, before any plugin.",
          "Build with tspc or tsdown.",
        );
      for (const path of paths.length > 0 ? paths : [configOrNew(context, `${name}.config`)])
        addPlugin(context, path, [[where], method]);
    },
  };
}

const unbuild: Tool = {
  name: "unbuild",
  commands: ["unbuild"],
  builds: true,
  isTested: true,
  configure({ pkg, plan, checkers }, calls) {
    checkers.add("unbuild's declarations");
    const path = pkg.find("build.config");
    if (path && mentions(plan, path, UNPLUGIN)) return;
    plan.addManualStep(
      `${whereCalled("unbuild", calls)} takes a plugin only through a hook. ${path ? `Add to ${displayPath(path)}:` : "Write a build.config.mjs that has, beside any other settings:"}`,
      `import keyedBy from "${UNPLUGIN}";`,
      'export default { hooks: { "rollup:options": (_, options) => void options.plugins.unshift(keyedBy.rollup()) } };',
    );
  },
};

export const BUNDLERS: readonly Tool[] = [
  vite,
  bundler("webpack", "webpack", configureTsLoader),
  bundler("Rspack", "rspack", configureTsLoader),
  bundler("Rollup", "rollup", configureRollupTypeScript),
  bundler("Rolldown", "rolldown"),
  packager("tsdown", "plugins", "rolldown"),
  packager("tsup", "esbuildPlugins", "esbuild"),
  unbuild,
];

/** Configures a user's own script that calls esbuild. */
export function configureEsbuildScript({ plan }: InitContext, path: string): void {
  editScript(
    plan,
    path,
    UNPLUGIN,
    [`import keyedBy from "${UNPLUGIN}";`, "plugins: [keyedBy.esbuild()], in each call of build or context"],
    (config) => {
      // esbuild's synchronous calls and its transforms take no plugins.
      if (/\b(buildSync|transform(Sync)?)\b/.test(config.text)) config.giveUp();
      config.addOptionToCalls("esbuild", /^(build|context)$/, (inner) =>
        inner.addElement(["plugins"], "keyedBy.esbuild()"),
      );
      config.addImport("keyedBy", UNPLUGIN);
    },
  );
}
