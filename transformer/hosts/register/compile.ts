import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { ConfigFile } from "../../config/config-file.js";
import { readText } from "../../config/encoding.js";
import { normalise } from "../../config/folders.js";
import { aliasesOf } from "../../config/paths.js";
import { CompileStep, withInlineMap } from "../../project/compile.js";
import { nearestConfig } from "../../project/program/configs.js";
import { getOrCompute } from "../../utils/get-or-compute.js";

export const TYPESCRIPT = /^(?!.*[\\/]node_modules[\\/]).*\.[cm]?tsx?$/;

const step = new CompileStep({}, { compiles: !("Bun" in globalThis), runsTests: true });

export function compileFile(path: string, format: "commonjs" | "module"): string {
  return step.finish(["register", format], path, readText(path), (lowered) =>
    withInlineMap(step.compile(lowered, format === "module" ? format : "node")),
  );
}

/** Prepares a file for Bun, which compiles TypeScript itself. */
export function prepareFile(path: string): string {
  const text = readText(path);
  const output = step.finish("prepare", path, text, (lowered) => step.prepare(lowered));
  return output ? withInlineMap(output) : text;
}

/** Returns a file's module format, as the compiler decides it under `"module": "NodeNext"`. */
export function formatOf(path: string): "commonjs" | "module" {
  if (/\.[cm]ts$/.test(path)) return path.endsWith(".mts") ? "module" : "commonjs";
  const folder = dirname(path);
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) return folder === path ? "commonjs" : formatOf(folder);
  const { type } = JSON.parse(readFileSync(manifest, "utf8").trimStart()) as { type?: string };
  return type === "module" ? "module" : "commonjs";
}

const aliases = new Map<string, (specifier: string) => string[]>();

/**
 * Finds the source file for a specifier. Sources import each other by the names of their output, with no
 * extension, or through `paths`.
 */
export function sourceOf(specifier: string, importer: string | undefined): string | undefined {
  if (!importer || !TYPESCRIPT.test(importer) || isBuiltin(specifier)) return undefined;
  const isRelative = /^\.\.?(\/|$)/.test(specifier);
  const places = isRelative ? [resolve(dirname(importer), specifier)] : aliasesFor(importer)(specifier);
  const candidates = places.flatMap((place) => {
    const stems = /\.[cm]?jsx?$/.test(place)
      ? [place.replace(/jsx?$/, "")]
      : [`${place}.`, join(place, "index.")];
    const sources = stems.flatMap((stem) => [`${stem}ts`, `${stem}tsx`]);
    return isRelative
      ? sources
      : [...sources, ...(/\.([cm]?[jt]sx?|json)$/.test(place) ? [place] : [`${place}.js`])];
  });
  return candidates.find((path) => existsSync(path) && !/\.d\.[cm]?ts$/.test(path));
}

function aliasesFor(importer: string): (specifier: string) => string[] {
  if (!nearestConfig(importer)) return () => [];
  const { path } = step.projects.configOf(normalise(importer));
  return getOrCompute(aliases, path, () => aliasesOf(new ConfigFile(path)));
}
