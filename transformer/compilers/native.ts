// Adapts TypeScript 7 to the interfaces in core/compiler.ts. That compiler is another process, so each query
// is a round trip.
import type * as Ast from "@typescript/native/ast";
import type * as Fs from "@typescript/native/fs";
import type * as Sync from "@typescript/native/sync";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type ts from "typescript";
import type { Checker, Program, Symbol, Syntax, Type } from "../core/compiler.js";
import { readText } from "../config/encoding.js";
import { UserError } from "../config/user-error.js";
import { getOrCompute } from "../utils/get-or-compute.js";
import { batchesOn } from "./batches.js";
import type { InstalledCompiler, ImmutableProgram } from "./toolchain.js";

/** A running compiler. Its process ends with this one, and does not keep this one alive. */
export interface Native {
  readonly api: Sync.API;
  readonly sync: typeof Sync;
  readonly fs: typeof Fs;
  readonly syntax: Syntax;
  readonly map: Program["map"];
}

export function startNative({ folder, version }: InstalledCompiler): Native {
  const load = createRequire(join(folder, "package.json"));
  try {
    const { name } = load("./package.json") as { name: string };
    const [sync, ast, fs] = ["sync", "ast", "fs"].map((entry) => load(`${name}/${entry}`) as unknown) as [
      typeof Sync,
      typeof Ast,
      typeof Fs,
    ];
    const needed = [sync.API.prototype.constructor, fs.createFileSystemLayer, ast.isClassLikeDeclaration];
    if (!needed.every(Boolean) || !("getJavaScriptEmit" in sync.Program.prototype))
      throw new Error("its API has changed");
    const api = new sync.API({ cwd: process.cwd() });
    return { api, sync, fs, syntax: syntaxOf(api, sync, ast), map: batchesOn(api) };
  } catch (cause) {
    const reason = (cause as Error).message.split("\n")[0];
    const remedy = "Use typescript@7.1 on Node 20.19 or later, or version 6.";
    throw new UserError(`TypeScript ${version} cannot be driven: ${reason}. ${remedy}`, { cause });
  }
}

function syntaxOf(api: Sync.API, sync: typeof Sync, ast: typeof Ast): Syntax {
  return {
    ...ast,
    SymbolFlags: sync.SymbolFlags,
    TypeFlags: sync.TypeFlags,
    TypeFormatFlags: sync.TypeFormatFlags,
    // In a pattern such as `[, second]`, this compiler has an element with no name for the hole.
    isBindingElement: (node: Ast.Node) => ast.isBindingElement(node) && node.name !== undefined,
    isClassLike: ast.isClassLikeDeclaration,
    isGetAccessor: ast.isGetAccessorDeclaration,
    isMethodSignature: ast.isMethodSignatureDeclaration,
    isPropertySignature: ast.isPropertySignatureDeclaration,
    isStringLiteralLike: ast.isStringLiteralLikeNode,
    print: (node: Ast.Node) => api.printer.printNode(node),
    nameInHeritage: (node: Ast.Node) =>
      ast.isTypeReferenceNode(node) ? node.typeName : (node as Ast.ExpressionWithTypeArguments).expression,
  } as unknown as Syntax;
}

/**
 * What a program has learned about the files on disk. The programs that `with` derives from it share this.
 */
interface SharedFileInfo {
  readonly texts: Map<string, string>;
  /** Whether a file exports a name. The key is the name and the path. */
  readonly exported: Map<string, boolean>;
  readonly isLibrary: Map<string, boolean>;
}

export class NativeProgram implements ImmutableProgram {
  readonly ts: Syntax;
  readonly checker: Checker;
  readonly program: Program;
  /** The compiler's own program. */
  readonly native: Sync.Program;

  constructor(
    private readonly compiler: Native,
    readonly snapshot: Sync.Snapshot,
    readonly id: Sync.SyntheticProjectId,
    private readonly shared: SharedFileInfo,
    private readonly overrides: ReadonlyMap<string, string> = new Map(),
  ) {
    const project = snapshot.getProject(id)!;
    this.ts = compiler.syntax;
    this.native = project.program;
    this.checker = memoized(project.checker as unknown as Checker);
    this.program = this.programOf(project);
  }

  with(texts: ReadonlyMap<string, string>): NativeProgram {
    const fileSystem = this.compiler.fs.createFileSystemLayer([...texts]);
    // Without `ensurePrograms` the program would silently be the old one.
    const snapshot = this.snapshot.update({ fileSystem, ensurePrograms: true });
    return new NativeProgram(
      this.compiler,
      snapshot,
      this.id,
      this.shared,
      new Map([...this.overrides, ...texts]),
    );
  }

  release(): void {
    this.snapshot.dispose();
  }

