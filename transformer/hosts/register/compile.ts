import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText } from "../../config/encoding.js";
import { CompileStep, withInlineMap } from "../project/compile.js";

export const TYPESCRIPT = /^(?!.*[\\/]node_modules[\\/]).*\.[cm]?tsx?$/;

const step = new CompileStep({}, false);

export function compileFile(path: string, format: "commonjs" | "module"): string {
  return withInlineMap(step.compile(step.lower(path, readText(path)), format));
}

/** For Bun, which compiles TypeScript itself. */
export function prepareFile(path: string): string {
  const text = readText(path);
  const output = step.prepare(step.lower(path, text));
  return output ? withInlineMap(output) : text;
}

/** As the compiler decides it under `"module": "NodeNext"`. */
export function formatOf(path: string): "commonjs" | "module" {
  if (/\.[cm]ts$/.test(path)) return path.endsWith(".mts") ? "module" : "commonjs";
  const folder = dirname(path);
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) return folder === path ? "commonjs" : formatOf(folder);
  const { type } = JSON.parse(readFileSync(manifest, "utf8").trimStart()) as { type?: string };
  return type === "module" ? "module" : "commonjs";
}

/** Sources import each other by the names of their output, or with no extension. This gives the source's name. */
export function sourceSpecifier(specifier: string, importer: string | undefined): string {
  if (!importer || !TYPESCRIPT.test(importer) || !/^\.\.?(\/|$)/.test(specifier)) return specifier;
  const stems = /\.[cm]?jsx?$/.test(specifier)
    ? [specifier.replace(/jsx?$/, "")]
    : [`${specifier}.`, `${specifier.replace(/\/$/, "")}/index.`];
  const candidates = stems.flatMap((stem) => [`${stem}ts`, `${stem}tsx`]);
  return candidates.find((name) => existsSync(join(dirname(importer), name))) ?? specifier;
}
