// Node's hooks for ES modules. They serve both ways of registering, since neither waits for what comes next.
import { fileURLToPath } from "node:url";
import { compileFile, formatOf, sourceSpecifier, TYPESCRIPT } from "./compile.js";

const pathOf = (url: string | undefined): string | undefined =>
  url?.startsWith("file:") ? fileURLToPath(url) : undefined;

export function resolve<Context extends { parentURL?: string }, Result>(
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Result,
): Result {
  return next(sourceSpecifier(specifier, pathOf(context.parentURL)), context);
}

export function load<Context, Result>(
  url: string,
  context: Context,
  next: (url: string, context: Context) => Result,
): Result | { format: string; source: string; shortCircuit: true } {
  const path = pathOf(url);
  if (!path || !TYPESCRIPT.test(path)) return next(url, context);
  const format = formatOf(path);
  return { format, source: compileFile(path, format), shortCircuit: true };
}
