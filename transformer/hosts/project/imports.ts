// What a file imports, judged by text and with no compiler. It errs towards more files than the compiler would load.
import { readdirSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { isFile, isKeptByTool, nearest, packagesOf } from "../../config/folders.js";
import { remembered } from "../../remembered.js";
import { normalise } from "./configs.js";
import type { Disk } from "./disk.js";

/** Stands for this package among a file's imports. */
export const US = "keyed-by";

const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)*`;
const SPECIFIERS = new RegExp(
  String.raw`(?:\b(?:from|import|(?:import|require)\s*\()${GAP}|<reference\s+(?:path|types)\s*=\s*)["'\x60]([^"'\x60\n]+)`,
  "g",
);
const SCRIPT = /\.[cm]?[jt]sx?$/;
const EXTENSIONS = ["ts", "tsx", "d.ts", "js", "jsx"];

interface Manifest {
  readonly name?: string;
  readonly types?: string;
  readonly typings?: string;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
  readonly optionalDependencies?: object;
}

/** A package's folder stands for all its files, which spares us the many ways in which it may export them. */
export class Imports {
  private readonly known = new Map<string, readonly string[]>();
  private readonly strangers = new Set<string>();

  constructor(
    private readonly disk: Disk,
    private readonly aliases: (specifier: string) => string[],
  ) {}

  /** The files and folders that a file or a folder on disk leads to. */
  of(path: string): readonly string[] {
    return remembered(this.known, path, () =>
      path.endsWith("/") ? this.within(path) : this.in(path, this.disk.textOf(path)),
    );
  }

  in(fileName: string, text: string): string[] {
    const specifiers = new Set([...text.matchAll(SPECIFIERS)].map(([, each]) => each.replace(/\?.*/, "")));
    return [...specifiers].flatMap((specifier) => this.resolve(specifier, dirname(fileName)));
  }

  resolve(specifier: string, folder: string): string[] {
    const isPath = /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
    const places = isPath ? [resolve(folder, specifier)] : this.aliases(specifier);
    const files = places.flatMap((place) => this.filesAt(normalise(place)));
    if (files.length > 0) return files.filter((name) => SCRIPT.test(name) || name.endsWith("/"));
    if (isBuiltin(specifier)) return [];
    const names = isPath ? [] : packagesOf(specifier);
    if (names[0] === US) return [US];
    const packages = names.flatMap((each) => installed(each, folder) ?? []);
    if (packages.length > 0) return packages.flatMap((each) => this.enter(each));
    // Such as `#name`, a module that is only declared, or one under `rootDirs`: any file of this package may be it.
    const manifest = nearest("package.json", folder);
    return [`${manifest ? normalise(dirname(manifest)) : folder}/`];
  }

  private filesAt(path: string): string[] {
    const [, stem = path, kind = ""] = /^(.*)\.([cm]?)jsx?$/.exec(path) ?? [];
    this.disk.note([dirname(path)]);
    const names = [
      ...EXTENSIONS.map((extension) => `${stem}.${extension.replace(/(?=[jt]s)/, kind)}`),
      path,
      ...EXTENSIONS.map((extension) => `${path}/index.${extension}`),
    ];
    const file = names.find(isFile);
    return isFile(`${path}/package.json`) ? [...(file ? [file] : []), `${path}/`] : file ? [file] : [];
  }

  /** One that is linked, as in a workspace, can import whatever was hoisted. */
  private enter(folder: string): string[] {
    const { name, types, typings } = this.manifestOf(folder);
    if (name === US) return [US];
    const entry = normalise(join(folder, types ?? typings ?? "index.d.ts"));
    const mayKnowUs =
      !folder.includes("/node_modules/") || this.dependsOnUs(folder) || this.disk.textOf(entry).includes(US);
    return mayKnowUs ? [`${folder}/`] : this.disk.textOf(entry).includes("const enum") ? [entry] : [];
  }

  private dependsOnUs(root: string): boolean {
    const reached = new Set([root]);
    for (const folder of reached) {
      if (this.strangers.has(folder)) continue;
      if (this.disk.textOf(`${folder}/package.json`).includes(US)) return true;
      const { dependencies, peerDependencies, optionalDependencies } = this.manifestOf(folder);
      for (const name of Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies }))
        reached.add(installed(name, folder) ?? root);
    }
    for (const folder of reached) this.strangers.add(folder);
    return false;
  }

  private within(folder: string): string[] {
    this.disk.note([folder]);
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (isKeptByTool(entry.name)) return [];
      if (entry.isDirectory()) return `${folder}${entry.name}/`;
      return SCRIPT.test(entry.name) ? folder + entry.name : [];
    });
  }

  private manifestOf(folder: string): Manifest {
    try {
      return { ...(JSON.parse(this.disk.textOf(`${folder}/package.json`)) as Manifest) };
    } catch {
      return {};
    }
  }
}

/** The real folder of the package that an import in `from` would find. */
function installed(name: string, from: string): string | undefined {
  const found = nearest(`node_modules/${name}`, from);
  return found && normalise(realpathSync(found));
}
