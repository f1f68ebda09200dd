import { readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { Refusal, shown } from "./refusal.js";

type Encoding = "utf8" | "latin1" | "utf16le" | "utf16be";

/** A tsconfig.json, which can be written back with no byte changed but those that an edit changes. */
export class ConfigFile {
  readonly path: string;
  readonly text: string;
  /** `undefined` if the file holds nothing but comments, which the compiler takes for `{}`. */
  readonly root: Node | undefined;
  private readonly encoding: Encoding;

  constructor(fileOrFolder: string) {
    this.path = resolve(
      kindOf(fileOrFolder) === "folder" ? join(fileOrFolder, "tsconfig.json") : fileOrFolder,
    );
    if (kindOf(this.path) !== "file") {
      throw new Refusal(
        `There is no ${shown(this.path)}. Create it with "npx tsc --init", or pass --project.`,
      );
    }
    const bytes = readFileSync(this.path);
    this.encoding = encodingOf(bytes);
    this.text =
      this.encoding === "utf16be" ? bytes.swap16().toString("utf16le") : bytes.toString(this.encoding);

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
    throw this.refusal(node.offset, `"${names.at(-1)}" must be an ${type}`);
  }

  value(name: string): unknown {
    const node = this.root && findNodeAtLocation(this.root, [name]);
    return node && getNodeValue(node);
  }

  /** The plugins that the compiler would see: this file's own, or else those that it inherits. */
  plugins(heirs: readonly string[] = []): unknown[] | undefined {
    if (heirs.includes(this.path))
      throw new Refusal(`${shown(this.path)} extends itself. Mend its "extends".`);
    this.find("object", "compilerOptions");
    const own = this.find("array", "compilerOptions", "plugins");
    if (own) return (getNodeValue(own) as unknown[] | null) ?? [];
    return [this.value("extends") ?? []]
      .flat()
      .map((name) => new ConfigFile(this.locate(String(name))).plugins([...heirs, this.path]))
      .reduce((earlier, later) => later ?? earlier, undefined);
  }

  write(text: string): void {
    const { encoding } = this;
    writeFileSync(
      this.path,
      encoding === "utf16be" ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text, encoding),
    );
  }

  private locate(base: string): string {
    const isPath = base.startsWith(".") || isAbsolute(base);
    for (const name of [base, `${base}.json`, `${base}/tsconfig.json`]) {
      try {
        const found = isPath ? resolve(dirname(this.path), name) : createRequire(this.path).resolve(name);
        if (kindOf(found) === "file" && (isPath || found.endsWith(".json"))) return found;
      } catch {
        // Not under this spelling.
      }
    }
    throw new Refusal(
      `${shown(this.path)} extends "${base}", which cannot be found. Install or correct it first.`,
    );
  }

  private refusal(offset: number, fault: string): Refusal {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    const place = `${shown(this.path)}:${lines.length}:${lines.at(-1)!.length + 1}`;
    return new Refusal(`${place}: ${fault}. Nothing was changed; mend that, and run this again.`);
  }
}

function kindOf(path: string): "file" | "folder" | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && (stats.isDirectory() ? "folder" : "file");
}

/** Latin-1 stands for any legacy code page, as it gives every byte back. */
function encodingOf(bytes: Buffer): Encoding {
  const mark = bytes.length % 2 === 0 ? bytes.toString("hex", 0, 2) : "";
  if (mark === "fffe") return "utf16le";
  if (mark === "feff") return "utf16be";
  return Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
}
