// This is the interface that read/, check/ and emit/ use for a compiler. compilers/ has an adapter for each
// version. Syntax trees are alike in every version, so they keep the types of version 6. Symbols and types
// differ, so they get their own interfaces here.
import type ts from "typescript";

/** The `is…` tests on nodes. An adapter renames those that its compiler calls something else. */
type Predicate = Extract<keyof typeof ts, `is${string}`>;
type Enum = "SyntaxKind" | "NodeFlags" | "ModifierFlags" | "SymbolFlags" | "TypeFlags" | "TypeFormatFlags";
type Helper =
  | "findAncestor"
  | "getCombinedModifierFlags"
  | "getCombinedNodeFlags"
  | "getNameOfDeclaration"
  | "tokenToString";

export interface Syntax extends Pick<typeof ts, Predicate | Enum | Helper> {
  /** A node's text, without comments. */
  print(node: ts.Node): string;
  /** The name in an `extends` or `implements` clause. */
  nameInHeritage(node: ts.ExpressionWithTypeArguments): ts.Node;
}

export interface Symbol {
  readonly name: string;
  readonly escapedName: unknown;
  readonly flags: ts.SymbolFlags;
}

export interface Signature {
  getParameters(): readonly Symbol[];
  getReturnType(): Type;
}

export interface Type {
  readonly flags: ts.TypeFlags;
  getSymbol(): Symbol | undefined;
  getProperty(name: string): Symbol | undefined;
  getProperties(): readonly Symbol[];
  getBaseTypes(): readonly Type[] | undefined;
  getCallSignatures(): readonly Signature[];
  getConstructSignatures(): readonly Signature[];
  getNumberIndexType(): Type | undefined;
  getStringIndexType(): Type | undefined;
}

/** The methods that both compilers' checkers have under the same name. */
export interface Checker {
  getAliasedSymbol(symbol: Symbol): Symbol;
  getApparentType(type: Type): Type;
  getBaseConstraintOfType(type: Type): Type | undefined;
  getConstantValue(
    node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  ): string | number | undefined;
  getContextualType(node: ts.Expression): Type | undefined;
  getDeclaredTypeOfSymbol(symbol: Symbol): Type;
  getExportsOfModule(symbol: Symbol): readonly Symbol[];
  getImmediateAliasedSymbol(symbol: Symbol): Symbol | undefined;
  getNonNullableType(type: Type): Type;
  getPropertyOfType(type: Type, name: string): Symbol | undefined;
  getShorthandAssignmentValueSymbol(node: ts.Node): Symbol | undefined;
  getSymbolAtLocation(node: ts.Node): Symbol | undefined;
  getTypeArguments(type: Type): readonly Type[];
  getTypeAtLocation(node: ts.Node): Type;
  getTypeFromTypeNode(node: ts.TypeNode): Type;
  getTypeOfSymbolAtLocation(symbol: Symbol, node: ts.Node): Type;
  typeToString(type: Type, enclosing?: ts.Node, flags?: ts.TypeFormatFlags): string;
}

/** A program's files, and the queries that each compiler answers in its own way. */
export interface Program {
  /** Returns the names of all files except the default libraries. */
  fileNames(): readonly string[];
  /** This is cheaper than `file`, which may have to fetch a syntax tree. */
  textOf(fileName: string): string;
  file(fileName: string): ts.SourceFile | undefined;
  isDefaultLibrary(file: ts.SourceFile): boolean;

  /**
   * Works like an array's `map`. On TypeScript 7 it batches the queries of all items, and so may run `work`
   * many times.
   */
  map<T, R>(items: readonly T[], work: (item: T) => R): R[];

  /** Returns the type of each node, in one query. */
  typesAt(nodes: readonly ts.Node[]): readonly Type[];
  /** Whether an import leads to a file, even if that is JavaScript with no types. */
  isResolved(specifier: ts.StringLiteralLike): boolean;
  hasNoImplicitAny(): boolean;
  /** Returns the symbol of a file that is a module. */
  moduleOf(fileName: string): Symbol | undefined;
  declarationsOf(symbol: Symbol): readonly ts.Declaration[];
  valueDeclarationOf(symbol: Symbol | undefined): ts.Declaration | undefined;
  /** Whether the file that first declares the symbol exports this name. */
  isBesideExport(symbol: Symbol, name: string): boolean;
  /** Whether a mapped type, a union or `as const` has made the property read-only. */
  isMadeReadonly(symbol: Symbol): boolean;

  /** The members of a union or an intersection. */
  membersOf(type: Type): readonly Type[];
  /** Returns the value types of a type's index signatures. */
  indexedTypesOf(type: Type): readonly Type[];
  /** The `T` of `Readonly<T>`. */
  mappedFrom(type: Type): Type | undefined;
}

/** A program, with the tools to read it. */
export interface Context {
  readonly ts: Syntax;
  readonly program: Program;
  readonly checker: Checker;
}
