#!/usr/bin/env node
import { parseArgs } from "node:util";
import { UserError } from "../transformer/config/user-error.js";

const HELP = `Usage: keyed-by init [--project <path>] [--install] [--dry-run] [--skip <tool>]...
       keyed-by build [--project <path>] [--noEmit] [--watch] [--alone]

init finds what builds, runs or tests a project, and wires the plugin into each. It exits with 1 if one is left.
      --install         Also run the package manager.
      --dry-run         Say what would change, and change nothing.
      --skip <tool>     It needs nothing, or was configured by hand. package.json keeps the name for later runs.

build checks and compiles a project, and those that it refers to, with its own TypeScript.
      --noEmit          Only check.
  -w, --watch           Build again after each change.
      --alone           Leave the projects that it refers to as they are, as tsc does without -b.

  -p, --project <path>  The tsconfig.json, or its folder. By default, the one in this folder.
  -h, --help            Show this text.`;

const COMMON = { project: { type: "string", short: "p" }, help: { type: "boolean", short: "h" } } as const;
const FLAGS = {
  init: {
    install: { type: "boolean" },
    "dry-run": { type: "boolean" },
    skip: { type: "string", multiple: true },
  },
  build: { noEmit: { type: "boolean" }, watch: { type: "boolean", short: "w" }, alone: { type: "boolean" } },
} as const;

/** Returns the exit code. Each command loads only its own code. */
async function run(args: string[]): Promise<number> {
  const options = { ...COMMON, ...FLAGS.init, ...FLAGS.build };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return (console.log(HELP), 0);
  const command = positionals.join(" ");
  if (command !== "init" && command !== "build") {
    const given = command ? `There is no command "${command}".` : "No command was given.";
    throw new UserError(`${given} Run "keyed-by init", "keyed-by build" or "keyed-by --help".`);
  }
  const foreign = Object.keys(values).find((name) => !(name in COMMON || name in FLAGS[command]));
  if (foreign) throw new UserError(`${command} has no option --${foreign}. See "keyed-by --help".`);

  if (command === "build") {
    const { build } = await import("../transformer/hosts/build/index.js");
    return build({
      project: values.project ?? ".",
      noEmit: !!values.noEmit,
      watch: !!values.watch,
      alone: !!values.alone,
    });
  }
  const { init } = await import("./init.js");
  return init({
    project: values.project,
    install: !!values.install,
    dryRun: !!values["dry-run"],
    skip: values.skip ?? [],
  });
}

run(process.argv.slice(2)).then(
  (code) => void (process.exitCode = code),
  (error: NodeJS.ErrnoException) => {
    const { code, message } = error;
    if (!(error instanceof UserError) && code === undefined) throw error;
    const isMisuse = code?.startsWith("ERR_PARSE_ARGS");
    console.error(`keyed-by: ${isMisuse ? `${message.split(". ")[0]}. See "keyed-by --help".` : message}`);
    process.exitCode = 1;
  },
);
