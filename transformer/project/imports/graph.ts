// Which files the compiler need not be asked about, judged by a parser and a resolver. Any doubt counts as a yes.
import { realpathSync } from "node:fs";
import { extname, isAbsolute } from "node:path";
import { checkOptions, HOST_SETTINGS } from "../../check/options.js";
import { ConfigFile } from "../../config/config-file.js";
import { isFile, nearest, packagesOf } from "../../config/folders.js";
import { projectsOf } from "../../config/references.js";
import { UserError } from "../../config/user-error.js";
import { type Resolver, resolverFor } from "../../config/resolver.js";
import { DERIVE } from "../../emit/members.js";
import { type Options, optionsInTsconfig } from "../../options.js";
import { isDeclarationOrData, relevantNames } from "../../read/name-prefilter.js";
import { isWordFor } from "../../read/file-summary.js";
import { getOrCompute } from "../../remembered.js";
import type { Disk } from "../cache/disk.js";
import { withDeadline } from "./deadline.js";
import { mayEscapeLetter, mayReexport } from "./prefilters.js";

/** Stands for this package among a file's imports. */
export const US = "keyed-by";
/** Stands for a module that cannot be found. It may be declared somewhere, so only the compiler can tell what it has. */
export const UNKNOWN = "?";

/** An import, as a bundler is asked about it. */
type Import = readonly [specifier: string, importer: string];
/** A bundler's id for what an import leads to. For this package it is `undefined` if the bundle leaves that out. */
export type Resolve = (...question: Import) => Promise<string | undefined>;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const PACKAGES = "/node_modules/";

/** What is known of the files under one tsconfig.json, or under none. It holds for one state of the disk. */
export class ImportGraph {
  private readonly configs: readonly ConfigFile[];
  /** A fault in the set-up is for the compiler to report, and only it knows `moduleSuffixes`. */
  private readonly isSure: boolean;
  readonly resolver: Resolver;
  /** Those that the resolver has failed on, until a bundler is asked. */
  private readonly unresolved: Import[] = [];
  private readonly pending = new Set<Promise<unknown>>();
  private readonly hasStrictKeys: boolean;
  private readonly names: readonly string[];
  /** What a bundler has said of them. */
  private readonly learned = new Map<string, string[]>();
  private readonly imports = new Map<string, string[]>();
  private readonly settings = new Map<string, unknown[]>();
  private readonly toUs = new Map<string, boolean>();
  private readonly toRename = new Map<string, boolean>();
  private readonly toEnum = new Map<string, boolean>();
  private readonly packagesToUs = new Map<string, boolean>();

  constructor(
    path: string | undefined,
    private readonly disk: Disk,
    options: Options,
  ) {
    const configs = path === undefined ? [] : configsAt(path, disk);
    this.configs = configs ?? [];
    const isSound = (config: ConfigFile): boolean =>
      checkOptions(optionsInTsconfig({ plugins: config.plugins() }), HOST_SETTINGS).length === 0;
    this.isSure = !!configs?.every(isSound) && !this.setting("moduleSuffixes").some(Boolean);
    this.resolver = resolverFor(this.configs, (folders) => disk.note(folders));
    this.hasStrictKeys = !!(
      options.strictKeys ??
      this.configs.some((config) => optionsInTsconfig({ plugins: config.plugins() }).strictKeys)
    );
    this.names = relevantNames({ strictKeys: this.hasStrictKeys });
  }

  get hasExperimentalDecorators(): boolean {
    return this.configs.length > 0 && this.setting("experimentalDecorators").every(Boolean);
  }

  /** Its value in each config that may govern a file. */
  setting(name: string): unknown[] {
    return getOrCompute(this.settings, name, () => this.configs.map((config) => config.setting(name)?.[0]));
  }

  /** Whether a text may have something to lower or to check. */
  mayUseOurNames(fileName: string, text: string): boolean {
    const words = this.mayMention(text) ? this.disk.summaryOf(fileName, text)?.words : [];
    if (!this.isSure || !words) return true;
    // A method is called on whatever comes along, with no import.
    if (this.hasStrictKeys && words.includes("withIndex")) return true;
    if (this.hasOurs(words)) return this.reachesUs(fileName, text);
    return reaches(
      this.importsIn(fileName, text),
      (path) => this.passedOnBy(path),
      (path) => this.mayRename(path),
      this.toRename,
    );
  }

