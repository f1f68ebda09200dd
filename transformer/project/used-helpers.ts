// Implements `"helpers": "used"`. A class is lowered before the bundler has seen the modules that use it, so
// the files' texts are searched beforehand. A file that is searched and never bundled can only keep a helper
// in. The search may miss a module, so hosts/bundler/left-out.ts checks the result against the modules in the
// bundle.
import { dirname, join } from "node:path";
import { isFile, nearest, normalise } from "../config/folders.js";
import { filesUnder } from "../config/inputs.js";
import { type Helper, HELPERS } from "../core/model.js";
import { isDeclarationOrData } from "../read/name-prefilter.js";
import type { Disk } from "./cache/disk.js";
import { COMPONENT, importsOfComponent } from "./components.js";
import { isProjectFile } from "./imports/affected-files.js";
import { type ImportGraph, THIS_PACKAGE } from "./imports/graph.js";

const MODULE = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|marko|html)$/;
/** Tests and build output are searched only if another file imports them. */
const TEST = /\.(test|spec)\.[^/]*$|\/__tests__\//;
const OUTPUT = /^\/(dist|build|out|coverage)\/.*\.([cm]?js|html)$/;
const TOOL_FOLDERS =
  /^(node_modules|\.(git|yarn|cache|next|output|svelte-kit|turbo|vercel|netlify|wrangler))$/;
/** A bundle from an earlier build has the runtime in it. */
const IN_RUNTIME = "keyed-by.key";

/**
 * Returns the helpers that no file names. It searches the packages that hold `folders`, the files that they
 * import, and those files' packages.
 */
export function findUnusedHelpers(
  folders: readonly string[],
  disk: Disk,
  graph: ImportGraph,
): readonly Helper[] {
  const [packages, files] = [new Set<string>(), new Set<string>()];
  const addPackage = (from: string, isApplication: boolean): void => {
    const root = dirname(nearest("package.json", from) ?? join(from, "package.json"));
    if (packages.has(root)) return;
    packages.add(root);
    // In a package other than the application, the build output is what gets bundled, so it is searched.
    const isSkipped = (name: string): boolean =>
      TEST.test(name) || (isApplication && OUTPUT.test(name)) || isDeclarationOrData(name);
    const found = filesUnder(
      root,
      (_, name) => !TOOL_FOLDERS.test(name),
      (folder) => disk.track([folder]),
    );
    for (const path of found.map(normalise))
      if (MODULE.test(path) && !isSkipped(path.slice(root.length))) files.add(path);
  };
  for (const folder of folders) addPackage(folder, true);

  let unused = HELPERS;
  for (const path of files) {
    const text = disk.textOf(path);
    if (text.includes(IN_RUNTIME)) continue;
    unused = unused.filter((name) => !text.includes(name));
    if (unused.length === 0 || !isProjectFile(path)) continue;
    const specifiers = COMPONENT.test(path) ? importsOfComponent(text) : (disk.importsOf(path) ?? []);
    for (const specifier of specifiers.filter((each) => each.split("/")[0] !== THIS_PACKAGE)) {
      for (const target of graph.filesAt(specifier, path).filter(isFile)) {
        if (!isProjectFile(target) && !graph.isOurs(target)) continue;
        if (!files.has(target)) addPackage(dirname(target), false);
        if (MODULE.test(target) && !isDeclarationOrData(target)) files.add(target);
      }
    }
  }
  return unused;
}
