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
  type Site,
  type Tool,
  whereCalled,
} from "./tool.js";

export const UNPLUGIN = "keyed-by/unplugin";
const PATCHED = "ts-patch/compiler";
const VITE_CONFIGS = configNamed("vite(st)?");

/** Puts the bundler plugin into each list of a config: `[["plugins"], "vite"]`. */
export function addPlugin({ plan }: Site, path: string, ...lists: [where: string[], method: string][]): void {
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
  wire(site, calls) {
    // `vite build app` takes its config from app/.
    const placed = calls.map((call) => {
      const root = call.args.find(
        (arg) => !arg.startsWith("-") && site.plan.has(join(call.cwd, arg, "index.html")),
      );
      return root && !/^(build|dist|preview)$/.test(root) ? { ...call, cwd: resolve(call.cwd, root) } : call;
    });
    const paths = configsOf(site, configNamed("vite"), placed);
    for (const path of paths) addVitePlugin(site, path);
    const bare = placed.filter(
      (call) => !flagOf(call, "-c", "--config") && !site.own.find("vite.config", undefined, call.cwd),
    );
    for (const cwd of new Set(bare.map((call) => call.cwd)))
      createViteConfig(site, join(cwd, "vite.config.mjs"));
  },
};

export const vitest: Tool = {
  name: "Vitest",
  commands: ["vitest"],
  packages: ["vitest"],
  files: configNamed("vitest"),
  wire(site, calls) {
    const { own, plan } = site;
    const paths = configsOf(site, VITE_CONFIGS, calls);
    // These run Vitest themselves, with a config of their own making.
    if (calls.length === 0 && paths.length === 0 && (own.uses("@angular/build") || own.uses("nuxt")))
      return false;
    for (const path of paths) addVitePlugin(site, path);
    const hasDefault = ["vitest.config", "vite.config"].some(
      (stem) => own.find(stem) ?? plan.has(join(own.folder, `${stem}.mjs`)),
    );
    if (!hasDefault && (paths.length === 0 || calls.some((call) => !flagOf(call, "-c", "--config"))))
      createViteConfig(site, join(own.folder, "vitest.config.mjs"));
    const listing =
      paths.find((path) => mentions(plan, path, /\b(projects|workspace)\s*:/)) ??
      own.find("vitest.workspace", ["ts", "js", "mts", "mjs", "json"]);
    if (listing && !mentions(plan, listing, /\bextends\s*:\s*(true|["'])|keyedBy\.vite[^]*keyedBy\.vite/)) {
      plan.cannot(
        `Vitest's projects, in ${displayPath(listing)}, do not inherit its plugins.`,
        'Give each "extends: true", or run init where it has a config of its own.',
      );
    }
  },
};

function addVitePlugin(site: Site, path: string): void {
  // Such a config takes the plugin along with the rest of Vite's.
  const merges = site.own.find("vite.config") && mentions(site.plan, path, /["']\.\/vite\.config\b/);
  if (!merges) addPlugin(site, path, [["plugins"], "vite"]);
}

function createViteConfig({ plan }: Site, path: string): void {
  plan.create(path, `import keyedBy from "${UNPLUGIN}";\n\nexport default { plugins: [keyedBy.vite()] };\n`);
}

/** One that has a config, with a list of plugins. `wireLoader` returns true if it has dealt with the file. */
function bundler(name: string, method: string, wireLoader?: (site: Site, path: string) => boolean): Tool {
  const stem = name.toLowerCase();
  const files = new RegExp(`^${stem}\\.([\\w-]+\\.)+(?<!\\.d\\.)[cm]?[jt]s$`);
  return {
    name,
    commands: [stem, `${stem}-cli`, `${stem}-dev-server`],
    files,
    builds: true,
    wire(site, calls) {
      const all = configsOf(site, files, calls);
      const takesCompiled = (path: string): boolean =>
        !!readScript(site.plan, path, (config) =>
          config.stringsAt(method.startsWith("roll") ? "input" : "entry"),
        )?.every((each) => isCompiled(site, resolve(site.own.folder, each)));
      const paths = all.filter((path) => !takesCompiled(path));
      if (paths.length === 0 && (all.length > 0 || calls.every((call) => readsOnlyCompiled(site, call))))
        return false;
      if (paths.length === 0)
        site.plan.cannot(
          `${whereCalled(name, calls)} has no config.`,
          `Write one, with keyedBy.${method}() among its plugins.`,
        );
      // A config that is merged into another would bring the plugin a second time, and its loaders unseen.
      const loaders = paths.filter((path) => wireLoader?.(site, path));
      const merged = (path: string): boolean =>
        paths.some(
          (other) => other !== path && mentions(site.plan, path, `./${other.replace(/.*[\\/]|\.\w+$/g, "")}`),
        );
      for (const path of paths)
        if (!loaders.includes(path) && !merged(path)) addPlugin(site, path, [["plugins"], method]);
    },
  };
}

/** A loader that checks types has to see the source, so there the compiler does our work. */
function wireTsLoader(site: Site, path: string): boolean {
  const { plan } = site;
  if (mentions(plan, path, /fork-ts-checker/)) site.checkers.add("fork-ts-checker");
  if (
    !mentions(plan, path, /["']ts-loader["']/) ||
    mentions(plan, path, /transpileOnly\s*:\s*true|fork-ts-checker|keyed-by\/transformer/)
  )
    return false;
  const line = `{ loader: "ts-loader", options: { compiler: "${PATCHED}" } }`;
  if (mentions(plan, path, /transpileOnly|happyPackMode/))
    plan.leave(path, [`${line}, with transpileOnly off`]);
  else
    editScript(plan, path, PATCHED, [line], (config) =>
      config.addLoaderOption("ts-loader", "compiler", `"${PATCHED}"`),
    );
  return usesPatchedCompiler(site, path);
}

function wireRollupTypeScript(site: Site, path: string): boolean {
  const plugin = ["@rollup/plugin-typescript", "rollup-plugin-typescript2"].find((name) =>
    mentions(site.plan, path, name),
  );
  if (!plugin) return false;
  editScript(
    site.plan,
    path,
    PATCHED,
    [`import compiler from "${PATCHED}";`, "typescript({ typescript: compiler })"],
    (config) => {
      config.addOptionToCalls(plugin, /./, (inner) => inner.addProperty(["typescript"], "compiler"));
      config.addImport("compiler", PATCHED);
    },
  );
  return usesPatchedCompiler(site, path);
}

/** For a tool that is to compile through ts-patch: that package, and our entry in each tsconfig.json that its config names. */
export function giveCompiler(site: Site, path: string): void {
  const { plan, own } = site;
  site.needs.add("ts-patch");
  for (const [, name] of plan
    .read(path)
    .matchAll(/["'](?:<rootDir>\/)?([\w./-]*tsconfig[\w.-]*\.json)["']/g)) {
    const found = [own.folder, dirname(path)]
      .map((folder) => resolve(folder, name))
      .find((each) => plan.has(each));
    if (found) site.addPlugins(found);
  }
}

function usesPatchedCompiler(site: Site, path: string): true {
  const { plan, own } = site;
  giveCompiler(site, path);
  if (own.hasWrappedCompiler)
    plan.cannot(
      `${displayPath(path)} needs ts-patch, which does not take @typescript/typescript6.`,
      "Install typescript@6 under its own name.",
    );
  if (mentions(plan, path, UNPLUGIN))
    plan.cannot(
      `${displayPath(path)} has ${UNPLUGIN}, whose output its TypeScript plugin cannot check.`,
      "Remove that; the compiler now does its work.",
    );
  return true;
}

/** These make declarations with no plugin, and may have no config. */
function packager(name: string, where: string, method: string): Tool {
  return {
    name,
    commands: [name, `${name}-node`],
    files: configNamed(name),
    builds: true,
    wire(site, calls) {
      const { own, plan, root } = site;
      site.checkers.add(`${name}'s declarations`);
      const paths = configsOf(site, configNamed(name), calls);
      const isElsewhere =
        name in own.manifest ||
        own.find(`${name}.config`, ["json"]) ||
        calls.some(({ args }) => args.includes("--no-config"));
      if (paths.length === 0 && isElsewhere)
        return plan.cannot(
          `${name} has no config that can hold a plugin.`,
          `Move its settings to ${name}.config.mjs, and run init again.`,
        );
      if (name === "tsup" && root.setting("emitDecoratorMetadata")?.[0])
        return plan.cannot(
          "tsup compiles with swc under emitDecoratorMetadata, before any plugin.",
          "Build with tspc or tsdown.",
        );
      for (const path of paths.length > 0 ? paths : [configOrNew(site, `${name}.config`)])
        addPlugin(site, path, [[where], method]);
    },
  };
}

const unbuild: Tool = {
  name: "unbuild",
  commands: ["unbuild"],
  builds: true,
  isTried: true,
  wire({ own, plan, checkers }, calls) {
    checkers.add("unbuild's declarations");
    const path = own.find("build.config");
    if (path && mentions(plan, path, UNPLUGIN)) return;
    plan.cannot(
      `${whereCalled("unbuild", calls)} takes a plugin only through a hook. ${path ? `Add to ${displayPath(path)}:` : "Write a build.config.mjs that has, beside any other settings:"}`,
      `import keyedBy from "${UNPLUGIN}";`,
      'export default { hooks: { "rollup:options": (_, options) => void options.plugins.unshift(keyedBy.rollup()) } };',
    );
  },
};

export const BUNDLERS: readonly Tool[] = [
  vite,
  bundler("webpack", "webpack", wireTsLoader),
  bundler("Rspack", "rspack", wireTsLoader),
  bundler("Rollup", "rollup", wireRollupTypeScript),
  bundler("Rolldown", "rolldown"),
  packager("tsdown", "plugins", "rolldown"),
  packager("tsup", "esbuildPlugins", "esbuild"),
  unbuild,
];

/** A program of the user's own that calls esbuild. */
export function wireEsbuildScript({ plan }: Site, path: string): void {
  editScript(
    plan,
    path,
    UNPLUGIN,
    [`import keyedBy from "${UNPLUGIN}";`, "plugins: [keyedBy.esbuild()], in each call of build or context"],
    (config) => {
      // The calls that wait take no plugins.
      if (/\b(buildSync|transform(Sync)?)\b/.test(config.text)) config.refuse();
      config.addOptionToCalls("esbuild", /^(build|context)$/, (inner) =>
        inner.addElement(["plugins"], "keyedBy.esbuild()"),
      );
      config.addImport("keyedBy", UNPLUGIN);
    },
  );
}
