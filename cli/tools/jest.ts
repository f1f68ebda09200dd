import { join } from "node:path";
import { findNodeAtLocation, getNodeValue } from "jsonc-parser";
import { displayPath } from "../../transformer/config/user-error.js";
import { flagOf } from "../calls.js";
import { setProperty, toJsonLine } from "../json-edits.js";
import { withoutComments } from "../parser.js";
import { nest } from "../script-config.js";
import { giveCompiler } from "./bundlers.js";
import { configsOf, editScript, readScript, type InitContext, type Tool } from "./tool.js";

const PATTERN = String.raw`\.[cm]?tsx?$`;
const TRANSFORM = "keyed-by/jest";
const FILES = /^jest\.config\.([cm]?[jt]s|json)$/;

export const jest: Tool = {
  name: "jest",
  commands: ["jest"],
  packages: ["jest"],
  files: FILES,
  isTested: true,
  configure(context, calls) {
    const { pkg, plan } = context;
    if (calls.length === 0 && pkg.uses("react-scripts")) return false;
    const hasMain = configsOf(context, FILES, []).length > 0;
    for (const path of new Set([
      ...(hasMain ? [] : [join(pkg.folder, "package.json")]),
      ...configsOf(context, FILES, calls),
    ]))
      addTransform(context, path);
    for (const call of calls.filter(
      (each) => flagOf(each, "--transform", "--projects") ?? flagOf(each, "-c", "--config")?.startsWith("{"),
    ))
      plan.addManualStep(
        `The script "${call.script}" gives jest its config as flags.`,
        "Move that to a file, and run init again.",
      );
  },
};

/** jest takes the first pattern that matches, so keyed-by's goes first. */
function addTransform(context: InitContext, path: string): void {
  const { plan, pkg, typescript } = context;
  const json = path.endsWith(".json") ? plan.json(path) : undefined;
  const where = path.endsWith("package.json") ? ["jest"] : [];
  const settings = json?.root && findNodeAtLocation(json.root, where);
  const text = json
    ? JSON.stringify(settings ? getNodeValue(settings) : {})
    : withoutComments(plan.read(path));
  const spread = json ? undefined : readScript(plan, path, (config) => config.spreadOver("transform"));
  // Where ts-jest checks types, keyed-by's transform gives it ts-patch's compiler.
  const mayHaveTsJest = text.includes("ts-jest") || (pkg.uses("ts-jest") && /\.\.\.|\bpreset\b/.test(text));
  if (mayHaveTsJest && typescript < 7) giveCompiler(context, path);
  if (/keyed-by\/jest|ts-patch\/compiler/.test(text)) return;

  const hasBabel =
    "babel" in pkg.manifest ||
    !!pkg.find("babel.config", ["js", "cjs", "mjs", "json"]) ||
    plan.has(join(pkg.folder, ".babelrc"));
  const hasDefault = !spread && !/\b(transform|preset)\b/.test(text);
  // A transform that works keeps its job and its options. ts-jest does not work on TypeScript 7.
  const hasOwn = hasDefault
    ? hasBabel
    : /jest\b[^]*\b(transform|preset)\b|\b(transform|preset)\b[^]*(jest|swc|react-native|\.\.\.)/.test(text);
  const entry =
    hasOwn && !(typescript >= 7 && text.includes("ts-jest")) ? [TRANSFORM, { passOn: true }] : TRANSFORM;
  const code = (value: unknown): string =>
    toJsonLine(value)
      .replace(/^\[ (.*) \]$/, "[$1]")
      .replace('"passOn"', "passOn");
  if (/next\/jest|\bprojects["']?\s*:/.test(text)) {
    const whose = text.includes("next/jest") ? "the config that next/jest returns" : "each of its projects";
    return plan.addManualStep(
      `jest's transforms are not written out in ${displayPath(path)}.`,
      `Put this first in "transform" of ${whose}: ${nest([PATTERN], code([TRANSFORM, { passOn: true }]))}`,
    );
  }

  if (spread) {
    const line = `transform: { ${nest([PATTERN], code([TRANSFORM, { passOn: true }]))}, ...${spread}.transform },`;
    return plan.addManualStep(
      `${displayPath(path)} takes settings from ${spread}, which init cannot read. Add this after them:`,
      line,
    );
  }

  const add = (property: string[], value: unknown, end: "first" | "last"): void => {
    const line = nest(property, code(value));
    if (json) plan.change(path, setProperty(plan.json(path), [...where, ...property], value, end), line);
    else editScript(plan, path, /(?!)/, [line], (config) => config.addProperty(property, code(value), true));
  };
  // Setting `transform` replaces jest's default one, so that is added back for other files.
  if (hasDefault)
    add(["transform", hasBabel ? String.raw`\.[jt]sx?$` : String.raw`\.[cm]?jsx?$`], "babel-jest", "first");
  add(["transform", PATTERN], entry, "first");
  // Sources import each other by the names of their output.
  if (json && !settings) add(["moduleNameMapper", String.raw`^(\.{1,2}/.*)\.js$`], "$1", "last");
}
