import { dirname, resolve } from "node:path";
import type { ConfigFile } from "./config-file.js";

/**
 * Returns a function that applies `paths` and `baseUrl` to a specifier. The results are in the order that the
 * compiler tries them.
 */
export function aliasesOf(config: ConfigFile): (specifier: string) => string[] {
  const folder = dirname(config.path);
  const from = (base: string, path: unknown): string =>
    resolve(base, String(path).replace("${configDir}", folder));
  const [baseUrl, baseFile] = config.setting("baseUrl") ?? [];
  const [paths, pathsFile = config] = config.setting("paths") ?? [];
  const base = baseFile && baseUrl ? from(dirname(baseFile.path), baseUrl) : undefined;
  const patterns = Object.entries(paths ?? {})
    .map(([pattern, targets]) => ({ parts: pattern.split("*"), targets: [targets].flat() as unknown[] }))
    .sort((a, b) => a.parts.length - b.parts.length || b.parts[0].length - a.parts[0].length);

  return (specifier) => {
    const fits = ([start, end]: string[]): boolean =>
      end === undefined
        ? specifier === start
        : specifier.startsWith(start) && specifier.slice(start.length).endsWith(end);
    const { parts: [start, end = ""] = [""], targets = [] } = patterns.find(({ parts }) => fits(parts)) ?? {};
    const rest = specifier.slice(start.length, specifier.length - end.length);
    return [
      ...targets.map((target) =>
        from(
          base ?? dirname(pathsFile.path),
          String(target).replace("*", () => rest),
        ),
      ),
      ...(base ? [resolve(base, specifier)] : []),
    ];
  };
}