  private programOf(project: Sync.Project): Program {
    const { program, checker } = project;
    const { texts, exported, isLibrary } = this.shared;
    const own = (symbol: Symbol): Sync.Symbol => symbol as unknown as Sync.Symbol;
    const ownType = (type: Type): Sync.Type => type as unknown as Sync.Type;
    const resolve = (handle: Sync.NodeHandle | undefined): ts.Declaration | undefined =>
      handle?.resolve(project) as ts.Declaration | undefined;
    const declarations = new Map<Symbol, ts.Declaration[]>();
    const files = new Map<string, ts.SourceFile | undefined>();
    let fileNames: string[] | undefined;

    return {
      fileNames: () =>
        (fileNames ??= program
          .getSourceFileNames()
          .filter(
            (name) =>
              !/\/lib\.([^/]*\.)?d\.ts$/.test(name) ||
              !getOrCompute(isLibrary, name, () => !!program.getSourceFileMetadata(name)?.isDefaultLibrary),
          )),
      textOf: (name) => this.overrides.get(name) ?? getOrCompute(texts, name, () => readText(name)),
      file: (name) =>
        getOrCompute(files, name, () => program.getSourceFile(name) as ts.SourceFile | undefined),
      isDefaultLibrary: (file) => program.isSourceFileDefaultLibrary(file as unknown as Ast.SourceFile),
      map: this.compiler.map,
      typesAt: (nodes) =>
        nodes.length > 0
          ? (checker.getTypeAtLocation(nodes as unknown as Ast.Node[]) as unknown as Type[])
          : [],
      isResolved: (specifier) =>
        !!program.getResolvedModuleFromModuleSpecifier(specifier as unknown as Ast.StringLiteralLikeNode),
      hasNoImplicitAny() {
        const { noImplicitAny, strict } = program.getCompilerOptions();
        return noImplicitAny ?? strict ?? true;
      },
      moduleOf: (name) => checker.getSymbolOfSourceFile(name) as Symbol | undefined,
      declarationsOf: (symbol) =>
        getOrCompute(declarations, symbol, () =>
          own(symbol).declarations.flatMap((handle) => resolve(handle) ?? []),
        ),
      valueDeclarationOf: (symbol) => symbol && resolve(own(symbol).valueDeclaration),
      isBesideExport(symbol, name) {
        const path = own(symbol).declarations[0]?.path;
        const exports = (): ReadonlyMap<unknown, unknown> | undefined =>
          checker.getSymbolOfSourceFile(path)?.getExports();
        return path !== undefined && getOrCompute(exported, `${name} ${path}`, () => !!exports()?.has(name));
      },
      isMadeReadonly: (symbol) => (own(symbol).checkFlags & this.compiler.sync.CheckFlags.Readonly) !== 0,
      membersOf: (type) => (ownType(type) as Sync.UnionType).getTypes() as unknown as Type[],
      indexedTypesOf: (type) =>
        ownType(type)
          .getIndexInfos()
          .map(({ valueType }) => valueType as unknown as Type),
      mappedFrom(type) {
        if (ownType(type).getAliasSymbol()?.name === "Readonly")
          return ownType(type).getAliasTypeArguments()[0] as unknown as Type;
        // Under a user's own alias, the API does not give `T`. It is found from where its members were
        // declared.
        const member = ownType(type).getProperty("add") ?? ownType(type).getProperty("forEach");
        const copy = ownType(type).getProperty("clone");
        const method = copy && checker.getTypeOfSymbol(copy).getCallSignatures()[0];
        const owner = member?.declarations[0]?.resolve(project)?.parent;
        return (method?.getReturnType() ?? (owner && checker.getTypeAtLocation(owner))) as Type | undefined;
      },
    };
  }
}

const OFTEN_ASKED = [
  "getAliasedSymbol",
  "getApparentType",
  "getContextualType",
  "getDeclaredTypeOfSymbol",
  "getExportsOfModule",
  "getPropertyOfType",
  "getSymbolAtLocation",
  "getTypeAtLocation",
  "getTypeFromTypeNode",
  "getTypeOfSymbolAtLocation",
] as const;

/** Batched work restarts many times, so a repeated query has to cost next to nothing. */
function memoized(checker: Checker): Checker {
  const once = (name: keyof Checker): [string, PropertyDescriptor] => {
    const ask = checker[name] as (first: unknown, second: unknown) => unknown;
    const cache = new Map<unknown, Map<unknown, unknown>>();
    const value = (first: unknown, second: unknown): unknown =>
      getOrCompute(
        getOrCompute(cache, second, () => new Map()),
        first,
        () => ask(first, second),
      );
    return [name, { value }];
  };
  return Object.create(checker, Object.fromEntries(OFTEN_ASKED.map(once))) as Checker;
}

/**
 * Keeps one program up to date with the disk. Its snapshots have no file system layer, because a layer hides
 * later edits.
 */
export class NativeWorkspace {
  private last: { readonly nativeProgram: NativeProgram; readonly roots: string } | undefined = undefined;
  private readonly texts = new Map<string, string>();
  private readonly isLibrary = new Map<string, boolean>();

  constructor(
    private readonly compiler: Native,
    private readonly compilerOptions: Sync.CompilerOptions,
    private readonly options: Sync.CreateProgramOptions = {},
  ) {}

  open(
    rootFiles: readonly string[],
    changed: readonly string[],
    mustResolveAgain: boolean = false,
  ): NativeProgram {
    const { compiler, last } = this;
    const roots = rootFiles.join("\n");
    for (const name of changed) this.texts.delete(name);
    const createPrograms = [
      { rootFiles, compilerOptions: this.compilerOptions as Sync.RawCompilerOptions, options: this.options },
    ];
    // A file that was added or deleted may change what any import resolves to.
    const isEdit =
      !mustResolveAgain &&
      last?.roots === roots &&
      changed.length > 0 &&
      changed.every((name) => existsSync(name));
    const snapshot = isEdit
      ? last.nativeProgram.snapshot.update({
          fileNotifications: { changed: [...changed] },
          ensurePrograms: true,
        })
      : compiler.api.createSnapshot({ createPrograms, fileNotifications: { invalidateAll: true } });
    const id = isEdit ? last.nativeProgram.id : snapshot.operation.createdPrograms![0].id;
    const nativeProgram = new NativeProgram(compiler, snapshot, id, {
      texts: this.texts,
      exported: new Map(),
      isLibrary: this.isLibrary,
    });
    this.last = { nativeProgram, roots };
    return nativeProgram;
  }
}
