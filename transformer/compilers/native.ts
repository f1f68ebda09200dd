// The core's view of TypeScript 7, whose compiler is another process. Each question is a round trip to it.
import type * as Ast from "@typescript/native/ast";
import type * as Fs from "@typescript/native/fs";
import type * as Sync from "@typescript/native/sync";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type ts from "typescript";
import type { Checker, Program, Symbol, Syntax, Type } from "../compiler.js";
import { readText } from "../config/encoding.js";
import { UserError } from "../config/user-error.js";
import { getOrCompute } from "../remembered.js";
import { batchesOn } from "./batches.js";
import type { Installed, Revision } from "./toolchain.js";

/** A running compiler. Its process ends with ours, and does not keep ours alive. */
export interface Native {
  readonly api: Sync.API;
  readonly sync: typeof Sync;
  readonly fs: typeof Fs;
  readonly syntax: Syntax;
  readonly map: Program["map"];
}

export function startNative({ folder, version }: Installed): Native {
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

/** What a revision knows of the files on disk. Those made from it by `with` share it. */
interface Disk {
  readonly texts: Map<string, string>;
  /** Whether a file exports a name, by both. */
  readonly exported: Map<string, boolean>;
  readonly isLibrary: Map<string, boolean>;
}

export class NativeRevision implements Revision {
  readonly ts: Syntax;
  readonly checker: Checker;
  readonly program: Program;
  /** The compiler's own. */
  readonly native: Sync.Program;

  constructor(
    private readonly compiler: Native,
    readonly snapshot: Sync.Snapshot,
    readonly id: Sync.SyntheticProjectId,
    private readonly disk: Disk,
    private readonly given: ReadonlyMap<string, string> = new Map(),
  ) {
    const project = snapshot.getProject(id)!;
    this.ts = compiler.syntax;
    this.native = project.program;
    this.checker = withMemory(project.checker as unknown as Checker);
    this.program = this.programOf(project);
  }

  with(texts: ReadonlyMap<string, string>): NativeRevision {
    const fileSystem = this.compiler.fs.createFileSystemLayer([...texts]);
    // Without `ensurePrograms` the program would silently be the old one.
    const snapshot = this.snapshot.update({ fileSystem, ensurePrograms: true });
    return new NativeRevision(
      this.compiler,
      snapshot,
      this.id,
      this.disk,
      new Map([...this.given, ...texts]),
    );
  }

  release(): void {
    this.snapshot.dispose();
  }

  private programOf(project: Sync.Project): Program {
    const { program, checker } = project;
    const { texts, exported, isLibrary } = this.disk;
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
      textOf: (name) => this.given.get(name) ?? getOrCompute(texts, name, () => readText(name)),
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
        // Under an alias of the user's own, `T` is gone. Its members still know where they were declared.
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

/** Work in batches starts again many times, so a question that was asked before has to cost next to nothing. */
function withMemory(checker: Checker): Checker {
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

/** Keeps one program in step with the disk. Its snapshots have no layer, since a layer hides later edits. */
export class NativeWorkspace {
  private last: { readonly revision: NativeRevision; readonly roots: string } | undefined = undefined;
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
    resolvesAnew: boolean = false,
  ): NativeRevision {
    const { compiler, last } = this;
    const roots = rootFiles.join("\n");
    for (const name of changed) this.texts.delete(name);
    const createPrograms = [
      { rootFiles, compilerOptions: this.compilerOptions as Sync.RawCompilerOptions, options: this.options },
    ];
    // A file that came or went may change what any import resolves to.
    const isEdit =
      !resolvesAnew &&
      last?.roots === roots &&
      changed.length > 0 &&
      changed.every((name) => existsSync(name));
    const snapshot = isEdit
      ? last.revision.snapshot.update({ fileNotifications: { changed: [...changed] }, ensurePrograms: true })
      : compiler.api.createSnapshot({ createPrograms, fileNotifications: { invalidateAll: true } });
    const id = isEdit ? last.revision.id : snapshot.operation.createdPrograms![0].id;
    const revision = new NativeRevision(compiler, snapshot, id, {
      texts: this.texts,
      exported: new Map(),
      isLibrary: this.isLibrary,
    });
    this.last = { revision, roots };
    return revision;
  }
}
