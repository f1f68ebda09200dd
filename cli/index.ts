#!/usr/bin/env node
import { parseArgs } from "node:util";
import { Refusal } from "./refusal.js";
import { init } from "./init.js";

const HELP = `Usage: keyed-by init [--project <path>] [--dry-run]

Adds the transformer and the editor plugin to tsconfig.json, and says what is left to install.

  -p, --project <path>  The tsconfig.json to change, or its folder. By default, the one in this folder.
      --dry-run         Say what would change, and change nothing.
  -h, --help            Show this text.`;

function run(args: string[]): string[] {
  const options = {
    project: { type: "string", short: "p" },
    "dry-run": { type: "boolean" },
    help: { type: "boolean", short: "h" },
  } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (values.help) return [HELP];
  if (positionals.join(" ") !== "init") {
    const given =
      positionals.length > 0 ? `There is no command "${positionals.join(" ")}".` : "No command was given.";
    throw new Refusal(`${given} Run "keyed-by init", or "keyed-by --help".`);
  }
  return init(values.project ?? ".", values["dry-run"] ?? false);
}

try {
  console.log(run(process.argv.slice(2)).join("\n"));
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  if (!(error instanceof Refusal) && code === undefined) throw error;
  const isMisuse = code?.startsWith("ERR_PARSE_ARGS");
  console.error(`keyed-by: ${isMisuse ? `${message.split(". ")[0]}. See "keyed-by --help".` : message}`);
  process.exitCode = 1;
}
