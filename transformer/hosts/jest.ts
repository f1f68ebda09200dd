import { createHash } from "node:crypto";
import MagicString from "magic-string";
import type ts from "typescript";
import type { Toolchain } from "../compilers/toolchain.js";
import { CompileStep, type Lowered } from "./project/compile.js";
import type { HostOptions } from "./project/options.js";

/** What jest tells a transform of each file. */
interface Request {
  readonly supportsStaticESM?: boolean;
  readonly instrument?: boolean;
  readonly configString?: string;
}

interface Transformer {
  getCacheKey(source: string, path: string, request: Request): string;
  process(source: string, path: string, request: Request): { code: string; map: object };
}

const HOISTED = /^jest\s*\.\s*(mock|unmock|deepUnmock|enableAutomock|disableAutomock)\s*[(<]/;

/** A jest transform for TypeScript. Like a bundler, it checks no types but for our errors. */
function createTransformer(options: HostOptions = {}): Transformer {
  const step = new CompileStep(options, false);
  return {
    // The key is made of the lowered text, so a change to a type in another file is a change to it.
    getCacheKey(source, path, { supportsStaticESM, instrument, configString }) {
      const { fileName, edits } = step.lower(path, source);
      const inputs = [
        path,
        source,
        edits?.toString(),
        step.configOf(fileName).settings,
        step.toolchain.version,
      ];
      return createHash("sha256")
        .update(JSON.stringify([...inputs, supportsStaticESM, instrument, configString]))
        .digest("hex");
    },
    process(source, path, { supportsStaticESM }) {
      const lowered = step.lower(path, source);
      step.configOf(lowered.fileName);
      return supportsStaticESM
        ? step.compile(lowered, "module")
        : step.compile(hoistMocks(step.toolchain, lowered), "commonjs");
    },
  };
}

/** Moves `jest.mock` and its kin above the imports, as babel-jest and ts-jest do. */
function hoistMocks(toolchain: Toolchain, lowered: Lowered): Lowered {
  const { fileName, source } = lowered;
  if (!source.includes("jest")) return lowered;
  const statements = [...toolchain.parse(fileName, source).statements];
  const givesJest = (node: ts.Statement): boolean => /^import[^]*["']@jest\/globals["']/.test(node.getText());
  const mocks = statements.filter((node) => HOISTED.test(node.getText()));
  if (mocks.length === 0) return lowered;

  const edits = lowered.edits ?? new MagicString(source);
  const hoisted = [
    ...statements.filter((node) => toolchain.syntax.isImportDeclaration(node) && givesJest(node)),
    ...mocks,
  ];
  const rest = statements.find((node, index) => node !== hoisted[index]);
  for (const node of hoisted) {
    if (!rest || node.pos < rest.pos) continue;
    edits.appendLeft(node.end, ";\n").move(node.getStart(), node.end, rest.getStart());
  }
  return { ...lowered, edits };
}

export = { createTransformer };
