import { dirname, relative, resolve } from "node:path";
import type { ConfigFile } from "./config-file.js";
import { isFile } from "./folders.js";

const DECLARATION = /\.d\.([cm]?ts)$/;

/** Returns a function that finds the source from which a composite project would build a given .d.ts. */
export function sourceFinderFor(config: ConfigFile): (declaration: string) => string | undefined {
  const folderOf = (name: string): string | undefined => {
    const [value, file] = config.setting(name) ?? [];
    return file && resolve(dirname(file.path), String(value).replace("${configDir}", dirname(config.path)));
  };
  const output = config.setting("composite")?.[0]
    ? (folderOf("declarationDir") ?? folderOf("outDir"))
    : undefined;
  const root = folderOf("rootDir") ?? dirname(config.path);
  return (declaration) => {
    const path = output && DECLARATION.test(declaration) ? relative(output, declaration) : "..";
    const source = resolve(root, path.replace(DECLARATION, ".$1"));
    return path.startsWith("..") ? undefined : [source, `${source}x`].find(isFile);
  };
}
