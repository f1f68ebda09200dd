// Exit code 0 from `init` means that the project works. So every tool that touches its TypeScript is found,
// and each is listed here or gets a manual step.
import { basename } from "node:path";
import { type Call, callsIn, OTHER_PACKAGES, namesTypeScript, UNREADABLE } from "./calls.js";
import { callsInFiles } from "./command-files.js";
import type { Skips } from "./skips.js";
import { addBuildScript, commandFor, tsc } from "./tools/compiler.js";
import { HARMLESS_PROGRAMS, TOOLS, CONFIGURED_BY_CALL } from "./tools/table.js";
import { configNamed, filesIn, type InitContext, type Tool, whereCalled } from "./tools/tool.js";

export interface ToolReport {
  readonly configured: readonly string[];
  readonly needNothing: readonly string[];
  readonly skipped: readonly string[];
}

/** The names of scripts that neither build, run nor test. */
const MAINTENANCE_SCRIPT =
  /^(pre|post)?(lint|format|fmt|clean|docs?|release|version|changelog|commit|spell\w*)\b/;

/**
 * Plans the edits for each tool. A tool that cannot be configured, or is not known, adds a manual step to the
 * plan.
 */
export function configureAll(context: InitContext, skips: Skips): ToolReport {
  const { pkg, plan } = context;
  const calls = [
    ...Object.entries(pkg.scripts).flatMap(([script, text]) => callsIn(script, text, pkg)),
    ...callsInFiles(context).filter(({ name }) => CONFIGURED_BY_CALL.has(name)),
  ];
  const callsOf = (tool: Tool): Call[] => calls.filter(({ name }) => tool.commands?.includes(name));
  const found = TOOLS.filter(
    (tool) =>
      callsOf(tool).length > 0 ||
      tool.packages?.some((name) => pkg.uses(name)) ||
      (tool.files && filesIn(pkg.folder, tool.files).length > 0),
  );
  // Skipping a tool by a name that is none of its commands skips all its commands.
  const skipsByName = ({ name, commands }: Tool): boolean =>
    !commands?.includes(name.toLowerCase()) && skips.covers(name);
  const [configured, needNothing] = [[] as string[], [] as string[]];
  for (const tool of found) {
    const left = callsOf(tool).filter(({ name }) => !skips.covers(name));
    const isSkipped = skips.covers(tool.name, ...(tool.commands ?? []));
    if (isSkipped && !(tool.skipsByCommand && left.length > 0 && !skipsByName(tool))) continue;
    const manualSteps = plan.manualSteps.length;
    const needsCompiler = context.typescript < 5 && tool !== tsc && tool.name !== "Node" && tool.commands;
    if (needsCompiler)
      plan.addManualStep(`${tool.name} can be configured only on TypeScript 5 or later.`, "Upgrade it.");
    else if (tool.configure(context, left) === false) needNothing.push(tool.name);
    else if (plan.manualSteps.length === manualSteps && !tool.onlyChecks) configured.push(tool.name);
    if (plan.manualSteps.length > manualSteps)
      plan.endManualSteps(left[0]?.name ?? tool.name, !!tool.isTested);
  }

  const others = calls.filter((call) => !found.some((tool) => tool.commands?.includes(call.name)));
  // A script that cannot be followed is reported under the script's name.
  const nameOf = ({ name, script }: Call): string =>
    name === UNREADABLE || name === OTHER_PACKAGES ? script : name;
  for (const name of new Set(others.map(nameOf))) {
    const named = others.filter((call) => nameOf(call) === name);
    if (skips.covers(name)) continue;
    if (HARMLESS_PROGRAMS.has(named[0].name)) needNothing.push(name);
    else reportUnknown(context, name, named);
  }
  for (const [name, path] of uncalled(context, calls))
    if (!skips.covers(name)) cannotTell(context, name, whereCalled(name, [], path));
  if (!found.some(({ builds }) => builds)) addBuildScript(context);
  return { configured, needNothing, skipped: skips.save() };
}

/** Finds unknown programs that no script calls, but which are installed and have a config here. */
function uncalled({ pkg }: InitContext, calls: readonly Call[]): Map<string, string> {
  const isKnown = (name: string): boolean =>
    HARMLESS_PROGRAMS.has(name) ||
    calls.some((call) => call.name === name) ||
    TOOLS.some(({ commands }) => commands?.includes(name));
  const configs = filesIn(pkg.folder, configNamed("[\\w-]+"))
    .filter((path) => !TOOLS.some(({ files }) => files?.test(basename(path))))
    .map((path) => [basename(path).split(".")[0], path] as const)
    .filter(([name]) => !isKnown(name) && pkg.hasCommand(name));
  return new Map(configs);
}

function reportUnknown(context: InitContext, skipName: string, calls: readonly Call[]): void {
  const { plan } = context;
  const [{ name }] = calls;
  const where = whereCalled(name, calls);
  if (name === UNREADABLE)
    plan.addUnverifiableStep(
      skipName,
      `There is ${where.slice(0, -1)}.`,
      `Mend it. If it is for another shell, run ${commandFor(context)} wherever it runs tsc.`,
    );
  else if ([OTHER_PACKAGES, "turbo", "nx", "lerna"].includes(name))
    plan.addUnverifiableStep(
      skipName,
      `This package runs ${where.slice(0, -1)}.`,
      "Run init in each package that is to have keyed classes.",
    );
  else if (calls.every((call) => MAINTENANCE_SCRIPT.test(call.script) && !namesTypeScript(call)))
    plan.notes.push(`init does not know ${where} and by that name takes it to build, run and test nothing.`);
  else if (calls.every(namesOnlyOutput))
    plan.notes.push(
      `init does not know ${where} and takes it to need nothing, as it is given compiled JavaScript.`,
    );
  else cannotTell(context, name, where);
}

function cannotTell({ plan }: InitContext, name: string, where: string): void {
  plan.addUnverifiableStep(
    name,
    `init does not know ${where.replace(/,$/, "")}.`,
    "If it compiles your TypeScript, give it keyed-by/unplugin, keyed-by/loader or keyed-by/register: see keyed-by/docs/tools.md.",
    "That step is untried with this tool. If it compiles none, it needs nothing.",
  );
}

function namesOnlyOutput(call: Call): boolean {
  const args = call.args.filter((arg) => !arg.startsWith("-"));
  const last = args.at(-1) ?? "";
  // After an output flag, the path could be where a compiler writes.
  const isWritten = /^(-o|--out.*)$/.test(call.args.at(-2) ?? "");
  return (
    /^(\.\/)?(dist|out|build)\/.*\.[cm]?js$/.test(last) && !isWritten && !namesTypeScript({ ...call, args })
  );
}