  /** Whether a text may have one of our names. It is much quicker than to parse it. */
  mayMention(text: string): boolean {
    return this.names.some((name) => text.includes(name)) || mayEscapeLetter(text);
  }

  /** Whether a text, by default the one on disk, may import this package, however far off. */
  reachesUs(fileName: string, text?: string): boolean {
    const isOurs = (path: string): boolean => path === US || path === UNKNOWN || this.isOurs(path);
    return (
      !this.isSure ||
      reaches(this.importsIn(fileName, text), (path) => this.importsOf(path), isOurs, this.toUs)
    );
  }

  /** Whether a text may use an ambient `const enum`: its own, one on the way, or one in `declarations`. */
  reachesEnum(fileName: string, text: string, declarations: readonly string[]): boolean {
    const hasOne = (path: string, own: string = this.disk.textOf(path)): boolean =>
      own.includes("enum") &&
      (own.includes("declare") || isDeclarationOrData(path)) &&
      (this.disk.summaryOf(path, own)?.hasAmbientEnum ?? true);
    const roots = [...declarations, ...this.importsIn(fileName, text)];
    return (
      hasOne(fileName, text) ||
      reaches(
        roots,
        (path) => this.importsOf(path),
        (path) => isAbsolute(path) && hasOne(path),
        this.toEnum,
      )
    );
  }

  /** The sources whose edits could give a text one of our functions: its imports, and whatever those pass on. */
  suppliersOf(fileName: string, text: string): string[] {
    const found = new Set(this.importsIn(fileName, text));
    for (const path of found) {
      if (!isAbsolute(path) || path.includes(PACKAGES)) found.delete(path);
      else if (this.passesOn(path)) for (const next of this.importsOf(path)) found.add(next);
    }
    return [...found];
  }

  /** Whether a file may export something that it has from another module. */
  passesOn(path: string): boolean {
    return mayReexport(this.disk.textOf(path)) && this.disk.summaryOf(path)?.reexports !== false;
  }

  targetsOf(specifier: string, importer: string): string[] {
    if (packagesOf(specifier)[0] === US) return [US];
    return this.filesAt(specifier, importer).filter((path) => path === UNKNOWN || SCRIPT.test(path));
  }

  /** Where an import leads, by our resolver or else on the bundler's word. */
  filesAt(specifier: string, importer: string): string[] {
    return (
      this.resolver.resolve(specifier, importer) ??
      getOrCompute(this.learned, `${importer}\n${specifier}`, () => {
        this.unresolved.push([specifier, importer]);
        return [UNKNOWN];
      })
    );
  }

  /** Whether the bundler has said that it bundles this package. `resolveWithBundler` asks it. */
  isBundled(importer: string): boolean {
    const question: Import = [DERIVE, importer];
    return (
      getOrCompute(this.learned, DERIVE, () => (this.unresolved.push(question), [UNKNOWN]))[0] !== UNKNOWN
    );
  }

  /** Asks about the imports that have not been resolved so far. It is `undefined` if no answer is awaited. */
  resolveWithBundler(resolve: Resolve): Promise<unknown> | undefined {
    for (const question of this.unresolved.splice(0)) {
      // If the import is wrong, the bundler reports that itself.
      const answer = resolve(...question).then(
        (id) => id && this.learn(question, id),
        () => {},
      );
      const asked: Promise<unknown> = withDeadline(answer).then(() => this.pending.delete(asked));
      this.pending.add(asked);
    }
    return this.pending.size > 0 ? Promise.all(this.pending) : undefined;
  }

  /** Takes in a bundler's id for an import. A module that a plugin makes up stays unknown, unless it is an asset. */
  private learn([specifier, importer]: Import, id: string): void {
    const [path] = id.replaceAll("\\", "/").split("?");
    const isAsset = !path.startsWith("\0") && extname(path) !== "" && !SCRIPT.test(path);
    if (!isAsset && !(isAbsolute(path) && isFile(path))) return;
    this.learned.set(specifier === DERIVE ? DERIVE : `${importer}\n${specifier}`, [path]);
    for (const known of [this.imports, this.toUs, this.toRename, this.toEnum]) known.clear();
  }

