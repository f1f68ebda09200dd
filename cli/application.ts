import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { nearest } from "../transformer/config/folders.js";
import type { Package } from "./package.js";

const BUNDLERS = ["vite", "rollup", "rolldown", "esbuild", "webpack", "@rspack/core"];
/** What a package has if others are to import it. */
const OFFERS = ["exports", "module", "types", "typings", "bin", "files", "publishConfig"];

/** Whether a tsconfig.json is that of an application which a bundler builds. In doubt it is not, as a library needs all its helpers. */
export function isBundledApplication(own: Package, configPath: string): boolean {
  const { manifest, folder } = own;
  if (nearest("package.json", dirname(configPath)) !== own.path || OFFERS.some((name) => name in manifest))
    return false;
  // `npm init` writes a "main" into every package, and such a file is then missing.
  const hasPage = existsSync(join(folder, "index.html"));
  const hasMain =
    "main" in manifest && !(hasPage && manifest.main === "index.js" && !existsSync(join(folder, "index.js")));
  const isKept = manifest.private === true || manifest.name === undefined || hasPage;
  const isBundled = BUNDLERS.some((name) => own.uses(name)) || !!own.find("vite.config");
  return isBundled && isKept && !hasMain;
}
