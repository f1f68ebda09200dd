// The bundlers, frameworks and test runners that init knows, and the edit that each needs.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { findNodeAtLocation, getNodeValue } from "jsonc-parser";
import { shown } from "../transformer/config/refusal.js";
import { appendToList, setProperty, spell } from "./json-edits.js";
import type { Package } from "./package.js";
import type { Plan } from "./plan.js";
import { nest, ScriptConfig, UnknownShape } from "./script-config.js";

const JEST_PATTERN = String.raw`\.[cm]?tsx?$`;
const TURBOPACK_RULE = '{ condition: { not: "foreign" }, loaders: ["keyed-by/loader"] }';
const NEW_VITE_CONFIG =
  'import keyedBy from "keyed-by/unplugin";\n\nexport default { plugins: [keyedBy.vite()] };\n';

/** Sets up each tool that the package has. Returns the names of those that check types with no plugin of ours. */
export function setUpTools(plan: Plan, own: Package): string[] {
  const checkers: string[] = [];
  setUpVite(plan, own);
  for (const [tool, method] of [
    ["tsdown", "rolldown"],
    ["rolldown", "rolldown"],
    ["rollup", "rollup"],
    ["webpack", "webpack"],
    ["rspack", "rspack"],
  ]) {
    const path = own.find(`${tool}.config`);
    if (path) addBundlerPlugin(plan, path, method);
  }
  if (own.uses("next")) {
    setUpNext(plan, own);
    checkers.push("next build");
  }
  if (own.find("nest-cli", ["json"])) {
    setUpNest(plan, own);
    checkers.push("nest build");
  }
  if (own.uses("jest")) setUpJest(plan, own);
  for (const tool of ["tsdown", "tsup"]) if (own.uses(tool)) checkers.push(`${tool}'s declarations`);
  if (own.uses("oxlint-tsgolint") || own.uses("typescript-eslint")) checkers.push("type-aware linting");
  return checkers;
}

/** Makes an edit, unless the file has `mark` already. If its shape is unknown, the user is shown `lines`. */
function editScript(
  plan: Plan,
  path: string,
  mark: string,
  lines: string[],
  edit: (config: ScriptConfig) => void,
): void {
  const config = new ScriptConfig(plan.read(path));
  if (config.text.replace(/^\s*\/\/.*/gm, "").includes(mark)) return;
  try {
    edit(config);
    plan.change(path, config.text, ...lines);
  } catch (error) {
    if (!(error instanceof UnknownShape)) throw error;
    plan.leave(path, lines);
  }
}

function addBundlerPlugin(plan: Plan, path: string, method: string): void {
  const plugin = `keyedBy.${method}()`;
  editScript(
    plan,
    path,
    "keyed-by/unplugin",
    ['import keyedBy from "keyed-by/unplugin";', `plugins: [${plugin}]`],
    (config) => {
      config.addImport("keyedBy", "keyed-by/unplugin");
      config.addElement(["plugins"], plugin);
    },
  );
}

function setUpVite(plan: Plan, own: Package): void {
  const names = readdirSync(own.folder).filter((name) =>
    /^vite(st)?(\.[\w-]+)*\.config(\.[\w-]+)*\.[cm]?[jt]s$/.test(name),
  );
  const hasVite = names.some((name) => name.startsWith("vite."));
  for (const path of names.map((name) => join(own.folder, name))) {
    // Such a config takes the plugin along with the rest of Vite's.
    if (!(hasVite && /["']\.\/vite\.config\b/.test(plan.read(path)))) addBundlerPlugin(plan, path, "vite");
  }
  const usesVite =
    own.uses("vite") && Object.values(own.manifest.scripts ?? {}).some((script) => /\bvite\b/.test(script));
  if (usesVite ? !hasVite : own.uses("vitest") && names.length === 0) {
    plan.create(join(own.folder, usesVite ? "vite.config.mjs" : "vitest.config.mjs"), NEW_VITE_CONFIG);
  }
}

function setUpNext(plan: Plan, own: Package): void {
  const path = own.find("next.config") ?? join(own.folder, "next.config.mjs");
  if (!plan.has(path)) plan.create(path, "export default {};\n");
  const rule = ["turbopack", "rules", "*.{ts,tsx}"];
  editScript(plan, path, "keyed-by/loader", [nest(rule, TURBOPACK_RULE)], (config) => {
    const [major] = own.versionOf("next");
    const usesWebpack = Object.values(own.manifest.scripts ?? {}).some((script) =>
      script.includes("--webpack"),
    );
    if (major < 16 || usesWebpack) throw new UnknownShape();
    config.addProperty(rule, TURBOPACK_RULE);
  });
}

function setUpNest(plan: Plan, own: Package): void {
  const config = plan.json(own.find("nest-cli", ["json"])!);
  const plugin = "keyed-by/transformer";
  if (/"swc"/.test(config.text)) {
    plan.chores.push(
      `${shown(config.path)} builds with swc, which runs no transformer. Use "builder": "tsc", or do without collection!().`,
    );
  } else if (!config.text.includes(plugin)) {
    plan.change(
      config.path,
      appendToList(config, ["compilerOptions", "plugins"], [plugin]),
      `"plugins": ${spell([plugin])}`,
    );
  }
}

/** The main config, and those that scripts name, as Nest's template does for its end-to-end tests. */
function setUpJest(plan: Plan, own: Package): void {
  const main =
    own.find("jest.config") ?? own.find("jest.config", ["json"]) ?? join(own.folder, "package.json");
  const named = Object.values(own.manifest.scripts ?? {}).flatMap((script) => {
    const [, name] = /\bjest\b[^&|;]*\s(?:--config|-c)[ =]([\w./-]+)/.exec(script) ?? [];
    return name && plan.has(join(own.folder, name)) ? join(own.folder, name) : [];
  });
  const edited = [...new Set([main, ...named])].filter((path) => addJestTransform(plan, path));
  if (edited.length > 0 && own.uses("ts-jest")) {
    plan.notes.push(
      "jest now compiles TypeScript with keyed-by/jest, which checks no types. To keep ts-jest, see keyed-by/docs/tools.md.",
    );
  }
}

/** jest takes the first pattern that fits, so ours goes first. Returns false if the config runs the plugin already. */
function addJestTransform(plan: Plan, path: string): boolean {
  const json = path.endsWith(".json") ? plan.json(path) : undefined;
  const where = path.endsWith("package.json") ? ["jest"] : [];
  const settings = json?.root && findNodeAtLocation(json.root, where);
  const text = json ? JSON.stringify(settings ? getNodeValue(settings) : {}) : plan.read(path);
  if (/keyed-by\/jest|ts-patch\/compiler/.test(text)) return false;

  const add = (place: string[], value: string, end: "first" | "last"): void => {
    const line = nest(place, JSON.stringify(value));
    if (json) plan.change(path, setProperty(plan.json(path), [...where, ...place], value, end), line);
    else editScript(plan, path, value, [line], (config) => config.addProperty(place, JSON.stringify(value)));
  };
  add(["transform", JEST_PATTERN], "keyed-by/jest", "first");
  // With a `transform`, JavaScript would lose jest's default one.
  if (!/\b(transform|preset)\b/.test(text))
    add(["transform", String.raw`\.[cm]?jsx?$`], "babel-jest", "last");
  // Sources name each other by what they compile to.
  if (json && !settings) add(["moduleNameMapper", String.raw`^(\.{1,2}/.*)\.js$`], "$1", "last");
  return true;
}
