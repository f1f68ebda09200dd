// tsc, which skips the plugin, and the commands that stand in for it.
import { join, resolve } from "node:path";
import { projectsOf } from "../../transformer/config/references.js";
import { type Call, flagOf } from "../calls.js";
import { setProperty } from "../json-edits.js";
import { type Site, type Tool, whereCalled } from "./tool.js";

const COMPILES_NOTHING = /^(--(clean|init|version|help|all|showConfig|listFilesOnly)|-[vh])$/i;
const isBuildMode = ({ args }: Call): boolean => args.includes("-b") || args.includes("--build");

export const tsc: Tool = {
  name: "tsc",
  commands: ["tsc", "tspc", "ttsc", "keyed-by"],
  builds: true,
  isTried: true,
  wire(site, all) {
    const calls = all.filter((call) => compiles(site, call));
    // From the end, so that the places of those before stay.
    const left = [...calls]
      .reverse()
      .filter((call) => !wireCall(site, call))
      .reverse();
    const command = commandFor(site);
    const texts = new Set(left.map(({ name, args }) => `"${[name, ...args].join(" ")}"`));
    if (left.length > 0) {
      site.plan.cannot(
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
export function addBuildScript(site: Site): void {
  const { root, own } = site;
  const projects = projectsOf(root);
  if ("build" in own.scripts || projects.every((config) => config.setting("noEmit")?.[0])) return;
  const path = root.path === join(own.folder, "tsconfig.json") ? "" : ` -p ${own.relative(root.path)}`;
  const command = projects.includes(root) ? commandFor(site) : "keyed-by build";
  setScript(site, "build", command + path);
  noteRunner(site);
}

/** With the changes so far. */
export function scriptOf({ plan, own }: Site, name: string): string | undefined {
  return (plan.json(own.path).value("scripts") as Record<string, string> | undefined)?.[name];
}

export function setScript({ plan, own }: Site, name: string, script: string): void {
  plan.change(
    own.path,
    setProperty(plan.json(own.path), ["scripts", name], script),
    `"${name}": ${JSON.stringify(script)}`,
  );
}

function compiles({ plan }: Site, call: Call): boolean {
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

/** `false` if the user has to put our command in its place. */
function wireCall(site: Site, call: Call): boolean {
  const { plan, own } = site;
  const where = whereCalled(call.name, [call]);
  const paths = projectsNamedBy(call);
  if (namesFiles(call)) {
    plan.cannot(
      `${where} is given files, and so reads no tsconfig.json.`,
      "List them in one, and pass that with -p.",
    );
    return true;
  }
  for (const path of paths) {
    if (plan.hasConfig(path)) site.addPlugins(path);
    // Our command on 7 needs no entry.
    else if (site.typescript < 7)
      plan.cannot(
        `${where} names a tsconfig.json that init cannot find.`,
        "Once that is there, run init again.",
      );
  }
  noteRunner(site);
  if (call.name !== "tsc") return true;

  const command = commandFor(site);
  const ours = command === "keyed-by build";
  const flags = ours ? translate(site, call, paths) : undefined;
  // A workspace may yet give ts-patch the right compiler. That is looked at after the install.
  const fallback = ours ? (site.typescript < 7 && !own.hasWrappedCompiler ? "tspc" : undefined) : command;
  if (!call.place || (!flags && !fallback)) return false;
  const { start, nameEnd, end } = call.place;
  const script = scriptOf(site, call.script)!;
  const edited = flags ? [command, ...flags].join(" ") + script.slice(end) : fallback + script.slice(nameEnd);
  setScript(site, call.script, script.slice(0, start) + edited);
  return true;
}

/** ts-patch takes whichever TypeScript it finds. Where that may be another than the project's, our command tells it which. */
export function commandFor({ typescript, own }: Site): string {
  if (typescript < 5) return "ttsc";
  return typescript >= 7 || own.hasWrappedCompiler || own.mayHoistAnotherCompiler ? "keyed-by build" : "tspc";
}

function noteRunner({ typescript, needs }: Site): void {
  if (typescript < 7) needs.add("ts-patch");
}

/** tsc's flags as ours, if we have them all. */
function translate({ plan }: Site, call: Call, paths: readonly string[]): string[] | undefined {
  const { args, place } = call;
  if (!place || paths.length > 1) return undefined;
  const flags: string[] = [];
  for (const [index, arg] of args.entries()) {
    // Our command always builds all, and is pretty at a terminal.
    if (/^(-b|--(build|pretty|force))$/.test(arg)) continue;
    const isProject = ["-p", "--project"].includes(args[index - 1]);
    if (isProject || /^(-[wp]|--(watch|project|noEmit))$/.test(arg)) flags.push(place.args[index]);
    else if (isBuildMode(call) && !/^(-|true$|false$)/.test(arg)) flags.push("--project", place.args[index]);
    else return undefined;
  }
  const refers =
    plan.hasConfig(paths[0]) && (plan.json(paths[0]).value("references") as unknown[] | undefined)?.length;
  return refers && !isBuildMode(call) ? [...flags, "--alone"] : flags;
}
