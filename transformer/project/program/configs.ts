import { dirname } from "node:path";
import { tryOrUndefined } from "../../utils/try-or-undefined.js";
import { reachable } from "../../utils/reachable.js";
import type { Config } from "../../compilers/toolchain.js";
import { ConfigFile } from "../../config/config-file.js";
import { isFile, nearest, normalise } from "../../config/folders.js";
import { possibleInputs } from "../../config/inputs.js";
import { UserError } from "../../config/user-error.js";
import { getOrCompute } from "../../utils/get-or-compute.js";
import type { Cache } from "../cache/cache.js";
import type { Disk } from "../cache/disk.js";
import type { LazyCompiler } from "./lazy-compiler.js";

/** Finds the tsconfig.json that governs each file, as an editor does, and reads each once. */
export class Configs {
  private readonly known = new Map<string, Config>();

  constructor(
    private readonly compiler: LazyCompiler,
    private readonly disk: Disk,
    private readonly cache: Cache,
  ) {}

  /** Returns the config at `path`, or a referenced one that lists the file, as in Vite's templates. */
  for(fileName: string, path: string): Config {
    const candidates = new Set([this.read(path)]);
    for (const config of candidates) {
      if (config.fileNames.includes(fileName)) return config;
      // A pruned checkout may lack a referenced project.
      this.disk.track(config.references);
      for (const reference of config.references.filter(isFile)) candidates.add(this.read(reference));
    }
    return [...candidates].find(({ fileNames }) => fileNames.length > 0) ?? this.read(path);
  }

  /** Whether a project that `config` refers to, directly or not, lists the file. */
  isReferenced(fileName: string, config: Config): boolean {
    if (config.references.length === 0 || config.fileNames.includes(fileName)) return false;
    const referenced = reachable(config.references, (path) => this.tryRead(path)?.references ?? []);
    return [...referenced].some((path) => this.tryRead(path)?.fileNames.includes(fileName));
  }

  /** A broken config is reported when one of its own files is requested. */
  private tryRead(path: string): Config | undefined {
    return tryOrUndefined(() => this.read(path));
  }

  forget(): void {
    this.known.clear();
  }

  read(given: string): Config {
    const path = normalise(given);
    return getOrCompute(this.known, path, () => {
      this.disk.track([path]);
      const read = (): Config => {
        const { sources, fileNames, references, settings, options } =
          this.compiler.toolchain.readConfig(path);
        return { path, sources, fileNames, references, settings, options };
      };
      const key = this.keyOf(path);
      const config = key ? this.cache.getOrCompute([path, "config"], key, read) : read();
      this.disk.track(config.sources);
      return config;
    });
  }

  /**
   * Returns everything that the compiler's reading of the config depends on. It returns `undefined` for an
   * invalid file, which the compiler must report.
   */
  private keyOf(path: string): unknown {
    try {
      const file = new ConfigFile(path);
      const texts = file.extendsChain().map(({ path, text }) => [path, text]);
      return [this.compiler.identity, texts, possibleInputs(file, (folder) => this.disk.track([folder]))];
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  }
}

export function nearestConfig(fileName: string): string | undefined {
  return nearest("tsconfig.json", dirname(fileName));
}
