// Replaces tsc, which skips the plugin, with a command that runs it.
import { join, resolve } from "node:path";
import { projectsOf } from "../../transformer/config/references.js";
import { type Call, flagOf } from "../calls.js";
import { setProperty } from "../json-edits.js";
import { type InitContext, type Tool, whereCalled } from "./tool.js";

const COMPILES_NOTHING = /^(--(clean|init|version|help|all|showConfig|listFilesOnly)|-[vh])$/i;
const isBuildMode = ({ args }: Call): boolean => args.includes("-b") || args.includes("--build");

export const tsc: Tool = {
  name: "tsc",
  commands: ["tsc", "tspc", "ttsc", "keyed-by"],
  builds: true,
  isTested: true,
  configure(context, all) {
    const calls = all.filter((call) => compiles(context, call));
    // The calls are edited from last to first, so that the offsets of earlier ones stay valid.
    const left = [...calls]
      .reverse()
      .filter((call) => !replaceCall(context, call))
      .reverse();
    const command = commandFor(context);
    const texts = new Set(left.map(({ name, args }) => `"${[name, ...args].join(" ")}"`));
    if (left.length > 0) {
      context.plan.addManualStep(
        `${whereCalled("tsc", left)} skips the plugin: ${[...texts].join(", ")}.`,
        command === "keyed-by build"
          ? 'Move its flags to tsconfig.json, and run "keyed-by build" there.'
          : `Run ${command} in its place.`,
      );
    }
    return calls.length > 0 ? undefined : false;
  },
};

/** A project that nothing builds gets a script for it. */
export function addBuildScript(context: InitContext): void {
  const { root, pkg } = context;
  const projects = projectsOf(root);
  if ("build" in pkg.scripts || projects.every((config) => config.setting("noEmit")?.[0])) return;
  const path = root.path === join(pkg.folder, "tsconfig.json") ? "" : ` -p ${pkg.relative(root.path)}`;
  const command = projects.includes(root) ? commandFor(context) : "keyed-by build";
  setScript(context, "build", command + path);
  noteRunner(context);
}

/** Returns a script's text with the planned changes applied. */
export function scriptOf({ plan, pkg }: InitContext, name: string): string | undefined {
  return (plan.json(pkg.path).value("scripts") as Record<string, string> | undefined)?.[name];
}

export function setScript({ plan, pkg }: InitContext, name: string, script: string): void {
  plan.change(
    pkg.path,
    setProperty(plan.json(pkg.path), ["scripts", name], script),
    `"${name}": ${JSON.stringify(script)}`,
  );
}

function compiles({ plan }: InitContext, call: Call): boolean {
  if (
    call.name === "keyed-by"
      ? !call.args.includes("build")
      : call.args.some((arg) => COMPILES_NOTHING.test(arg))
  )
    return false;
  // Without -b, tsc does nothing with a tsconfig.json that only refers to others.
  const onlyRefers = (path: string): boolean => {
    const config = plan.json(path);
    return !projectsOf(config).includes(config);
  };
  const [path] = projectsNamedBy(call);
  return (
    call.name !== "tsc" || isBuildMode(call) || namesFiles(call) || !plan.hasConfig(path) || !onlyRefers(path)
  );
}

function namesFiles({ args }: Call): boolean {
  return args.some(
    (arg) => /\.[cm]?[jt]sx?$/.test(arg) && !/^--out(File)?$/i.test(args[args.indexOf(arg) - 1]),
  );
}

function projectsNamedBy(call: Call): string[] {
  const named = isBuildMode(call)
    ? call.args.filter((arg) => !/^(-|true$|false$)/.test(arg))
    : [flagOf(call, "-p", "--project") ?? "."];
  return (named.length > 0 ? named : ["."]).map((name) => resolve(call.cwd, name));
}

/** Returns `false` if the user has to replace the command by hand. */
function replaceCall(context: InitContext, call: Call): boolean {
  const { plan, pkg } = context;
  const where = whereCalled(call.name, [call]);
  const paths = projectsNamedBy(call);
  if (namesFiles(call)) {
    plan.addManualStep(
      `${where} is given files, and so reads no tsconfig.json.`,
      "List them in one, and pass that with -p.",
    );
    return true;
  }
  for (const path of paths) {
    if (plan.hasConfig(path)) context.addPlugins(path);
    // On TypeScript 7, `keyed-by build` needs no entry in the config.
    else if (context.typescript < 7)
      plan.addManualStep(
        `${where} names a tsconfig.json that init cannot find.`,
        "Once that is there, run init again.",
      );
  }
  noteRunner(context);
  if (call.name !== "tsc") return true;

  const command = commandFor(context);
  const ours = command === "keyed-by build";
  const flags = ours ? translate(context, call, paths) : undefined;
  // A workspace may still give ts-patch the right compiler. That is checked after the install.
  const fallback = ours ? (context.typescript < 7 && !pkg.hasWrappedCompiler ? "tspc" : undefined) : command;
  if (!call.span || (!flags && !fallback)) return false;
  const { start, nameEnd, end } = call.span;
  const script = scriptOf(context, call.script)!;
  const edited = flags ? [command, ...flags].join(" ") + script.slice(end) : fallback + script.slice(nameEnd);
  setScript(context, call.script, script.slice(0, start) + edited);
  return true;
}

/**
 * ts-patch takes whichever TypeScript it finds. If that may not be the project's, `keyed-by build` is used,
 * which selects the right one.
 */
export function commandFor({ typescript, pkg }: InitContext): string {
  if (typescript < 5) return "ttsc";
  return typescript >= 7 || pkg.hasWrappedCompiler || pkg.mayHoistAnotherCompiler ? "keyed-by build" : "tspc";
}

function noteRunner({ typescript, needs }: InitContext): void {
  if (typescript < 7) needs.add("ts-patch");
}

/** Translates tsc's flags to those of `keyed-by build`, or returns `undefined` if one has no counterpart. */
function translate({ plan }: InitContext, call: Call, paths: readonly string[]): string[] | undefined {
  const { args, span } = call;
  if (!span || paths.length > 1) return undefined;
  const flags: string[] = [];
  for (const [index, arg] of args.entries()) {
    // `keyed-by build` always builds everything, and its output is pretty in a terminal.
    if (/^(-b|--(build|pretty|force))$/.test(arg)) continue;
    const isProject = ["-p", "--project"].includes(args[index - 1]);
    if (isProject || /^(-[wp]|--(watch|project|noEmit))$/.test(arg)) flags.push(span.args[index]);
    else if (isBuildMode(call) && !/^(-|true$|false$)/.test(arg)) flags.push("--project", span.args[index]);
    else return undefined;
  }
  const refers =
    plan.hasConfig(paths[0]) && (plan.json(paths[0]).value("references") as unknown[] | undefined)?.length;
  return refers && !isBuildMode(call) ? [...flags, "--alone"] : flags;
}
