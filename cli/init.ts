import { dirname, resolve } from "node:path";
import { addPlugins, spell } from "./add-plugins.js";
import { ConfigFile } from "./config-file.js";
import { shown } from "./refusal.js";
import { majorOf, nextSteps } from "./toolchain.js";

const TRANSFORMER = "keyed-by/transformer";
const EDITOR = "keyed-by/editor";

type Entry = {
  readonly transform?: string;
  readonly transformProgram?: boolean;
  readonly name?: string;
} | null;

/** Sets a project up, and returns what to tell the user. It reads every file before it writes any. */
export function init(project: string, dryRun: boolean): string[] {
  const root = new ConfigFile(project);
  const changes = projectsOf(root).map((config) => plan(config, dryRun));
  for (const { config, text } of changes) if (!dryRun && text !== config.text) config.write(text);
  return [...changes.flatMap(({ report }) => report), "", ...nextSteps(dirname(root.path))];
}

/** A tsconfig.json that only refers to others compiles nothing, so the plugins go into those. */
function projectsOf(root: ConfigFile): ConfigFile[] {
  const found = new Map([[root.path, root]]);
  const projects: ConfigFile[] = [];
  for (const config of found.values()) {
    const [references, files] = [config.value("references"), config.value("files")];
    const inputs = [files, config.value("include")].flat().filter(Boolean);
    if (!Array.isArray(references) || references.length === 0 || !files || inputs.length > 0) {
      projects.push(config);
      continue;
    }
    for (const reference of references as ({ path?: string } | null)[]) {
      const referred = new ConfigFile(resolve(dirname(config.path), String(reference?.path)));
      found.set(referred.path, referred);
    }
  }
  return projects;
}

function plan(config: ConfigFile, dryRun: boolean): { config: ConfigFile; text: string; report: string[] } {
  const present = (config.plugins() ?? []) as Entry[];
  const transformer = present.find((entry) => entry?.transform === TRANSFORMER);
  // TypeScript 4 has only ttypescript, which runs no program transformer; nor has it what the editor plugin needs.
  const isOld = (majorOf("typescript", dirname(config.path)) ?? Infinity) < 5;
  const missing = [
    ...(transformer
      ? []
      : [isOld ? { transform: TRANSFORMER } : { transform: TRANSFORMER, transformProgram: true }]),
    ...(isOld || present.some((entry) => entry?.name === EDITOR) ? [] : [{ name: EDITOR }]),
  ];
  const notes =
    transformer && !transformer.transformProgram && !isOld
      ? ['The transformer\'s entry has no "transformProgram": true, so it supplies no types. It was left so.']
      : [];
  if (missing.length === 0) {
    return { config, text: config.text, report: [`${shown(config.path)} is already set up.`, ...notes] };
  }
  // A list of plugins replaces an inherited one, so that has to be repeated.
  const inherited = config.find("array", "compilerOptions", "plugins") ? [] : present;
  const report = [
    `${dryRun ? "Would add" : "Added"} to the plugins in ${shown(config.path)}:`,
    ...inherited.map((entry) => `  ${spell(entry)} (repeated from "extends", whose list this one replaces)`),
    ...missing.map((entry) => `  ${spell(entry)}`),
  ];
  return { config, text: addPlugins(config, [...inherited, ...missing]), report: [...report, ...notes] };
}
