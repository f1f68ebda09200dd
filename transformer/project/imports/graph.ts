// The import graph rules out files that need no program, using only a parser and a resolver. In doubt it
// keeps a file in.
import { realpathSync } from "node:fs";
import { extname, isAbsolute } from "node:path";
import { checkOptions, HOST_SETTINGS } from "../../check/options.js";
import { ConfigFile } from "../../config/config-file.js";
import { isFile, nearest, packagesOf } from "../../config/folders.js";
import { projectsOf } from "../../config/references.js";
import { UserError } from "../../config/user-error.js";
import { type Resolver, resolverFor } from "../../config/resolver.js";
import { DERIVE } from "../../emit/members.js";
import { type Options, optionsInTsconfig } from "../../core/options.js";
import { isDeclarationOrData, relevantNames } from "../../read/name-prefilter.js";
import { isWordFor } from "../../read/file-summary.js";
import { getOrCompute } from "../../utils/get-or-compute.js";
import type { Disk } from "../cache/disk.js";
import { withDeadline } from "./deadline.js";
import { mayEscapeLetter, mayReexport } from "./prefilters.js";

/** Stands for this package among a file's imports. */
export const THIS_PACKAGE = "keyed-by";
/**
 * Stands for a module that cannot be found. It may be declared somewhere, so only the compiler can tell what
 * it has.
 */
export const UNKNOWN = "?";

/** An import that a bundler is asked to resolve. */
type Import = readonly [specifier: string, importer: string];
/**
 * Returns a bundler's id for an import. For this package it returns `undefined` if the package is external to
 * the bundle.
 */
export type Resolve = (...query: Import) => Promise<string | undefined>;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const PACKAGES = "/node_modules/";

/** The imports of the files under one tsconfig.json, or under none. It is valid for one state of the disk. */
export class ImportGraph {
  private readonly configs: readonly ConfigFile[];
  /**
   * This is `false` if the config has an error, which the compiler must report, or has `moduleSuffixes`,
   * which only the compiler knows.
   */
  private readonly canResolve: boolean;
  readonly resolver: Resolver;
  /** The imports that the resolver failed on, and that the bundler has not been asked about yet. */
  private readonly unresolved: Import[] = [];
  private readonly pending = new Set<Promise<unknown>>();
  private readonly hasStrictKeys: boolean;
  private readonly names: readonly string[];
  /** The bundler's results for imports that the resolver failed on. */
  private readonly bundlerResolutions = new Map<string, string[]>();
  private readonly imports = new Map<string, string[]>();
  private readonly settings = new Map<string, unknown[]>();
  private readonly leadsToThisPackage = new Map<string, boolean>();
  private readonly leadsToRename = new Map<string, boolean>();
  private readonly leadsToEnum = new Map<string, boolean>();
  private readonly packageLeadsToThisPackage = new Map<string, boolean>();

  constructor(
    path: string | undefined,
    private readonly disk: Disk,
    options: Options,
  ) {
    const configs = path === undefined ? [] : configsAt(path, disk);
    this.configs = configs ?? [];
    const isSound = (config: ConfigFile): boolean =>
      checkOptions(optionsInTsconfig({ plugins: config.plugins() }), HOST_SETTINGS).length === 0;
    this.canResolve = !!configs?.every(isSound) && !this.setting("moduleSuffixes").some(Boolean);
    this.resolver = resolverFor(this.configs, (folders) => disk.track(folders));
    this.hasStrictKeys = !!(
      options.strictKeys ??
      this.configs.some((config) => optionsInTsconfig({ plugins: config.plugins() }).strictKeys)
    );
    this.names = relevantNames({ strictKeys: this.hasStrictKeys });
  }

  get hasExperimentalDecorators(): boolean {
    return this.configs.length > 0 && this.setting("experimentalDecorators").every(Boolean);
  }

  /** Returns a compiler option's value in each config that may govern a file. */
  setting(name: string): unknown[] {
    return getOrCompute(this.settings, name, () => this.configs.map((config) => config.setting(name)?.[0]));
  }