  private hasOurs(words: readonly string[]): boolean {
    return words.some((word) => this.names.some((name) => isWordFor(name, word)));
  }

  /** Whether a file is this package's, or is the entry of one that depends on it. */
  isOurs(path: string): boolean {
    return (
      this.disk.textOf(path).includes(path.includes(PACKAGES) ? US : "KeyedByModule") ||
      this.dependsOnUs(path)
    );
  }

  /** Whether a module may give one of our functions another name. */
  private mayRename(path: string): boolean {
    if (path === US || path === UNKNOWN) return path === UNKNOWN;
    const isInstalled = path.includes(PACKAGES);
    if (isInstalled && !this.isOurs(path)) return false;
    // A package with no types may be declared somewhere too.
    if (isInstalled && /\.[cm]?js$/.test(path)) return true;
    const renamed = this.mayMention(this.disk.textOf(path)) ? this.disk.summaryOf(path)?.renamed : [];
    return !renamed || (this.hasOurs(renamed) && (isInstalled || this.reachesUs(path)));
  }

  /** The modules whose exports a file may offer as its own. Under `strictKeys`, a subclass of a collection counts. */
  private passedOnBy(path: string): string[] {
    if (path === US || (path.includes(PACKAGES) && !this.isOurs(path))) return [];
    const mayHaveSubclass =
      this.hasStrictKeys && ["class", "extends"].every((word) => this.disk.textOf(path).includes(word));
    return mayHaveSubclass || this.passesOn(path) ? this.importsIn(path) : [];
  }

  private importsIn(fileName: string, text?: string): string[] {
    return (
      this.disk.importsOf(fileName, text)?.flatMap((specifier) => this.targetsOf(specifier, fileName)) ?? [
        UNKNOWN,
      ]
    );
  }

  /** An installed package is judged by its entry and its dependencies. */
  importsOf(path: string): string[] {
    if (!isAbsolute(path) || path.includes(PACKAGES)) return [];
    return getOrCompute(this.imports, path, () => this.importsIn(path));
  }

  private dependsOnUs(path: string): boolean {
    if (!path.includes(PACKAGES)) return false;
    const start = path.lastIndexOf(PACKAGES) + PACKAGES.length;
    const manifestOf = (folder: string): string => this.disk.textOf(`${folder}/package.json`);
    const next = (folder: string): string[] =>
      dependenciesIn(manifestOf(folder))
        .flatMap((name) => nearest(`node_modules/${name}`, folder) ?? [])
        .map((found) => realpathSync(found));
    const root = path.slice(0, start) + packagesOf(path.slice(start))[0];
    return reaches([root], next, (folder) => manifestOf(folder).includes(US), this.packagesToUs);
  }
}

/** Whether some node passes `test`, on the way from `roots`. What it finds out of each node, it notes in `known`. */
function reaches(
  roots: readonly string[],
  next: (node: string) => string[],
  test: (node: string) => boolean,
  known: Map<string, boolean>,
): boolean {
  const cameFrom = new Map<string, string | undefined>(roots.map((root) => [root, undefined]));
  for (const node of cameFrom.keys()) {
    if (known.get(node) === false) continue;
    if (known.get(node) ?? test(node)) {
      for (let at: string | undefined = node; at !== undefined; at = cameFrom.get(at)) known.set(at, true);
      return true;
    }
    for (const each of next(node)) if (!cameFrom.has(each)) cameFrom.set(each, node);
  }
  for (const node of cameFrom.keys()) known.set(node, false);
  return false;
}

function dependenciesIn(manifest: string): string[] {
  try {
    const { dependencies, peerDependencies, optionalDependencies } = JSON.parse(manifest) as Record<
      string,
      object
    >;
    return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies });
  } catch {
    return [];
  }
}

/** Those that may govern a file, or `undefined` if one is broken. */
function configsAt(path: string, disk: Disk): ConfigFile[] | undefined {
  disk.note([path]);
  try {
    const configs = projectsOf(new ConfigFile(path), true);
    for (const config of configs) {
      disk.note(config.extendsChain().map((file) => file.path));
      config.plugins();
    }
    return configs;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
