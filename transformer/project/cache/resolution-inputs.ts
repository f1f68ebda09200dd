// All that a program depends on besides the texts of the project's own files, as questions that need no compiler.
import { dirname, resolve } from "node:path";
import { entriesOf, ancestorFolders } from "../../config/folders.js";
import { digest } from "../../digest.js";
import type { Options } from "../../options.js";
import { isOwn } from "../imports/affected-files.js";
import type { ImportGraph } from "../imports/graph.js";
import type { Disk } from "./disk.js";

export type Question =
  /** Has it been written? */
  | readonly [kind: "file", path: string]
  /** Which sources are in it? One that comes may be what an import now leads to. */
  | readonly [kind: "folder", path: string]
  /** Which packages are installed there? */
  | readonly [kind: "packages", path: string]
  /** Where does the name of a package lead? */
  | readonly [kind: "import", importer: string, specifier: string]
  /** With which options is this keyed class lowered? */
  | readonly [kind: "options", path: string];

/** What the questions are drawn from. */
export interface ProgramFiles {
  readonly fileNames: readonly string[];
  readonly keyedFiles: readonly string[];
  readonly typeRoots: readonly string[];
  specifiersIn(ownFile: string): readonly string[];
  referencesIn(ownFile: string): readonly string[];
}

const SOURCE = /\.([cm]?[jt]sx?|json)$/;
/** No import leads straight into these, and they are large or often written. */
const KEPT_BY_INSTALLER = /^\.(bin|cache|pnpm|store|bun|deno|vite.*)$/;

export class ResolutionInputs {
  constructor(
    private readonly disk: Disk,
    private readonly graph: () => ImportGraph,
    private readonly optionsOf: (fileName: string) => Options | undefined,
  ) {}

  questionsAbout(program: ProgramFiles): Question[] {
    const { fileNames, keyedFiles, typeRoots } = program;
    const folders = new Set(fileNames.map(dirname));
    const above = new Set([...folders].flatMap(ancestorFolders));
    const imports = new Map<string, Question>();
    for (const name of fileNames.filter(isOwn)) {
      const scope = ancestorFolders(dirname(name)).find((each) => this.disk.textOf(`${each}/package.json`));
      for (const reference of program.referencesIn(name))
        folders.add(dirname(resolve(dirname(name), reference)));
      for (const specifier of program.specifiersIn(name)) {
        for (const place of this.graph().resolver.candidatePaths(specifier, name))
          folders.add(place).add(dirname(place));
        if (!specifier.startsWith(".")) imports.set(`${scope} ${specifier}`, ["import", name, specifier]);
      }
    }
    return [
      ...fileNames.filter((name) => !isOwn(name)).map((name): Question => ["file", name]),
      ...[...above].map((folder): Question => ["file", `${folder}/package.json`]),
      ...[...folders].map((folder): Question => ["folder", folder]),
      ...[...above].map((folder): Question => ["packages", `${folder}/node_modules`]),
      ...typeRoots.map((folder): Question => ["packages", folder]),
      ...imports.values(),
      ...keyedFiles.map((name): Question => ["options", name]),
    ];
  }

  mayBeKeyed(fileName: string): boolean {
    return this.graph().mayUseOurNames(fileName, this.disk.textOf(fileName));
  }

  /** A digest of today's answers. From now on the disk reports what could change one. */
  answerTo(questions: readonly Question[]): string {
    return digest(questions.map((question) => this.answer(question)));
  }

  private answer(question: Question): unknown {
    const [, path] = question;
    switch (question[0]) {
      case "file":
        return this.disk.stampOf(path);
      case "folder":
        // Nothing says where a package's own imports lead, so in one any new name counts.
        return this.namesIn(path).filter(
          (name) => SOURCE.test(name) || (!isOwn(path) && name !== "node_modules"),
        );
      case "packages":
        return this.namesIn(path).flatMap((name) => this.packagesAt(`${path}/${name}`, name));
      case "import":
        return this.graph().resolver.resolve(question[2], path);
      case "options":
        return this.optionsOf(path);
    }
  }

  private packagesAt(path: string, name: string): unknown[] {
    if (KEPT_BY_INSTALLER.test(name)) return [];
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
    this.disk.note([folder]);
    return entriesOf(folder).map(({ name }) => name);
  }
}
