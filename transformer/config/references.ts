import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { ConfigFile, isGenerated } from "./config-file.js";

/**
 * Returns the projects that compile something. A tsconfig.json that only has references is replaced by those.
 * With `all`, every project's references are followed.
 */
export function projectsOf(root: ConfigFile, all: boolean = false): ConfigFile[] {
  const found = new Map([[root.path, root]]);
  const projects: ConfigFile[] = [];
  for (const config of found.values()) {
    const [listed, files] = [config.value("references"), config.value("files")];
    const references = (Array.isArray(listed) ? listed : []) as ({ path?: string } | null)[];
    const inputs = [files, config.value("include")].flat().filter(Boolean);
    const onlyRefers = references.length > 0 && !!files && inputs.length === 0;
    if (!onlyRefers) projects.push(config);
    for (const reference of onlyRefers || all ? references : []) {
      const path = resolve(dirname(config.path), String(reference?.path));
      if (isGenerated(path, dirname(config.path)) && !existsSync(path)) continue;
      const referred = new ConfigFile(path, root.edits);
      found.set(referred.path, referred);
    }
  }
  return projects;
}
