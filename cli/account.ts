// The promise that exit 0 means that it works: all that touches the project's TypeScript is found, and each is accounted for.
import { basename } from "node:path";
import { type Call, callsIn, ELSEWHERE, namesTypeScript, UNREADABLE } from "./calls.js";
import { callsInFiles } from "./command-files.js";
import type { Skips } from "./skips.js";
import { addBuildScript, commandFor, tsc } from "./tools/compiler.js";
import { BYSTANDERS, TOOLS, WIRED_BY_CALL } from "./tools/table.js";
import { configNamed, filesIn, type Site, type Tool, whereCalled } from "./tools/tool.js";

export interface Account {
  readonly wired: readonly string[];
  readonly needNothing: readonly string[];
  readonly skipped: readonly string[];
}

/** Scripts that by their names neither build, run nor test. */
const CHORE = /^(pre|post)?(lint|format|fmt|clean|docs?|release|version|changelog|commit|spell\w*)\b/;

/** Plans the edits for each tool. What cannot be wired, or is not known, becomes a chore of the plan. */
export function wireAll(site: Site, skips: Skips): Account {
  const { own, plan } = site;
  const calls = [
    ...Object.entries(own.scripts).flatMap(([script, text]) => callsIn(script, text, own)),
    ...callsInFiles(site).filter(({ name }) => WIRED_BY_CALL.has(name)),
  ];
  const callsOf = (tool: Tool): Call[] => calls.filter(({ name }) => tool.commands?.includes(name));
  const found = TOOLS.filter(
    (tool) =>
      callsOf(tool).length > 0 ||
      tool.packages?.some((name) => own.uses(name)) ||
      (tool.files && filesIn(own.folder, tool.files).length > 0),
  );
  // A tool's name that is none of its commands stands for them all.
  const skipsByName = ({ name, commands }: Tool): boolean =>
    !commands?.includes(name.toLowerCase()) && skips.covers(name);
  const [wired, needNothing] = [[] as string[], [] as string[]];
  for (const tool of found) {
    const left = callsOf(tool).filter(({ name }) => !skips.covers(name));
    const isSkipped = skips.covers(tool.name, ...(tool.commands ?? []));
    if (isSkipped && !(tool.goesByCommand && left.length > 0 && !skipsByName(tool))) continue;
    const chores = plan.chores.length;
    const needsCompiler = site.typescript < 5 && tool !== tsc && tool.name !== "Node" && tool.commands;
    if (needsCompiler)
      plan.cannot(`${tool.name} can be configured only on TypeScript 5 or later.`, "Upgrade it.");
    else if (tool.wire(site, left) === false) needNothing.push(tool.name);
    else if (plan.chores.length === chores && !tool.onlyChecks) wired.push(tool.name);
    if (plan.chores.length > chores) plan.close(left[0]?.name ?? tool.name, !!tool.isTried);
  }

  const others = calls.filter((call) => !found.some((tool) => tool.commands?.includes(call.name)));
  // A script that cannot be followed goes by its own name.
  const nameOf = ({ name, script }: Call): string =>
    name === UNREADABLE || name === ELSEWHERE ? script : name;
  for (const name of new Set(others.map(nameOf))) {
    const named = others.filter((call) => nameOf(call) === name);
    if (skips.covers(name)) continue;
    if (BYSTANDERS.has(named[0].name)) needNothing.push(name);
    else accountForUnknown(site, name, named);
  }
  for (const [name, path] of uncalled(site, calls))
    if (!skips.covers(name)) cannotTell(site, name, whereCalled(name, [], path));
  if (!found.some(({ builds }) => builds)) addBuildScript(site);
  return { wired, needNothing, skipped: skips.settle() };
}

/** Unknown programs that no script calls, but which are installed and have a config here. */
function uncalled({ own }: Site, calls: readonly Call[]): Map<string, string> {
  const isKnown = (name: string): boolean =>
    BYSTANDERS.has(name) ||
    calls.some((call) => call.name === name) ||
    TOOLS.some(({ commands }) => commands?.includes(name));
  const configs = filesIn(own.folder, configNamed("[\\w-]+"))
    .filter((path) => !TOOLS.some(({ files }) => files?.test(basename(path))))
    .map((path) => [basename(path).split(".")[0], path] as const)
    .filter(([name]) => !isKnown(name) && own.hasCommand(name));
  return new Map(configs);
}

function accountForUnknown(site: Site, skipName: string, calls: readonly Call[]): void {
  const { plan } = site;
  const [{ name }] = calls;
  const where = whereCalled(name, calls);
  if (name === UNREADABLE)
    plan.cannotJudge(
      skipName,
      `There is ${where.slice(0, -1)}.`,
      `Mend it. If it is for another shell, run ${commandFor(site)} wherever it runs tsc.`,
    );
  else if ([ELSEWHERE, "turbo", "nx", "lerna"].includes(name))
    plan.cannotJudge(
      skipName,
      `This package runs ${where.slice(0, -1)}.`,
      "Run init in each package that is to have keyed classes.",
    );
  else if (calls.every((call) => CHORE.test(call.script) && !namesTypeScript(call)))
    plan.notes.push(`init does not know ${where} and by that name takes it to build, run and test nothing.`);
  else if (calls.every(namesOnlyOutput))
    plan.notes.push(
      `init does not know ${where} and takes it to need nothing, as it is given compiled JavaScript.`,
    );
  else cannotTell(site, name, where);
}

function cannotTell({ plan }: Site, name: string, where: string): void {
  plan.cannotJudge(
    name,
    `init does not know ${where.replace(/,$/, "")}.`,
    "If it compiles your TypeScript, give it keyed-by/unplugin, keyed-by/loader or keyed-by/register: see keyed-by/docs/tools.md.",
    "That step is untried with this tool. If it compiles none, it needs nothing.",
  );
}

function namesOnlyOutput(call: Call): boolean {
  const args = call.args.filter((arg) => !arg.startsWith("-"));
  const last = args.at(-1) ?? "";
  // After a flag, it could be where a compiler is to write.
  const isWritten = /^(-o|--out.*)$/.test(call.args.at(-2) ?? "");
  return (
    /^(\.\/)?(dist|out|build)\/.*\.[cm]?js$/.test(last) && !isWritten && !namesTypeScript({ ...call, args })
  );
}
