// A program that a package's scripts run. Programs that only start another, such as `npx`, are looked
// through.
import { existsSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { packagesOf } from "../transformer/config/folders.js";
import type { Package } from "./package.js";
import { type Command, parseCommands, type Word } from "./parser.js";

export interface Call {
  /**
   * `script` is the name of the script, or of the file that has the command. `text` is the text of that
   * script or command.
   */
  readonly script: string;
  readonly isInFile?: boolean;
  readonly text: string;
  /** The program, without its path. */
  readonly name: string;
  readonly args: readonly string[];
  readonly cwd: string;
  /**
   * The offsets of the call and of the program's name in the script. This is `undefined` if they cannot be
   * edited there.
   */
  readonly span:
    | {
        readonly start: number;
        readonly nameEnd: number;
        readonly end: number;
        readonly args: readonly string[];
      }
    | undefined;
}

/** A call with this name stands for a script that cannot be parsed. */
export const UNREADABLE = "a script that is not valid in a shell";

/** A call with this name stands for running the scripts of other packages. */
export const OTHER_PACKAGES = "other packages' scripts";

/** Programs that run their other arguments, with those of their flags that take a value. */
const WRAPPER_PROGRAMS: Readonly<Record<string, readonly string[]>> = {
  bunx: ["-p", "--package"],
  c8: ["-r", "--reporter", "-o", "-x", "--exclude", "-n", "--include"],
  command: [],
  "cross-env": [],
  dotenv: ["-e", "-v", "-c"],
  env: ["-u"],
  "env-cmd": ["-f", "--file", "-e"],
  exec: [],
  nice: ["-n"],
  npx: ["-p", "--package"],
  nyc: ["-r", "--reporter", "-x", "--exclude", "-n", "--include"],
  pnpx: [],
  time: [],
  "xvfb-run": [],
};

/**
 * Programs that take a command in one argument. It follows one of these flags, or if there are none, is any
 * argument that is not a flag or its value.
 */
const SHELLS: Readonly<Record<string, readonly string[]>> = {
  bash: ["-c"],
  chokidar: ["-c", "--command"],
  conc: [],
  concurrently: [],
  "cross-env-shell": [],
  nodemon: ["-x", "--exec"],
  sh: ["-c"],
  zsh: ["-c"],
};
const TAKES_VALUE =
  /^(-[ncpmst]|--(names|prefix|prefix-colors|success|max-processes|restart-\w+|hide|kill-signal))$/;
const MANAGERS = ["npm", "pnpm", "yarn", "bun"];
/**
 * These arguments make a package manager run in other packages. npm also accepts a short flag with two
 * dashes, and a prefix of a long one.
 */
const TO_OTHERS =
  /^((-r|--?ws?|-F|--?C|--(recursive|works\w*|filter|prefix?|dir|cwd))(=(?!false$).*)?|workspaces?)$/;
/** A word that is the output of another command, which cannot be known here. */
const SUBSTITUTION = /^([<$]\(.*\)|`.*`)$/s;
const OWN_COMMANDS =
  /^(add|audit|ci|config|dedupe|i|info|install|link|ls|outdated|pack|prune|publish|rebuild|remove|update|version)$/;

export function callsIn(script: string, text: string, { scripts, folder }: Package): Call[] {
  return new Reader(script, text, Object.keys(scripts), folder).read(text, 0);
}

class Reader {
  private readonly opened = new Set<string>();
  /** The folders that a `cd` has left. */
  private readonly left: string[] = [];

  constructor(
    private readonly script: string,
    private readonly whole: string,
    private readonly scripts: readonly string[],
    private cwd: string,
  ) {}

  /** `offset` is the position of the text in the script, if it appears there verbatim. */
  read(text: string, offset: number | undefined): Call[] {
    const { script, cwd } = this;
    const run = (commands: readonly Command[]): Call[] => {
      const { cwd } = this;
      const calls = commands.flatMap((each) =>
        Array.isArray(each) ? this.follow(each, text, offset) : run(each.subshell),
      );
      this.cwd = cwd;
      return calls;
    };
    const commands = parseCommands(text);
    const calls = commands && run(commands);
    return calls ?? [{ script, text: this.whole, name: UNREADABLE, args: [], cwd, span: undefined }];
  }

  private follow(
    words: readonly Word[],
    text: string,
    offset: number | undefined,
    start: number = words[0]?.pos,
  ): Call[] {
    if (words.length === 0) return [];
    const [first, ...rest] = words;
    const [name, args] = [
      basename(first.value).replace(/(\.(cmd|exe)|(?<=.)@[^@]*)$/, ""),
      rest.map(({ value }) => value),
    ];
    const on = (from: number, at?: number): Call[] =>
      this.follow(from < 0 ? [] : rest.slice(from), text, offset, at);
    const operand = (takesValue: (flag: string) => boolean, from: number = 0): number =>
      args.findIndex(
        (arg, index) => index >= from && !/^(-|\w+=)/.test(arg) && !takesValue(args[index - 1] ?? ""),
      );
    const inside = ({ value, pos, end }: Word): Call[] => {
      const at = text.slice(pos, end).indexOf(value);
      return /^(npm|pnpm|yarn|bun):/.test(value)
        ? []
        : this.read(value, offset === undefined || at < 0 ? undefined : offset + pos + at);
    };
    const span =
      offset === undefined
        ? undefined
        : {
            start: offset + start,
            nameEnd: offset + first.end,
            end: offset + words.at(-1)!.end,
            args: rest.map(({ pos, end }) => text.slice(pos, end)),
          };
    const call: Call = { script: this.script, text: this.whole, name, args, cwd: this.cwd, span };

    if (name === "popd" || (name === "cd" && args[0] === "-"))
      return ((this.cwd = this.left.pop() ?? this.cwd), []);
    if ((name === "cd" || name === "pushd") && args[0]) {
      this.left.push(this.cwd);
      this.cwd = resolve(this.cwd, args.at(-1)!);
      return [];
    }
    if (Object.hasOwn(WRAPPER_PROGRAMS, name)) {
      const at = operand((flag) => WRAPPER_PROGRAMS[name].includes(flag));
      // A script does not need a bare `npx`, which would fetch a stranger's package if keyed-by were missing.
      // So the call's span includes it.
      return /^(c8|nyc)$/.test(name) && /^(report|merge|check-coverage)$/.test(args[at])
        ? []
        : on(at, name === "npx" && at === 0 ? start : undefined);
    }
    if (Object.hasOwn(SHELLS, name)) {
      const flags = SHELLS[name];
      const isCommand = (index: number): boolean =>
        flags.length > 0
          ? flags.includes(args[index - 1])
          : operand((flag) => TAKES_VALUE.test(flag), index) === index;
      const commands = rest.filter((_, index) => isCommand(index));
      const script = commands[0] ?? rest[operand(() => false)];
      if (name.endsWith("sh") && SUBSTITUTION.test(script?.value ?? "")) return [call];
      if (commands.length > 0) return commands.flatMap(inside);
      if (name.endsWith("sh")) return on(operand(() => false));
    }
    if (MANAGERS.includes(name)) {
      const at = operand(() => false);
      const next = /^(run|run-script|exec|dlx|x)$/.test(args[at]) ? operand(() => false, at + 1) : at;
      const managerArgs = args.slice(
        0,
        name === "npm" ? (args.includes("--") ? args.indexOf("--") : undefined) : next + 1,
      );
      if (managerArgs.some((arg) => TO_OTHERS.test(arg))) return [{ ...call, name: OTHER_PACKAGES }];
      const isScript =
        !/^(exec|dlx|x)$/.test(args[at]) && (name === "npm" || this.scripts.includes(args[next]));
      if (name === "bun" && (/^(test|build)$/.test(args[at]) || /\.\w+$/.test(args[next]))) return [call];
      return isScript || OWN_COMMANDS.test(args[at] ?? "i") ? [] : on(next);
    }
    const at = name === "node" ? operand((flag) => /^(-r|--(require|import|loader))$/.test(flag)) : -1;
    if (at >= 0 && args[at].includes("node_modules/")) {
      const tool = { ...rest[at], value: programAt(args[at]) };
      return this.follow([tool, ...rest.slice(at + 1)], text, at === 0 ? offset : undefined, start);
    }
    const file = resolve(this.cwd, first.value);
    if (!name.endsWith(".sh") || !existsSync(file)) return [call];
    return this.opened.has(file)
      ? []
      : (this.opened.add(file), this.read(readFileSync(file, "utf8"), undefined));
  }
}

/**
 * Returns the name of a program in node_modules. That is its file's name, or its package's if the file has a
 * generic name such as `cli.js`.
 */
function programAt(path: string): string {
  const name = basename(path).replace(/^_|\.[cm]?js$/g, "");
  return /^(bin|cli|index|main|run)$/.test(name) ? packagesOf(path.split("node_modules/").at(-1)!)[0] : name;
}

/** The value of the first of these flags that a call has, as `-p x` or as `--project=x`. */
export function flagOf({ args }: Call, ...flags: string[]): string | undefined {
  const at = args.findIndex((arg) => flags.includes(arg.split("=")[0]));
  const value = at < 0 ? undefined : (/=(.*)/.exec(args[at])?.[1] ?? args[at + 1]);
  return value?.startsWith("-") ? undefined : value;
}

/** Whether a call names a TypeScript file, or a loader for one. */
export function namesTypeScript({ args }: Call): boolean {
  return args.some((arg) =>
    /(?<!\.d)\.[cm]?tsx?\b|\b(tsx|ts-node|tsimp|jiti|esbuild-register|swc-node|strip-types|transform-types)\b|[{,]tsx?[,}]/.test(
      arg,
    ),
  );
}
