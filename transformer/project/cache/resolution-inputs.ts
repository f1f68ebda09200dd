// A program depends on more than the texts of the project's own files. Each query reads one such input,
// without a compiler.
import { dirname, resolve } from "node:path";
import { entriesOf, ancestorFolders } from "../../config/folders.js";
import { digest } from "../../utils/digest.js";
import type { Options } from "../../core/options.js";
import { isProjectFile } from "../imports/affected-files.js";
import type { ImportGraph } from "../imports/graph.js";
import type { Disk } from "./disk.js";

export type Query =
  /** Reads the file's stamp. */
  | readonly [kind: "file", path: string]
  /** Lists the sources in a folder. A new one may be what an import now resolves to. */
  | readonly [kind: "folder", path: string]
  /** Lists the packages that are installed in a folder. */
  | readonly [kind: "packages", path: string]
  /** Resolves a package's name. */
  | readonly [kind: "import", importer: string, specifier: string]
  /** Reads the options with which a file's keyed classes are lowered. */
  | readonly [kind: "options", path: string];

/** The parts of a program that the queries are made from. */
export interface ProgramFiles {
  readonly fileNames: readonly string[];
  readonly keyedFiles: readonly string[];
  readonly typeRoots: readonly string[];
  specifiersIn(ownFile: string): readonly string[];
  referencesIn(ownFile: string): readonly string[];
}

const SOURCE = /\.([cm]?[jt]sx?|json)$/;
/** No import resolves directly into these folders, and they are large or often written. */
const INSTALLER_FOLDERS = /^\.(bin|cache|pnpm|store|bun|deno|vite.*)$/;

export class ResolutionInputs {
  constructor(
    private readonly disk: Disk,
    private readonly graph: () => ImportGraph,
    private readonly optionsOf: (fileName: string) => Options | undefined,
  ) {}

  queriesFor(program: ProgramFiles): Query[] {
    const { fileNames, keyedFiles, typeRoots } = program;
    const folders = new Set(fileNames.map(dirname));
    const above = new Set([...folders].flatMap(ancestorFolders));
    const imports = new Map<string, Query>();
    for (const name of fileNames.filter(isProjectFile)) {
      const scope = ancestorFolders(dirname(name)).find((each) => this.disk.textOf(`${each}/package.json`));
      for (const reference of program.referencesIn(name))
        folders.add(dirname(resolve(dirname(name), reference)));
      for (const specifier of program.specifiersIn(name)) {
        for (const path of this.graph().resolver.candidatePaths(specifier, name))
          folders.add(path).add(dirname(path));
        if (!specifier.startsWith(".")) imports.set(`${scope} ${specifier}`, ["import", name, specifier]);
      }
    }
    return [
      ...fileNames.filter((name) => !isProjectFile(name)).map((name): Query => ["file", name]),
      ...[...above].map((folder): Query => ["file", `${folder}/package.json`]),
      ...[...folders].map((folder): Query => ["folder", folder]),
      ...[...above].map((folder): Query => ["packages", `${folder}/node_modules`]),
      ...typeRoots.map((folder): Query => ["packages", folder]),
      ...imports.values(),
      ...keyedFiles.map((name): Query => ["options", name]),
    ];
  }

  mayBeKeyed(fileName: string): boolean {
    return this.graph().mayUseOurNames(fileName, this.disk.textOf(fileName));
  }

  /**
   * Runs the queries, and returns a digest of their answers. From now on the disk tracks the paths that could
   * change one.
   */
  digestOf(queries: readonly Query[]): string {
    return digest(queries.map((query) => this.answer(query)));
  }

  private answer(query: Query): unknown {
    const [, path] = query;
    switch (query[0]) {
      case "file":
        return this.disk.stampOf(path);
      case "folder":
        // A package's own imports are not recorded, so any new name in its folder counts.
        return this.namesIn(path).filter(
          (name) => SOURCE.test(name) || (!isProjectFile(path) && name !== "node_modules"),
        );
      case "packages":
        return this.namesIn(path).flatMap((name) => this.packagesAt(`${path}/${name}`, name));
      case "import":
        return this.graph().resolver.resolve(query[2], path);
      case "options":
        return this.optionsOf(path);
    }
  }

  private packagesAt(path: string, name: string): unknown[] {
    if (INSTALLER_FOLDERS.test(name)) return [];
    if (!/^[@.]/.test(name)) return [name, this.disk.stampOf(`${path}/package.json`)];
    if (name.startsWith("@"))
      return this.namesIn(path).flatMap((each) => this.packagesAt(`${path}/${each}`, each));
    // A tool may generate a module in such a folder, as Prisma does.
    const inside = this.namesIn(path).flatMap((each) => [
      each,
      ...this.namesIn(`${path}/${each}`).map((file) => `${each}/${file}`),
    ]);
    return inside.filter((each) => /\.[cm]?tsx?$/.test(each));
  }

  private namesIn(folder: string): string[] {
    this.disk.track([folder]);
    return entriesOf(folder).map(({ name }) => name);
  }
}
