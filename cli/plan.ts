import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ConfigFile } from "../transformer/config/config-file.js";
import { decode, encode, type Encoding } from "../transformer/config/encoding.js";
import { UserError, displayPath } from "../transformer/config/user-error.js";

interface Change {
  text: string;
  readonly encoding: Encoding;
  readonly isNew: boolean;
  /** The added lines, to show to the user. */
  lines: string[];
}

/**
 * Everything that `init` is going to do. Nothing is written until every file has been read and understood.
 */
export class Plan {
  private readonly changes = new Map<string, Change>();
  /** What the user must do, because init cannot. */
  readonly manualSteps: string[] = [];
  readonly notes: string[] = [];

  has(path: string): boolean {
    return this.changes.has(path) || existsSync(path);
  }

  hasConfig(fileOrFolder: string): boolean {
    return this.has(configAt(fileOrFolder));
  }

  /** Returns a file's text with the planned changes applied. */
  read(path: string): string {
    return this.changes.get(path)?.text ?? decode(readFileSync(path)).text;
  }

  json(fileOrFolder: string): ConfigFile {
    const path = this.changes.has(fileOrFolder) ? fileOrFolder : configAt(fileOrFolder);
    return new ConfigFile(path, (each) => this.changes.get(each)?.text);
  }

  change(path: string, text: string, ...lines: string[]): void {
    const isNew = !existsSync(path);
    const change = this.changes.get(path) ?? {
      text,
      isNew,
      lines: [],
      encoding: isNew ? "utf8" : decode(readFileSync(path)).encoding,
    };
    change.text = text;
    // A script that is edited twice is shown once.
    const isOutdated = (old: string): boolean =>
      lines.some((line) => /^"[^"]+": "/.test(line) && old.startsWith(line.split(": ")[0]));
    change.lines = [...change.lines.filter((old) => !isOutdated(old)), ...lines];
    this.changes.set(path, change);
  }

  create(path: string, text: string): void {
    this.change(path, text);
  }

  addManualStep(cause: string, ...steps: string[]): void {
    this.manualSteps.push(cause, ...indent(steps));
  }

  /**
   * Ends the manual steps of a known tool. It offers `--skip`, because init cannot recognise every way of
   * configuring one.
   */
  endManualSteps(name: string, isTested: boolean): void {
    const untried = isTested ? [] : ["That step is untried with the real tool."];
    this.manualSteps.push(
      ...indent([
        ...untried,
        `Then run init again. If it still asks, or if this needs nothing, add ${skipFlag(name)}`,
      ]),
    );
  }

  /** Adds a manual step whose result init cannot check, so that the user has to confirm it with `--skip`. */
  addUnverifiableStep(name: string, cause: string, ...steps: string[]): void {
    this.addManualStep(cause, ...steps, `Then run init with ${skipFlag(name)}`);
  }

  addManualEdit(path: string, lines: readonly string[]): void {
    this.manualSteps.push(
      `${displayPath(path)} was left alone, as its shape is not one that init knows. Add to it:`,
      ...indent(lines),
    );
  }

  get isEmpty(): boolean {
    return this.changes.size === 0;
  }

  describe(dryRun: boolean): string[] {
    return [...this.changes].flatMap(([path, { isNew, text, lines }]) => {
      const verb = dryRun ? (isNew ? "Would create" : "Would add to") : isNew ? "Created" : "Added to";
      return [`${verb} ${displayPath(path)}:`, ...indent(isNew ? text.trimEnd().split("\n") : lines)];
    });
  }

  /**
   * Writes the files, and then runs `install`, which may change `others`. If either fails, all the files are
   * restored.
   */
  write(others: readonly string[], install: () => void): void {
    const paths = [...this.changes.keys(), ...others];
    const before = new Map(paths.map((path) => [path, existsSync(path) ? readFileSync(path) : undefined]));
    try {
      for (const [path, { text, encoding }] of this.changes) writeFileSync(path, encode(text, encoding));
      install();
    } catch (cause) {
      for (const [path, bytes] of before) {
        if (!bytes) rmSync(path, { force: true });
        else if (!existsSync(path) || !bytes.equals(readFileSync(path))) writeFileSync(path, bytes);
      }
      throw new UserError(
        `${(cause as Error).message} The project's files are as they were; mend that, and run init again.`,
        { cause },
      );
    }
  }
}

function skipFlag(name: string): string {
  return `--skip ${/^[\w@:./-]+$/.test(name) ? name : JSON.stringify(name)}`;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function configAt(fileOrFolder: string): string {
  return fileOrFolder.endsWith(".json") ? fileOrFolder : join(fileOrFolder, "tsconfig.json");
}
