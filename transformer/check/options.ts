import type ts from "typescript";
import { type InternalOptions, nearest } from "../internals.js";
import type { Compiler } from "../model.js";
import { diagnose, problems } from "./catalogue.js";

const OPTIONS = ["readonlyKeys"];

/** What ts-patch, ttypescript and tsserver themselves read from a plugin's entry. */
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

/** Checks a plugin's entry. An error points into tsconfig.json, if the entry is written there. */
export function checkOptions(
  ts: Compiler,
  entry: object,
  hostSettings: readonly string[],
  compilerOptions: InternalOptions = {},
): ts.Diagnostic[] {
  const { configFile } = compilerOptions;
  return Object.entries(entry).flatMap(([name, value]) => {
    if (hostSettings.includes(name) || value === undefined) return [];
    if (OPTIONS.includes(name) && typeof value === "boolean") return [];
    const problem = OPTIONS.includes(name)
      ? problems.notABoolean(name)
      : problems.unknownOption(name, nearest(ts, name, [...OPTIONS, ...hostSettings]));
    return diagnose(problem, configFile, configFile && findSetting(ts, configFile, configFile, name));
  });
}

function findSetting(ts: Compiler, file: ts.SourceFile, node: ts.Node, name: string): ts.Node | undefined {
  const nested = ts.forEachChild(node, (child) => findSetting(ts, file, child, name));
  if (nested || !ts.isObjectLiteralExpression(node)) return nested;
  const settings = node.properties.filter(ts.isPropertyAssignment);
  const isOurs = settings.some(({ initializer }) => initializer.getText(file).startsWith('"keyed-by/'));
  return isOurs ? settings.find((each) => each.name.getText(file) === JSON.stringify(name))?.name : undefined;
}
