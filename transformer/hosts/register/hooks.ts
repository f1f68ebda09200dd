// These are Node's hooks for ES modules. They work both as synchronous and as asynchronous hooks, because
// neither awaits `next`.
import { fileURLToPath, pathToFileURL } from "node:url";
import { compileFile, formatOf, sourceOf, TYPESCRIPT } from "./compile.js";

const REAL_REQUIRE = 'require = require("node:module").createRequire(__filename);';

const pathOf = (url: string | undefined): string | undefined =>
  url?.startsWith("file:") ? fileURLToPath(url) : undefined;

export function resolve<Context extends { parentURL?: string; conditions?: Iterable<string> }, Result>(
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Result,
): Result {
  const source = sourceOf(specifier, pathOf(context.parentURL));
  const isRequired = [...(context.conditions ?? [])].includes("require");
  return next(source === undefined ? specifier : isRequired ? source : pathToFileURL(source).href, context);
}

export function load<Context, Result>(
  url: string,
  context: Context,
  next: (url: string, context: Context) => Result,
): Result | { format: string; source: string; shortCircuit: true } {
  const path = pathOf(url);
  if (!path || !TYPESCRIPT.test(path)) return next(url, context);
  const format = formatOf(path);
  const code = compileFile(path, format);
  // CommonJS that comes from a hook gets a limited `require`, with no cache, which cannot load all that the
  // real one can.
  const source =
    format === "module" ? code : code.replace(/(?<=^(#!.*\n)?)(?!#!)("use strict";)?/, `$&${REAL_REQUIRE}`);
  return { format, source, shortCircuit: true };
}
