import { dirname, resolve } from "node:path";
import type ts from "typescript";
import type { Compiler } from "../../model.js";
import { asError } from "../diagnostics.js";

/** "No inputs were found", which does not matter here: the bundler brings the files. */
const NO_INPUTS = [18002, 18003];

export interface Config {
  readonly path: string;
  readonly parsed: ts.ParsedCommandLine;
}

/** Finds the tsconfig.json that governs each file, as an editor does, and reads each once. */
export class Configs {
  private readonly known = new Map<string, Config>();

  constructor(
    private readonly ts: Compiler,
    private readonly chosen: string | undefined,
  ) {}

  /** The nearest, or one that it refers to, if that lists the file: Vite's templates are laid out so. */
  for(fileName: string): Config {
    const { ts } = this;
    const path = this.chosen ?? ts.findConfigFile(dirname(fileName), ts.sys.fileExists);
    if (!path)
      throw new Error(`keyed-by found no tsconfig.json above ${fileName}. Add one, or pass { tsconfig }.`);
    const family = new Set([this.read(path)]);
    for (const config of family) {
      if (config.parsed.fileNames.includes(fileName)) return config;
      for (const reference of config.parsed.projectReferences ?? []) {
        family.add(this.read(ts.resolveProjectReferencePath(reference)));
      }
    }
    return [...family].find(({ parsed }) => parsed.fileNames.length > 0) ?? this.read(path);
  }

  forget(): void {
    this.known.clear();
  }

  private read(given: string): Config {
    const { ts } = this;
    const path = resolve(given).replaceAll("\\", "/");
    let config = this.known.get(path);
    if (!config) {
      const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, {
        ...ts.sys,
        onUnRecoverableConfigFileDiagnostic(diagnostic) {
          throw asError(ts, [diagnostic]);
        },
      })!;
      const errors = ts
        .getConfigFileParsingDiagnostics(parsed)
        .filter(({ code }) => !NO_INPUTS.includes(code));
      if (errors.length > 0) throw asError(ts, errors);
      this.known.set(path, (config = { path, parsed }));
    }
    return config;
  }
}
