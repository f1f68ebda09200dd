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
import { UserError, displayPath } from "./user-error.js";

/** A parsed tsconfig.json or other JSON file. It keeps its comments, and the offset of each node. */
export class ConfigFile {
  readonly path: string;
  readonly text: string;
  /** This is `undefined` if the file holds only comments, which the compiler treats as `{}`. */
  readonly root: Node | undefined;

  /**
   * If `edits` returns a text for a path, that is used instead of the file on disk. It applies to extended
   * files too.
   */
  constructor(
    fileOrFolder: string,
    readonly edits?: (path: string) => string | undefined,
  ) {
    this.path = resolve(
      kindOf(fileOrFolder) === "folder" ? join(fileOrFolder, "tsconfig.json") : fileOrFolder,
    );
    const unsaved = edits?.(this.path);
    if (unsaved === undefined && kindOf(this.path) !== "file") {
      throw new UserError(
        `There is no ${displayPath(this.path)}. Create it with "npx keyed-by init", or pass --project.`,
      );
    }
    this.text = unsaved ?? decode(readFileSync(this.path)).text;

    const errors: ParseError[] = [];
    // The compiler treats a byte-order mark and a no-break space as white space. The JSON parser does not.
    const spaced = this.text.replace(/^\uFEFF|(?<=^\s*)\u00A0/gm, " ");
    this.root = parseTree(spaced, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length > 0) {
      throw this.errorAt(
        errors[0].offset,
        printParseErrorCode(errors[0].error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase(),
      );
    }
    if (this.root && this.root.type !== "object")
      throw this.errorAt(this.root.offset, "an object is expected");
  }

  /** The node at a path of names. It must be of the given type, unless it is absent or `null`. */
  find(type: Node["type"], ...names: string[]): Node | undefined {
    const node = this.root && findNodeAtLocation(this.root, names);
    if (!node || node.type === type || node.type === "null") return node;
    throw this.errorAt(node.offset, `"${names.at(-1)}" must be ${/^[ao]/.test(type) ? "an" : "a"} ${type}`);
  }

  value(name: string): unknown {
    const node = this.root && findNodeAtLocation(this.root, [name]);
    return node && getNodeValue(node);
  }

  /** Returns this file and those that it extends, from the highest precedence to the lowest. */
  extendsChain(extenders: readonly string[] = []): ConfigFile[] {
    if (extenders.includes(this.path))
      throw new UserError(`${displayPath(this.path)} extends itself. Mend its "extends".`);
    const bases = [this.value("extends") ?? []]
      .flat()
      .flatMap((name) => this.locate(String(name)) ?? [])
      .map((path) => new ConfigFile(path, this.edits));
    return [this, ...bases.reverse().flatMap((base) => base.extendsChain([...extenders, this.path]))];
  }

  /** Returns the value of a compiler option, and the file that sets it. */
  setting(name: string): [value: unknown, file: ConfigFile] | undefined {
    for (const file of this.extendsChain()) {
      const node = file.root && findNodeAtLocation(file.root, ["compilerOptions", name]);
      if (node) return [getNodeValue(node), file];
    }
    return undefined;
  }

  /**
   * Returns the list of plugins that the compiler would see, and its file: this one, or else one that it
   * extends.
   */
  pluginList(): [ConfigFile, Node] | undefined {
    const listIn = (file: ConfigFile): Node | undefined =>
      file.find("object", "compilerOptions") && file.find("array", "compilerOptions", "plugins");
    const file = listIn(this) ? this : this.extendsChain().find(listIn);
    return file && [file, listIn(file)!];
  }

  plugins(): unknown[] {
    const [, list] = this.pluginList() ?? [];
    return (list && (getNodeValue(list) as unknown[] | null)) ?? [];
  }

  /** Both numbers count from 0. */
  lineAndCharacter(offset: number): { line: number; character: number } {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return { line: lines.length - 1, character: lines.at(-1)!.length };
  }

  /**
   * Finds the file that `extends` names. It returns `undefined` for a generated file that does not exist yet.
   */
  private locate(base: string): string | undefined {
    const isPath = base.startsWith(".") || isAbsolute(base);
    for (const name of [base, `${base}.json`, `${base}/tsconfig.json`]) {
      try {
        const found = isPath ? resolve(dirname(this.path), name) : createRequire(this.path).resolve(name);
        if (kindOf(found) === "file" && (isPath || found.endsWith(".json"))) return found;
      } catch {
        // The next spelling is tried.
      }
    }
    if (isPath && isGenerated(resolve(dirname(this.path), base), dirname(this.path))) return undefined;
    throw new UserError(
      `${displayPath(this.path)} extends "${base}", which cannot be found. Install or correct it first.`,
    );
  }

  private errorAt(offset: number, fault: string): UserError {
    const { line, character } = this.lineAndCharacter(offset);
    const location = `${displayPath(this.path)}:${line + 1}:${character + 1}`;
    return new UserError(`${location}: ${fault}. Nothing was changed; mend that, and run this again.`);
  }
}

/** Whether a file is in a folder that a tool manages, such as `.nuxt` or `node_modules`. */
export function isGenerated(path: string, from: string): boolean {
  return /(^|[\\/])(\.[^.\\/]|node_modules[\\/])/.test(dirname(relative(from, path)) + "/");
}

function kindOf(path: string): "file" | "folder" | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && (stats.isDirectory() ? "folder" : "file");
}
