import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ConfigFile } from "../transformer/config/config-file.js";
import { decode, encode, type Encoding } from "../transformer/config/encoding.js";
import { UserError, displayPath } from "../transformer/config/user-error.js";

interface Change {
  text: string;
  readonly encoding: Encoding;
  readonly isNew: boolean;
  /** What was put in, to show. */
  lines: string[];
}

/** All that `init` means to do. Nothing is written until every file has been read and understood. */
export class Plan {
  private readonly changes = new Map<string, Change>();
  /** What the user must do, because init cannot. */
  readonly chores: string[] = [];
  readonly notes: string[] = [];

  has(path: string): boolean {
    return this.changes.has(path) || existsSync(path);
  }

  hasConfig(fileOrFolder: string): boolean {
    return this.has(configAt(fileOrFolder));
  }

  /** With the changes so far. */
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

  cannot(cause: string, ...steps: string[]): void {
    this.chores.push(cause, ...indent(steps));
  }

  /** Ends the chores of a tool that init knows, though it cannot see every way of wiring one. */
  close(name: string, isTried: boolean): void {
    const untried = isTried ? [] : ["That step is untried with the real tool."];
    this.chores.push(
      ...indent([
        ...untried,
        `Then run init again. If it still asks, or if this needs nothing, add ${skipFlag(name)}`,
      ]),
    );
  }

  /** For what init cannot judge, before the step or after it. */
  cannotJudge(name: string, cause: string, ...steps: string[]): void {
    this.cannot(cause, ...steps, `Then run init with ${skipFlag(name)}`);
  }

  leave(path: string, lines: readonly string[]): void {
    this.chores.push(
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

  /** Writes the files, and then runs `install`, which may change `others`. If either fails, all are put back. */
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
