// What the compile step has to do with one file. It is decided without a program, and in doubt each flag is
// `true`.
import { existsSync } from "node:fs";
import { DERIVE } from "../emit/members.js";
import { isDeclarationOrData } from "../read/name-prefilter.js";
import { THIS_PACKAGE } from "./imports/graph.js";
import { mayHaveDecorator } from "./imports/prefilters.js";
import type { Projects } from "./projects.js";

export interface Verdict {
  readonly fileName: string;
  /** The text that the host gave, which another plugin may have edited. */
  readonly source: string;
  /** Whether the file may have a keyed class, a literal, or something else to check. */
  readonly mayUseKeyedBy: boolean;
  /** Whether the file will be compiled alone, and may use enum values or metadata types from other files. */
  readonly needsTypeInfo: boolean;
  /** Whether the file may have a decorator that the host cannot compile. */
  readonly hasDecorators: boolean;
}

export function verdictFor(projects: Projects, fileName: string, source: string): Verdict {
  const graph = projects.graphOf(fileName);
  const isDecorated =
    mayHaveDecorator(source) && projects.disk.summaryOf(fileName, source)?.decorators.length !== 0;
  // The collections alone need no tsconfig.json.
  const mayNeedConfig =
    !!projects.configPathOf(fileName) || ["keyedBy", "collection"].some((name) => source.includes(name));
  const needsTypeInfo = (): boolean => {
    const { settings, fileNames } = projects.configOf(fileName);
    if (settings.emitDecoratorMetadata && isDecorated) return true;
    return graph.reachesEnum(fileName, source, fileNames.filter(isDeclarationOrData));
  };
  return {
    fileName,
    source,
    mayUseKeyedBy: mayNeedConfig && graph.mayUseOurNames(fileName, source),
    needsTypeInfo: !!projects.host.compiles && needsTypeInfo(),
    hasDecorators: isDecorated,
  };
}

/**
 * Whether one of a bundler's modules is a source file. Most JavaScript is not, and some is the plugin's own
 * output.
 */
export function isSource(projects: Projects, fileName: string, text: string): boolean {
  if (fileName.includes("/node_modules/") || !existsSync(fileName)) return false;
  if (!/\.[cm]?jsx?$/.test(fileName)) return /\.[cm]?tsx?$/.test(fileName);
  const isListed = projects.graphOf(fileName).setting("allowJs").some(Boolean);
  const mayHaveLiteral = text.includes("collection");
  const { disk } = projects;
  if (!mayHaveLiteral && !mayHaveDecorator(text))
    return isListed && disk.importsOf(fileName, text)?.includes(DERIVE) === false;
  const summary = disk.summaryOf(fileName, text);
  if (!summary || summary.imports.includes(DERIVE)) return false;
  if (summary.bindings.some(({ from, name }) => from === THIS_PACKAGE && name === "collection")) return true;
  return !!projects.configPathOf(fileName) && (isListed || mayHaveLiteral || summary.decorators.length > 0);
}
