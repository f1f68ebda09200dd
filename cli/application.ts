import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { nearest } from "../transformer/config/folders.js";
import type { Package } from "./package.js";

const BUNDLERS = ["vite", "rollup", "rolldown", "esbuild", "webpack", "@rspack/core"];
/** A package.json has one of these fields if other packages import it. */
const LIBRARY_FIELDS = ["exports", "module", "types", "typings", "bin", "files", "publishConfig"];

/**
 * Whether a tsconfig.json belongs to an application that a bundler builds. In doubt it does not, because a
 * library needs all its helpers.
 */
export function isBundledApplication(pkg: Package, configPath: string): boolean {
  const { manifest, folder } = pkg;
  if (
    nearest("package.json", dirname(configPath)) !== pkg.path ||
    LIBRARY_FIELDS.some((name) => name in manifest)
  )
    return false;
  // `npm init` writes a "main" into every package, even though that file does not exist.
  const hasPage = existsSync(join(folder, "index.html"));
  const hasMain =
    "main" in manifest && !(hasPage && manifest.main === "index.js" && !existsSync(join(folder, "index.js")));
  const isPrivate = manifest.private === true || manifest.name === undefined || hasPage;
  const isBundled = BUNDLERS.some((name) => pkg.uses(name)) || !!pkg.find("vite.config");
  return isBundled && isPrivate && !hasMain;
}
