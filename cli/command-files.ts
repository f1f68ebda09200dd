// Reads the commands that are written outside package.json: in a Makefile, a Dockerfile, a workflow and the
// like.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isFile } from "../transformer/config/folders.js";
import { type Call, callsIn } from "./calls.js";
import { filesIn, type InitContext } from "./tools/tool.js";

/**
 * A command in YAML is the value of a key such as `run`, a list item of several words, or a line that has no
 * key.
 */
const IN_YAML =
  /^\s*(?:(?:- )?(?:run|cmd|command|script):\s+["']?|- ["']?(?![\w-]+:)(?=\S+ \S)|(?![\w-]+:|- ))(\S.*?)["']?$/;

/**
 * Each format has a folder, a pattern for its file names, and a pattern that extracts the command from a
 * line.
 */
const FORMATS: readonly (readonly [folder: string, name: RegExp, line: RegExp])[] = [
  [".", /^(GNUm|[Mm])akefile$|^\.?[Jj]ustfile$/, /^\s+[@+-]*(.+)/],
  [".", /^Dockerfile|\.[Dd]ockerfile$/, /^\s*(?:RUN|CMD|ENTRYPOINT)(?:\s+--\S+)*\s+(.+)/i],
  [".", /^Procfile/, /^[\w-]+:(.+)/],
  [".", /^(\.gitlab-ci|Taskfile|(docker-)?compose)\.ya?ml$/, IN_YAML],
  [".github/workflows", /\.ya?ml$/, IN_YAML],
];

/** Each line is read alone, so some results are not commands. Use only those that name a known program. */
export function callsInFiles({ pkg, plan }: InitContext): Call[] {
  return FORMATS.filter(([folder]) => existsSync(join(pkg.folder, folder))).flatMap(([folder, name, line]) =>
    filesIn(join(pkg.folder, folder), name).flatMap((path) => {
      const file = pkg.relative(path);
      const lines = isFile(path) ? plan.read(path).split(/(?<!\\\r?)\r?\n/) : [];
      return lines
        .flatMap((text) => line.exec(text.replace(/\\\r?\n/g, " "))?.[1] ?? [])
        .flatMap((command) => callsIn(file, fromList(command), pkg))
        .map((call) => ({ ...call, isInFile: true, span: undefined }));
    }),
  );
}

/** Docker also takes a command as a list in JSON. */
function fromList(command: string): string {
  return command.replace(/^\[(".*)\]\s*$/, (_, words: string) => words.replace(/"\s*,\s*"/g, '" "'));
}