  /** Whether a text may have something to lower or to check. */
  mayUseOurNames(fileName: string, text: string): boolean {
    const words = this.mayMention(text) ? this.disk.summaryOf(fileName, text)?.words : [];
    if (!this.canResolve || !words) return true;
    // `withIndex` is a method, so a file can call it without importing anything.
    if (this.hasStrictKeys && words.includes("withIndex")) return true;
    if (this.hasOurs(words)) return this.importsThisPackage(fileName, text);
    return reaches(
      this.importsIn(fileName, text),
      (path) => this.reexportedModules(path),
      (path) => this.mayRename(path),
      this.leadsToRename,
    );
  }

  /** Whether a text may contain one of keyed-by's names. This is much faster than parsing it. */
  mayMention(text: string): boolean {
    return this.names.some((name) => text.includes(name)) || mayEscapeLetter(text);
  }

  /** Whether a text, by default the one on disk, may import this package, directly or not. */
  importsThisPackage(fileName: string, text?: string): boolean {
    const isOurs = (path: string): boolean => path === THIS_PACKAGE || path === UNKNOWN || this.isOurs(path);
    return (
      !this.canResolve ||
      reaches(this.importsIn(fileName, text), (path) => this.importsOf(path), isOurs, this.leadsToThisPackage)
    );
  }

