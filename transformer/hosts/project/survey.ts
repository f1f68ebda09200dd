// The short road: which files can have anything of ours, judged with no compiler. It errs towards yes.
import { dirname } from "node:path";
import { checkOptions, HOST_SETTINGS } from "../../check/options.js";
import { ConfigFile } from "../../config/config-file.js";
import { aliasesOf } from "../../config/paths.js";
import { projectsOf } from "../../config/references.js";
import { Refusal } from "../../config/refusal.js";
import { type Options, optionsInTsconfig } from "../../options.js";
import { isDeclarationOrData, Mentions } from "../../read/mentions.js";
import type { Disk } from "./disk.js";
import { ambientEnumsIn } from "./enums.js";
import { Imports, US } from "./imports.js";
import { namesThatConcernUs } from "./typed-project.js";

const PASSED_ON = /\bexport\s*(?:\*|\{([^}]*)\})\s*from\s*["']([^"']+)["']/g;

/** What is known of the files under one tsconfig.json, or under none. It holds for one state of the disk. */
export class Survey {
  readonly mentions: Mentions;
  readonly hasExperimentalDecorators: boolean;
  /** A fault in the set-up is for the compiler to report, so then every file concerns us. */
  private readonly isSound: boolean;
  private readonly imports: Imports;
  private readonly seen = new Set<string>([US]);
  private readonly enums = new Set<string>();
  private readonly surveyed = new WeakSet<readonly string[]>();
  private readonly unrelated = new Set<string>();

  constructor(
    path: string | undefined,
    overrides: Options,
    private readonly disk: Disk,
  ) {
    const configs = path === undefined ? [] : configsAt(path, disk);
    const entries = (configs ?? []).map((config) => optionsInTsconfig({ plugins: config.plugins() }));
    const aliases = (configs ?? []).map(aliasesOf);
    this.isSound = !!configs && entries.every((entry) => checkOptions(entry, HOST_SETTINGS).length === 0);
    this.hasExperimentalDecorators =
      !!configs?.length && configs.every((each) => each.setting("experimentalDecorators")?.[0]);
    this.mentions = new Mentions(
      namesThatConcernUs({
        strictKeys: overrides.strictKeys ?? entries.some(({ strictKeys }) => strictKeys),
      }),
    );
    this.imports = new Imports(disk, (specifier) => aliases.flatMap((each) => each(specifier)));
  }

  /** If not, the text has nothing to lower or to check. */
  concerns(fileName: string, text: string): boolean {
    if (!this.isSound) return true;
    const imported = this.imports.in(fileName, text);
    this.explore(imported);
    // A method is called on whatever comes along, with no import.
    return this.mentions.test(text) && (text.includes("withIndex") || this.reachesUs(imported));
  }

  reachesUs(roots: readonly string[]): boolean {
    const reached = new Set(roots);
    for (const path of reached) {
      if (reached.has(US)) return true;
      if (!this.unrelated.has(path)) for (const next of this.imports.of(path)) reached.add(next);
    }
    for (const path of reached) this.unrelated.add(path);
    return false;
  }

  /** Whether the text may use an ambient `const enum`: one on the way, or in a declaration among `fileNames`. */
  mentionsEnum(fileName: string, text: string, fileNames: readonly string[]): boolean {
    if (!this.surveyed.has(fileNames)) this.explore(fileNames.filter(isDeclarationOrData));
    this.surveyed.add(fileNames);
    return [...this.enums, ...ambientEnumsIn(fileName, text)].some((name) => text.includes(name));
  }

  /** The names under which a module passes on one of our functions, as far as its `export … from` lines say. */
  namesFrom(
    importer: string,
    specifier: string,
    original: string,
    visiting: readonly string[] = [],
  ): string[] {
    return this.imports.resolve(specifier, dirname(importer)).flatMap((path) => {
      if (path === US) return original;
      if (visiting.includes(path) || path.endsWith("/")) return [];
      return [...this.disk.textOf(path).matchAll(PASSED_ON)].flatMap(([, list, from]) => {
        const names = this.namesFrom(path, from, original, [...visiting, path]);
        const pairs = list?.split(",").map((each) => each.trim().split(/\s+as\s+/));
        return pairs?.flatMap(([name, alias = name]) => (names.includes(name) ? alias : [])) ?? names;
      });
    });
  }

  /** The sources that the files so far import, and that concern us. The host is likely to bring them next. */
  foreseen(): string[] {
    return [...this.seen].filter(
      (name) =>
        /\.[cm]?tsx?$/.test(name) &&
        !isDeclarationOrData(name) &&
        !name.includes("/node_modules/") &&
        this.mentions.test(this.disk.textOf(name)) &&
        this.reachesUs([name]),
    );
  }

  /** Learns what names have been given to ours, anywhere on the way. */
  private explore(roots: readonly string[]): void {
    const fresh = new Set(roots);
    for (const path of fresh) {
      if (this.seen.has(path)) continue;
      this.seen.add(path);
      const text = path.endsWith("/") ? "" : this.disk.textOf(path);
      this.mentions.learn(text);
      for (const name of ambientEnumsIn(path, text)) this.enums.add(name);
      for (const next of this.imports.of(path)) fresh.add(next);
    }
  }
}

/** Those that may govern a file, or `undefined` if one is broken. */
function configsAt(path: string, disk: Disk): ConfigFile[] | undefined {
  disk.note([path]);
  try {
    const configs = projectsOf(new ConfigFile(path), true);
    for (const config of configs) {
      disk.note(config.lineage().map((file) => file.path));
      config.plugins();
    }
    return configs;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
