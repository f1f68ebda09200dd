import { readdirSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { stripComments } from "jsonc-parser";
import type { ConfigFile } from "../../transformer/config/config-file.js";
import { displayPath } from "../../transformer/config/user-error.js";
import { type Call, flagOf } from "../calls.js";
import type { Package } from "../package.js";
import { withoutComments } from "../parser.js";
import type { Plan } from "../plan.js";
import { ScriptConfig, UnknownShape } from "../script-config.js";

/** The project, as `init` has found it. */
export interface InitContext {
  readonly plan: Plan;
  readonly pkg: Package;
  readonly root: ConfigFile;
  /** The major version of TypeScript that the project has, or is to get. */
  readonly typescript: number;
  /** Adds the plugin's entries to a tsconfig.json and to those that it references. */
  addPlugins(path: string): void;
  /** The tools add here what has to be installed. */
  readonly needs: Set<"ts-patch" | "a patched compiler">;
  /** The tools add here the type checkers that load no plugin. */
  readonly checkers: Set<string>;
}

/**
 * Something that may build, run or test a project's TypeScript. It is detected by any of its `commands`,
 * `packages` or `files`.
 */
export interface Tool {
  readonly name: string;
  /** The names by which scripts call the tool. */
  readonly commands?: readonly string[];
  readonly packages?: readonly string[];
  /** The names of its config files, in the package's folder. */
  readonly files?: RegExp;
  /** Whether it makes or runs the product, so that the project needs no other build. */
  readonly builds?: boolean;
  /**
   * Whether its commands are separate programs that share no config, so that `--skip` applies to each alone.
   */
  readonly skipsByCommand?: boolean;
  /** Whether it only checks types. It is then listed in the advice, and not among the configured tools. */
  readonly onlyChecks?: boolean;
  /** Whether the tests follow the step that it prints, with the real tool. */
  readonly isTested?: boolean;
  /**
   * Plans the edits, or adds manual steps. It returns `false` if the tool needs nothing as it is used here.
   */
  configure(context: InitContext, calls: readonly Call[]): void | false;
}

/** Matches names such as `vite.config.ts`, `vite.config.e2e.mjs` and `vitest.unit.config.js`. */
export function configNamed(stem: string): RegExp {
  return new RegExp(`^${stem}(\\.[\\w-]+)*\\.config(\\.[\\w-]+)*(?<!\\.d|timestamp.*)\\.[cm]?[jt]s$`);
}

export function filesIn(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

/**
 * Returns the tool's configs: those that calls name, and those in the folders where it is called. A compiled
 * copy of a config is left out.
 */
export function configsOf({ pkg, plan }: InitContext, pattern: RegExp, calls: readonly Call[]): string[] {
  const named = calls.flatMap((call) => {
    const name = flagOf(call, "-c", "--config");
    return name ? resolve(call.cwd, name) : [];
  });
  const folders = [pkg.folder, ...calls.map(({ cwd }) => cwd)].filter((folder) => plan.has(folder));
  const found = [...new Set([...named, ...folders.flatMap((folder) => filesIn(folder, pattern))])];
  return found.filter((path) => plan.has(path) && !(/js$/.test(path) && plan.has(path.replace(/js$/, "ts"))));
}

/** Whether a file has the text, outside its comments. */
export function mentions(plan: Plan, path: string, pattern: string | RegExp): boolean {
  const code = /\.jsonc?$/.test(path) ? stripComments(plan.read(path)) : withoutComments(plan.read(path));
  return typeof pattern === "string" ? code.includes(pattern) : pattern.test(code);
}

/**
 * Makes an edit, unless the file already matches `pattern`. If its structure is unknown, the user is asked to
 * add `lines`.
 */
export function editScript(
  plan: Plan,
  path: string,
  pattern: string | RegExp,
  lines: string[],
  edit: (config: ScriptConfig) => void,
): void {
  if (mentions(plan, path, pattern)) return;
  const config = new ScriptConfig(plan.read(path), /\.c[jt]s$/.test(path));
  try {
    edit(config);
    plan.change(path, config.text, ...lines);
  } catch (error) {
    if (!(error instanceof UnknownShape)) throw error;
    plan.addManualEdit(path, lines);
  }
}

/** What `read` finds in a config, or `undefined` if its shape is unknown. */
export function readScript<T>(plan: Plan, path: string, read: (config: ScriptConfig) => T): T | undefined {
  try {
    return read(new ScriptConfig(plan.read(path), /\.c[jt]s$/.test(path)));
  } catch (error) {
    if (error instanceof UnknownShape) return undefined;
    throw error;
  }
}

/** Returns the tool's config, and plans an empty one if there is none. */
export function configOrNew({ pkg, plan }: InitContext, stem: string): string {
  const path = pkg.find(stem) ?? join(pkg.folder, `${stem}.mjs`);
  if (!plan.has(path)) plan.create(path, "export default {};\n");
  return path;
}

/**
 * Whether a path is of JavaScript that a compiler has written. An extension alone says nothing: `a.js` may
 * mean `a.ts`.
 */
export function isCompiled({ pkg, root }: InitContext, path: string): boolean {
  const [outDir, config] = root.setting("outDir") ?? [];
  const folders = ["dist", "out", "build", "lib"].map((name) => join(pkg.folder, name));
  if (config && typeof outDir === "string") folders.push(resolve(dirname(config.path), outDir));
  const isOutput = (folder: string): boolean =>
    path.startsWith(folder + sep) && !pkg.sources.some((source) => source.startsWith(folder + sep));
  return /\.[cm]?js$/.test(path) && folders.some(isOutput);
}

/** Whether a call names files to read, and all of them are compiled. */
export function readsOnlyCompiled(context: InitContext, { args, cwd }: Call): boolean {
  const isOperand = (arg: string, index: number): boolean =>
    !arg.startsWith("-") && !/^(-[odf]|--(out.*|file|dir|format))$/.test(args[index - 1] ?? "");
  const paths = args.filter(isOperand).filter((arg) => /[./]/.test(arg));
  return paths.length > 0 && paths.every((path) => isCompiled(context, resolve(cwd, path)));
}

/** Says where a tool is called, for use in a message. */
export function whereCalled(name: string, calls: readonly Call[], file?: string): string {
  const scripts = [...new Set(calls.flatMap((call) => (call.isInFile ? [] : JSON.stringify(call.script))))];
  const places = [
    ...(scripts.length > 0 ? [`the script${scripts.length > 1 ? "s" : ""} ${scripts.join(", ")}`] : []),
    ...new Set(calls.flatMap((call) => (call.isInFile ? call.script : []))),
  ];
  if (places.length === 0) return file ? `${name}, in ${displayPath(file)},` : name;
  return `${name}, in ${places.join(" and in ")},`;
}