  /**
   * Whether a text may use an ambient `const enum`: its own, one in a file that it imports, or one in
   * `declarations`.
   */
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
        this.leadsToEnum,
      )
    );
  }

  /**
   * Returns the sources whose edits could give a text one of keyed-by's functions: its imports, and whatever
   * those re-export.
   */
  reexportSourcesOf(fileName: string, text: string): string[] {
    const found = new Set(this.importsIn(fileName, text));
    for (const path of found) {
      if (!isAbsolute(path) || path.includes(PACKAGES)) found.delete(path);
      else if (this.reexports(path)) for (const next of this.importsOf(path)) found.add(next);
    }
    return [...found];
  }

  /** Whether a file may export something that it imports from another module. */
  reexports(path: string): boolean {
    return mayReexport(this.disk.textOf(path)) && this.disk.summaryOf(path)?.reexports !== false;
  }

  targetsOf(specifier: string, importer: string): string[] {
    if (packagesOf(specifier)[0] === THIS_PACKAGE) return [THIS_PACKAGE];
    return this.filesAt(specifier, importer).filter((path) => path === UNKNOWN || SCRIPT.test(path));
  }

  /** Resolves an import with the plugin's resolver, or else from the bundler's results. */
  filesAt(specifier: string, importer: string): string[] {
    return (
      this.resolver.resolve(specifier, importer) ??
      getOrCompute(this.bundlerResolutions, `${importer}\n${specifier}`, () => {
        this.unresolved.push([specifier, importer]);
        return [UNKNOWN];
      })
    );
  }

  /** Whether the bundler has said that it bundles this package. `resolveWithBundler` asks it. */
  isBundled(importer: string): boolean {
    const query: Import = [DERIVE, importer];
    return (
      getOrCompute(this.bundlerResolutions, DERIVE, () => (this.unresolved.push(query), [UNKNOWN]))[0] !==
      UNKNOWN
    );
  }

  /**
   * Asks the bundler about the imports that are still unresolved. It returns `undefined` if there is nothing
   * to wait for.
   */
  resolveWithBundler(resolve: Resolve): Promise<unknown> | undefined {
    for (const query of this.unresolved.splice(0)) {
      // If the import is wrong, the bundler reports that itself.
      const answer = resolve(...query).then(
        (id) => id && this.recordResolution(query, id),
        () => {},
      );
      const asked: Promise<unknown> = withDeadline(answer).then(() => this.pending.delete(asked));
      this.pending.add(asked);
    }
    return this.pending.size > 0 ? Promise.all(this.pending) : undefined;
  }

  /** Records a bundler's id for an import. A virtual module stays unknown, unless it is an asset. */
  private recordResolution([specifier, importer]: Import, id: string): void {
    const [path] = id.replaceAll("\\", "/").split("?");
    const isAsset = !path.startsWith("\0") && extname(path) !== "" && !SCRIPT.test(path);
    if (!isAsset && !(isAbsolute(path) && isFile(path))) return;
    this.bundlerResolutions.set(specifier === DERIVE ? DERIVE : `${importer}\n${specifier}`, [path]);
    for (const known of [this.imports, this.leadsToThisPackage, this.leadsToRename, this.leadsToEnum])
      known.clear();
  }

  private hasOurs(words: readonly string[]): boolean {
    return words.some((word) => this.names.some((name) => isWordFor(name, word)));
  }

  /** Whether a file belongs to this package, or is the entry of one that depends on it. */
  isOurs(path: string): boolean {
    return (
      this.disk.textOf(path).includes(path.includes(PACKAGES) ? THIS_PACKAGE : "KeyedByModule") ||
      this.dependsOnThisPackage(path)
    );
  }

  /** Whether a module may export one of keyed-by's functions under another name. */
  private mayRename(path: string): boolean {
    if (path === THIS_PACKAGE || path === UNKNOWN) return path === UNKNOWN;
    const isInstalled = path.includes(PACKAGES);
    if (isInstalled && !this.isOurs(path)) return false;
    // A package with no types may have an ambient declaration somewhere, which could rename a function.
    if (isInstalled && /\.[cm]?js$/.test(path)) return true;
    const renamed = this.mayMention(this.disk.textOf(path)) ? this.disk.summaryOf(path)?.renamed : [];
    return !renamed || (this.hasOurs(renamed) && (isInstalled || this.importsThisPackage(path)));
  }

  /**
   * Returns the modules whose exports a file may re-export. Under `strictKeys`, a subclass of a collection
   * counts as a re-export.
   */
  private reexportedModules(path: string): string[] {
    if (path === THIS_PACKAGE || (path.includes(PACKAGES) && !this.isOurs(path))) return [];
    const mayHaveSubclass =
      this.hasStrictKeys && ["class", "extends"].every((word) => this.disk.textOf(path).includes(word));
    return mayHaveSubclass || this.reexports(path) ? this.importsIn(path) : [];
  }

  private importsIn(fileName: string, text?: string): string[] {
    return (
      this.disk.importsOf(fileName, text)?.flatMap((specifier) => this.targetsOf(specifier, fileName)) ?? [
        UNKNOWN,
      ]
    );
  }

  /**
   * An installed package's imports are not followed. `isOurs` looks at its entry and its dependencies
   * instead.
   */
  importsOf(path: string): string[] {
    if (!isAbsolute(path) || path.includes(PACKAGES)) return [];
    return getOrCompute(this.imports, path, () => this.importsIn(path));
  }

  private dependsOnThisPackage(path: string): boolean {
    if (!path.includes(PACKAGES)) return false;
    const start = path.lastIndexOf(PACKAGES) + PACKAGES.length;
    const manifestOf = (folder: string): string => this.disk.textOf(`${folder}/package.json`);
    const next = (folder: string): string[] =>
      dependenciesIn(manifestOf(folder))
        .flatMap((name) => nearest(`node_modules/${name}`, folder) ?? [])
        .map((found) => realpathSync(found));
    const root = path.slice(0, start) + packagesOf(path.slice(start))[0];
    return reaches(
      [root],
      next,
      (folder) => manifestOf(folder).includes(THIS_PACKAGE),
      this.packageLeadsToThisPackage,
    );
  }
}

/**
 * Whether a node that is reachable from `roots` passes `test`. It caches in `known` what it finds out about
 * each node.
 */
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

/** Returns the configs that may govern a file, or `undefined` if one is invalid. */
function configsAt(path: string, disk: Disk): ConfigFile[] | undefined {
  disk.track([path]);
  try {
    const configs = projectsOf(new ConfigFile(path), true);
    for (const config of configs) {
      disk.track(config.extendsChain().map((file) => file.path));
      config.plugins();
    }
    return configs;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
