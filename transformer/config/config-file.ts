import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { decode } from "./encoding.js";
import { Refusal, shown } from "./refusal.js";

/** A tsconfig.json or other JSON file, with its comments and its places. */
export class ConfigFile {
  readonly path: string;
  readonly text: string;
  /** `undefined` if the file holds nothing but comments, which the compiler takes for `{}`. */
  readonly root: Node | undefined;

  /** What `edits` gives for a path stands in for what is on disk, here and in the files that this one leads to. */
  constructor(
    fileOrFolder: string,
    readonly edits?: (path: string) => string | undefined,
  ) {
    this.path = resolve(
      kindOf(fileOrFolder) === "folder" ? join(fileOrFolder, "tsconfig.json") : fileOrFolder,
    );
    const unsaved = edits?.(this.path);
    if (unsaved === undefined && kindOf(this.path) !== "file") {
      throw new Refusal(
        `There is no ${shown(this.path)}. Create it with "npx keyed-by init", or pass --project.`,
      );
    }
    this.text = unsaved ?? decode(readFileSync(this.path)).text;

    const errors: ParseError[] = [];
    // The compiler takes a byte-order mark, and a no-break space, for white space. The parser does not.
    const spaced = this.text.replace(/^\uFEFF|(?<=^\s*)\u00A0/gm, " ");
    this.root = parseTree(spaced, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length > 0) {
      throw this.refusal(
        errors[0].offset,
        printParseErrorCode(errors[0].error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase(),
      );
    }
    if (this.root && this.root.type !== "object")
      throw this.refusal(this.root.offset, "an object is expected");
  }

  /** The node at a path of names. It must be of the given type, unless it is absent or `null`. */
  find(type: Node["type"], ...names: string[]): Node | undefined {
    const node = this.root && findNodeAtLocation(this.root, names);
    if (!node || node.type === type || node.type === "null") return node;
    throw this.refusal(node.offset, `"${names.at(-1)}" must be ${/^[ao]/.test(type) ? "an" : "a"} ${type}`);
  }

  value(name: string): unknown {
    const node = this.root && findNodeAtLocation(this.root, [name]);
    return node && getNodeValue(node);
  }

  /** This file and those that it extends, with the one whose settings count most first. */
  lineage(heirs: readonly string[] = []): ConfigFile[] {
    if (heirs.includes(this.path))
      throw new Refusal(`${shown(this.path)} extends itself. Mend its "extends".`);
    const bases = [this.value("extends") ?? []]
      .flat()
      .flatMap((name) => this.locate(String(name)) ?? [])
      .map((path) => new ConfigFile(path, this.edits));
    return [this, ...bases.reverse().flatMap((base) => base.lineage([...heirs, this.path]))];
  }

  /** One of the compiler's options, and the file that sets it. */
  setting(name: string): [value: unknown, file: ConfigFile] | undefined {
    for (const file of this.lineage()) {
      const node = file.root && findNodeAtLocation(file.root, ["compilerOptions", name]);
      if (node) return [getNodeValue(node), file];
    }
    return undefined;
  }

  /** The list of plugins that the compiler would see, and its file: this one, or else one that it extends. */
  pluginList(): [ConfigFile, Node] | undefined {
    const listIn = (file: ConfigFile): Node | undefined =>
      file.find("object", "compilerOptions") && file.find("array", "compilerOptions", "plugins");
    const file = listIn(this) ? this : this.lineage().find(listIn);
    return file && [file, listIn(file)!];
  }

  plugins(): unknown[] {
    const [, list] = this.pluginList() ?? [];
    return (list && (getNodeValue(list) as unknown[] | null)) ?? [];
  }

  /** From 0. */
  lineAndCharacter(offset: number): { line: number; character: number } {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return { line: lines.length - 1, character: lines.at(-1)!.length };
  }

  /** `undefined` for one that its tool has yet to write. */
  private locate(base: string): string | undefined {
    const isPath = base.startsWith(".") || isAbsolute(base);
    for (const name of [base, `${base}.json`, `${base}/tsconfig.json`]) {
      try {
        const found = isPath ? resolve(dirname(this.path), name) : createRequire(this.path).resolve(name);
        if (kindOf(found) === "file" && (isPath || found.endsWith(".json"))) return found;
      } catch {
        // Not under this spelling.
      }
    }
    if (isPath && isGenerated(resolve(dirname(this.path), base), dirname(this.path))) return undefined;
    throw new Refusal(
      `${shown(this.path)} extends "${base}", which cannot be found. Install or correct it first.`,
    );
  }

  private refusal(offset: number, fault: string): Refusal {
    const { line, character } = this.lineAndCharacter(offset);
    const place = `${shown(this.path)}:${line + 1}:${character + 1}`;
    return new Refusal(`${place}: ${fault}. Nothing was changed; mend that, and run this again.`);
  }
}

/** Whether a file is in a folder that a tool keeps, such as `.nuxt` or `node_modules`. */
export function isGenerated(path: string, from: string): boolean {
  return /(^|[\\/])(\.[^.\\/]|node_modules[\\/])/.test(dirname(relative(from, path)) + "/");
}

function kindOf(path: string): "file" | "folder" | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && (stats.isDirectory() ? "folder" : "file");
}
