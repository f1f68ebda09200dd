import { createRequire } from "node:module";
import { join } from "node:path";
import type { Compiler } from "../model.js";

/** The project's own TypeScript, for hosts that do not hand theirs over. */
export function loadCompiler(folder: string): Compiler {
  const load = createRequire(join(folder, "package.json"));
  const remedy = 'Install typescript@6; "npx keyed-by init" shows how to keep version 7 beside it.';
  let manifest: string;
  try {
    manifest = load.resolve("typescript/package.json", { paths: [folder, __dirname] });
  } catch (cause) {
    throw new Error(`keyed-by cannot find TypeScript from ${folder}. ${remedy}`, { cause });
  }
  const { version } = load(manifest) as { version: string };
  if (parseInt(version) >= 7)
    throw new Error(`TypeScript ${version} cannot run plugins such as keyed-by. ${remedy}`);
  return load(join(manifest, "..")) as Compiler;
}
