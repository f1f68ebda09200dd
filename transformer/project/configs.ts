import { dirname, resolve } from "node:path";
import type { Config, Toolchain } from "../compilers/toolchain.js";
import { nearest } from "../config/folders.js";

/** Finds the tsconfig.json that governs each file, as an editor does, and reads each once. */
export class Configs {
  private readonly known = new Map<string, Config>();

  constructor(private readonly toolchain: Toolchain) {}

  /** The one at `path`, or one that it refers to, if that lists the file: Vite's templates are laid out so. */
  for(fileName: string, path: string): Config {
    const family = new Set([this.read(path)]);
    for (const config of family) {
      if (config.fileNames.includes(fileName)) return config;
      for (const reference of config.references) family.add(this.read(reference));
    }
    return [...family].find(({ fileNames }) => fileNames.length > 0) ?? this.read(path);
  }

  forget(): void {
    this.known.clear();
  }

  private read(given: string): Config {
    const path = normalise(given);
    if (!this.known.has(path)) this.known.set(path, this.toolchain.readConfig(path));
    return this.known.get(path)!;
  }
}

export function nearestConfig(fileName: string): string | undefined {
  return nearest("tsconfig.json", dirname(fileName));
}

/** As the compiler spells a path. */
export function normalise(path: string): string {
  return resolve(path).replaceAll("\\", "/");
}
