// Commands that are written outside package.json: in a Makefile, a Dockerfile, a workflow and the like.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isFile } from "../transformer/config/folders.js";
import { type Call, callsIn } from "./calls.js";
import { filesIn, type Site } from "./tools/tool.js";

/** In YAML: the value of a key that names a command, an item of several words, or a line that has no key. */
const IN_YAML =
  /^\s*(?:(?:- )?(?:run|cmd|command|script):\s+["']?|- ["']?(?![\w-]+:)(?=\S+ \S)|(?![\w-]+:|- ))(\S.*?)["']?$/;

/** Where such files lie, their names, and how a line in one gives a command. */
const FORMATS: readonly (readonly [folder: string, name: RegExp, line: RegExp])[] = [
  [".", /^(GNUm|[Mm])akefile$|^\.?[Jj]ustfile$/, /^\s+[@+-]*(.+)/],
  [".", /^Dockerfile|\.[Dd]ockerfile$/, /^\s*(?:RUN|CMD|ENTRYPOINT)(?:\s+--\S+)*\s+(.+)/i],
  [".", /^Procfile/, /^[\w-]+:(.+)/],
  [".", /^(\.gitlab-ci|Taskfile|(docker-)?compose)\.ya?ml$/, IN_YAML],
  [".github/workflows", /\.ya?ml$/, IN_YAML],
];

/** Each line is read alone, so some of what this gives are no commands. Ask it only for programs that you know. */
export function callsInFiles({ own, plan }: Site): Call[] {
  return FORMATS.filter(([folder]) => existsSync(join(own.folder, folder))).flatMap(([folder, name, line]) =>
    filesIn(join(own.folder, folder), name).flatMap((path) => {
      const file = own.relative(path);
      const lines = isFile(path) ? plan.read(path).split(/(?<!\\\r?)\r?\n/) : [];
      return lines
        .flatMap((text) => line.exec(text.replace(/\\\r?\n/g, " "))?.[1] ?? [])
        .flatMap((command) => callsIn(file, fromList(command), own))
        .map((call) => ({ ...call, isInFile: true, place: undefined }));
    }),
  );
}

/** Docker also takes a command as a list in JSON. */
function fromList(command: string): string {
  return command.replace(/^\[(".*)\]\s*$/, (_, words: string) => words.replace(/"\s*,\s*"/g, '" "'));
}
