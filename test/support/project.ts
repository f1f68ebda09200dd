import { spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";

export const ROOT = join(__dirname, "../..");
export const TARBALL = process.env.TARBALL!;
export const TSPC = "ts-patch/bin/tspc.js";
export const CLI = "keyed-by/dist/cjs/cli/index.js";
export const PLUGIN = { transform: "keyed-by/transformer", transformProgram: true };
export const SOURCE_PLUGIN = { transform: "keyed-by/transformer" };

/** Without what jest and npm have put there for their own children. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(JEST_|NODE_ENV|INIT_CWD|npm_(config_(local_prefix|user_agent)|package|lifecycle))/.test(name),
  ),
);

const BRIEF = `--max-semi-space-size=64 --require ${JSON.stringify(join(__dirname, "brief.js"))}`;

export function tsconfig(options = {}, rest = {}) {
  const defaults = { target: "ES2022", lib: ["ES2022"], module: "NodeNext", types: [], strict: true };
  const layout = { rootDir: "src", outDir: "out", skipDefaultLibCheck: true, plugins: [PLUGIN] };
  return { compilerOptions: { ...defaults, ...layout, ...options }, include: ["src"], ...rest };
}

/** The files of a folder under test/fixtures, to go into a project. */
export function fixture(name: string, into = "src"): Record<string, string> {
  const folder = join(ROOT, "test/fixtures", name);
  return Object.fromEntries(
    fs.readdirSync(folder).map((file) => [`${into}/${file}`, fs.readFileSync(join(folder, file), "utf8")]),
  );
}

/** A user's folder, outside the checkout. */
export class Project {
  readonly folder: string;

  /** A project inside `parent` uses the packages that are installed there. */
  constructor(
    files = {},
    private readonly parent?: Project,
  ) {
    this.folder = fs.mkdtempSync(join(parent?.folder ?? dirname(TARBALL), "project-"));
    this.write({ "package.json": {}, ...files });
  }

  /** A folder with the packed package and `packages` installed by npm. */
  static with(...packages: string[]) {
    return new Project().install(TARBALL, ...packages);
  }

  install(...packages: string[]) {
    succeeds(this.run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages));
    return this;
  }

  /** A project with a default tsconfig.json that uses this one's packages. */
  child(files = {}) {
    return new Project({ "tsconfig.json": tsconfig(), ...files }, this);
  }

  path(name: string) {
    return join(this.folder, name);
  }

  /** The path of a file in an installed package. */
  installed(name: string): string {
    const path = this.path(`node_modules/${name}`);
    return fs.existsSync(path) || !this.parent ? path : this.parent.installed(name);
  }

  write(files: Record<string, unknown>) {
    for (const [name, content] of Object.entries(files)) {
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), isRaw ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  edit(name: string, from: string, to: string) {
    expect(this.read(name)).toContain(from);
    return this.write({ [name]: this.read(name).replace(from, to) });
  }

  list(name: string) {
    return fs.existsSync(this.path(name)) ? fs.readdirSync(this.path(name)).sort() : [];
  }

  run(command: string, ...args: string[]) {
    return this.runWith({}, command, args);
  }

  private runWith(more: object, command: string, args: string[]) {
    const result = spawnSync(command, args, {
      cwd: this.folder,
      env: { ...env, ...more },
      encoding: "utf8",
      timeout: 400_000,
    });
    if (result.error) throw result.error;
    return { status: result.status, output: stripVTControlCharacters(result.stdout + result.stderr).trim() };
  }

  node(...args: string[]) {
    return this.run(process.execPath, ...args);
  }

  tool(script: string, ...args: string[]) {
    return this.node(this.installed(script), ...args);
  }

  /** As `node`, for a process that loads the compiler, or starts one that does. */
  briefly(...args: string[]) {
    return this.runWith({ NODE_OPTIONS: BRIEF }, process.execPath, args);
  }

  tspc(...args: string[]) {
    return this.briefly(this.installed(TSPC), ...args);
  }

  build(...args: string[]) {
    return this.briefly(this.installed(CLI), "build", ...args);
  }

  tsc(...args: string[]) {
    return this.briefly(this.installed("typescript/bin/tsc"), ...args);
  }

  spawn(...args: string[]) {
    return spawn(process.execPath, args, { cwd: this.folder, env });
  }

  /** Runs a watcher for as long as `use` takes. `next` gives its output from the last match up to this one. */
  async watching(args: string[], use: (next: (pattern: RegExp) => Promise<string>) => Promise<void>) {
    const child = this.spawn(...args);
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
    const next = async (pattern: RegExp) => {
      await until(
        () => pattern.test((output = stripVTControlCharacters(output))),
        () => `${pattern} in:\n${output}`,
      );
      const match = pattern.exec(output)!;
      const seen = output.slice(0, match.index + match[0].length);
      output = output.slice(seen.length);
      return seen;
    };
    try {
      await use(next);
    } finally {
      child.kill();
    }
  }
}

export async function until(condition: () => unknown, describe: () => string) {
  for (const deadline = Date.now() + 90_000; !(await condition());) {
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${describe()}`);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/** What a command gives when it succeeds and prints `output`. */
export const ok = (output: unknown = "") => ({ status: 0, output });

/** For a command whose output matters only if it fails. */
export function succeeds({ status, output }) {
  if (status !== 0) throw new Error(output);
}

/** The packed package, with the checkout's own copy of each of `links` under the name given. Nothing is installed. */
function linked(links: Record<string, string>) {
  const project = new Project();
  const target = project.path("node_modules/keyed-by");
  fs.mkdirSync(target, { recursive: true });
  succeeds(project.run("tar", "-xzf", TARBALL, "-C", target, "--strip-components=1"));
  const { dependencies } = JSON.parse(project.read("node_modules/keyed-by/package.json"));
  const same = [...Object.keys(dependencies), "@types/node"].map((name) => [name, name]);
  for (const [name, source] of [...same, ...Object.entries(links)]) {
    fs.mkdirSync(dirname(project.path(`node_modules/${name}`)), { recursive: true });
    fs.symlinkSync(join(ROOT, "node_modules", source), project.path(`node_modules/${name}`), "junction");
  }
  return project;
}

export const withCompiler = () => linked({ typescript: "typescript", "ts-patch": "ts-patch" });
export const withNativeCompiler = () => linked({ typescript: "@typescript/native" });

/** For `describe.each`. On either, a project's `build` is the documented command. */
export const COMPILERS: [string, () => Project][] = [
  ["TypeScript 6", withCompiler],
  ["TypeScript 7", withNativeCompiler],
];
