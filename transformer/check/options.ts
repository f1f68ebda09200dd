import { HELPERS } from "../core/model.js";
import { OPTIONS } from "../core/options.js";
import { type Problem, problems } from "./problems.js";
import { closestName } from "./spelling.js";

/** The settings that ts-patch, ttypescript and tsserver themselves read from a plugin's entry. */
export const HOST_SETTINGS: readonly string[] = [
  "name",
  "global",
  "transform",
  "transformProgram",
  "import",
  "type",
  "after",
  "afterDeclarations",
  "isEsm",
  "tsConfig",
  "resolvePathAliases",
];

/**
 * Returns the problems in a plugin's entry, each with its setting's name. `hostFlags` are further settings
 * that must be booleans.
 */
export function checkOptions(
  entry: object,
  hostSettings: readonly string[],
  hostFlags: readonly string[] = [],
): [name: string, Problem][] {
  return Object.entries(entry).flatMap(([name, value]): [string, Problem][] => {
    if (hostSettings.includes(name) || value === undefined) return [];
    if (!OPTIONS.includes(name) && !hostFlags.includes(name))
      return [
        [name, problems.unknownOption(name, closestName(name, [...OPTIONS, ...hostSettings, ...hostFlags]))],
      ];
    if ((name === "helpers" && value === "used") || (name.startsWith("strict") && value === "all")) return [];
    if (name === "helpers") {
      const unknown = Array.isArray(value) ? value.filter((each) => !HELPERS.includes(each)) : [value];
      return unknown.length > 0 ? [[name, problems.notHelpers(JSON.stringify(unknown[0]))]] : [];
    }
    return typeof value === "boolean" ? [] : [[name, problems.notABoolean(name)]];
  });
}
