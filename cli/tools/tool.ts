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
export interface Site {
  readonly plan: Plan;
  readonly own: Package;
  readonly root: ConfigFile;
  /** The major version of TypeScript that the project has, or is to get. */
  readonly typescript: number;
  /** Gives a tsconfig.json, and those that it refers to, our entries. */
  addPlugins(path: string): void;
  /** Filled by the tools, for the install. */
  readonly needs: Set<"ts-patch" | "a patched compiler">;
  /** Filled by the tools: the type checkers that load no plugin. */
  readonly checkers: Set<string>;
}

/** Something that may build, run or test a project's TypeScript. It is there if any of its three marks is. */
export interface Tool {
  readonly name: string;
  /** What scripts call it. */
  readonly commands?: readonly string[];
  readonly packages?: readonly string[];
  /** Its config, in the package's folder. */
  readonly files?: RegExp;
  /** Whether it makes or runs the product, so that the project needs no other build. */
  readonly builds?: boolean;
  /** Its commands are separate programs that share no config, so `--skip` takes each alone. */
  readonly goesByCommand?: boolean;
  /** It only checks types, and so is neither wired nor in need of nothing. The advice names it. */
  readonly onlyChecks?: boolean;
  /** Whether the tests follow the step that it prints, with the real tool. */
  readonly isTried?: boolean;
  /** Plans the edits, or tells the plan why it cannot. It returns `false` if, as it is used here, it needs nothing. */
  wire(site: Site, calls: readonly Call[]): void | false;
}

/** `vite.config.ts`, `vite.config.e2e.mjs`, `vitest.unit.config.js` and so on. */
export function configNamed(stem: string): RegExp {
  return new RegExp(`^${stem}(\\.[\\w-]+)*\\.config(\\.[\\w-]+)*(?<!\\.d|timestamp.*)\\.[cm]?[jt]s$`);
}

export function filesIn(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

/** The tool's configs: those that calls name, and those that lie where it is called. A compiled copy of one is generated. */
export function configsOf({ own, plan }: Site, pattern: RegExp, calls: readonly Call[]): string[] {
  const named = calls.flatMap((call) => {
    const name = flagOf(call, "-c", "--config");
    return name ? resolve(call.cwd, name) : [];
  });
  const folders = [own.folder, ...calls.map(({ cwd }) => cwd)].filter((folder) => plan.has(folder));
  const found = [...new Set([...named, ...folders.flatMap((folder) => filesIn(folder, pattern))])];
  return found.filter((path) => plan.has(path) && !(/js$/.test(path) && plan.has(path.replace(/js$/, "ts"))));
}

/** Whether a file has the text, outside its comments. */
export function mentions(plan: Plan, path: string, mark: string | RegExp): boolean {
  const code = /\.jsonc?$/.test(path) ? stripComments(plan.read(path)) : withoutComments(plan.read(path));
  return typeof mark === "string" ? code.includes(mark) : mark.test(code);
}

/** Makes an edit, unless the file has `mark` already. If its shape is unknown, the user is shown `lines`. */
export function editScript(
  plan: Plan,
  path: string,
  mark: string | RegExp,
  lines: string[],
  edit: (config: ScriptConfig) => void,
): void {
  if (mentions(plan, path, mark)) return;
  const config = new ScriptConfig(plan.read(path), /\.c[jt]s$/.test(path));
  try {
    edit(config);
    plan.change(path, config.text, ...lines);
  } catch (error) {
    if (!(error instanceof UnknownShape)) throw error;
    plan.leave(path, lines);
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

/** A tool that is called with no config gets an empty one. */
export function configOrNew({ own, plan }: Site, stem: string): string {
  const path = own.find(stem) ?? join(own.folder, `${stem}.mjs`);
  if (!plan.has(path)) plan.create(path, "export default {};\n");
  return path;
}

/** Whether a path is of JavaScript that a compiler has written. An extension alone says nothing: `a.js` may mean `a.ts`. */
export function isCompiled({ own, root }: Site, path: string): boolean {
  const [outDir, config] = root.setting("outDir") ?? [];
  const folders = ["dist", "out", "build", "lib"].map((name) => join(own.folder, name));
  if (config && typeof outDir === "string") folders.push(resolve(dirname(config.path), outDir));
  const isOutput = (folder: string): boolean =>
    path.startsWith(folder + sep) && !own.sources.some((source) => source.startsWith(folder + sep));
  return /\.[cm]?js$/.test(path) && folders.some(isOutput);
}

/** Whether a call names files to read, and all of them are compiled. */
export function readsOnlyCompiled(site: Site, { args, cwd }: Call): boolean {
  const isOperand = (arg: string, index: number): boolean =>
    !arg.startsWith("-") && !/^(-[odf]|--(out.*|file|dir|format))$/.test(args[index - 1] ?? "");
  const paths = args.filter(isOperand).filter((arg) => /[./]/.test(arg));
  return paths.length > 0 && paths.every((path) => isCompiled(site, resolve(cwd, path)));
}

/** For messages. */
export function whereCalled(name: string, calls: readonly Call[], file?: string): string {
  const scripts = [...new Set(calls.flatMap((call) => (call.isInFile ? [] : JSON.stringify(call.script))))];
  const places = [
    ...(scripts.length > 0 ? [`the script${scripts.length > 1 ? "s" : ""} ${scripts.join(", ")}`] : []),
    ...new Set(calls.flatMap((call) => (call.isInFile ? call.script : []))),
  ];
  if (places.length === 0) return file ? `${name}, in ${displayPath(file)},` : name;
  return `${name}, in ${places.join(" and in ")},`;
}
