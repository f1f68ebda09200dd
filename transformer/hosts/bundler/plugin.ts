import type { UnpluginOptions } from "unplugin";
import { DERIVE } from "../../emit/members.js";
import { CompileStep } from "../project/compile.js";
import type { HostOptions } from "../project/options.js";
import { isSource } from "../project/sources.js";

/** With these queries, a module is not the file's code, but its text, its address, or a wrapper around it. */
const SOURCES =
  /^[^\0?]*\.([cm]?[jt]sx?|vue|svelte|astro)(\?(?!(.*&)?(raw|url|worker|sharedworker)(&|$)).*)?$/;

/** @internal */
export function createPlugin(options: HostOptions = {}): UnpluginOptions {
  const step = new CompileStep(options, true);
  return {
    name: "keyed-by",
    enforce: "pre",
    // Vite looks for imports before any plugin has run, and reloads the page for one that it finds later.
    vite: { config: () => ({ optimizeDeps: { include: [DERIVE] } }) },
    buildStart: () => step.refresh(),
    watchChange: () => step.refresh(),
    transform: {
      filter: { id: { include: SOURCES, exclude: /[\\/]node_modules[\\/]/ } },
      handler(code, id) {
        const fileName = id.replace(/\?.*/, "");
        if (!isSource(fileName, code)) return undefined;
        return step.prepare(step.lower(fileName, code, (path) => this.addWatchFile(path)));
      },
    },
  };
}
