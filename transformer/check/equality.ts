// These are the rules of `strictEquality`. A false alarm is worse than a missed error, so each reports
// nothing when it is in doubt.
import type ts from "typescript";
import type { Context, Type } from "../core/compiler.js";
import { type KeyedTypes, type Literal, loweredTo, METHODS } from "../core/model.js";
import { type Comparison, readComparisons } from "../read/comparisons.js";
import { extendsClauseOf, hasDecorator, typeOfClass } from "../read/decorator.js";
import { Families } from "../read/families.js";
import { ancestors, unionMembers, withoutReadonly } from "../read/types.js";
import { getOrCompute } from "../utils/get-or-compute.js";
import { type Finding, problems } from "./problems.js";
import { isFastPath } from "./fast-path.js";
import { forbidNeverEqual, forbidOtherFamily, isStandardArray } from "./never-equal.js";

export class EqualityRules {
  private readonly families: Families;
  /** This is cached because batched work on TypeScript 7 restarts for each answer that it lacks. */
  private readonly read = new Map<ts.SourceFile, ReturnType<typeof readComparisons>>();

  constructor(
    private readonly context: Context,
    private readonly keyedTypes: KeyedTypes,
    private readonly checksAll: boolean,
  ) {
    this.families = new Families(context, keyedTypes);
  }

  check(file: ts.SourceFile, literals: readonly Literal[]): Finding[] {
    const { ts, program } = this.context;
    const { comparisons, subclasses } = getOrCompute(this.read, file, () =>
      readComparisons(ts, file, this.checksAll),
    );
    // One type rules out nearly every comparison: that of the left side, or of the value that an array is
    // searched for.
    const types = program.typesAt(
      comparisons.map((each) =>
        each.kind === "search" || each.kind === "lookup" ? each.right[0] : each.left,
      ),
    );
    const findings = [
      ...program.map([...comparisons.keys()], (index) =>
        this.forbidComparison(comparisons[index], types[index]),
      ),
      ...program.map(literals, (literal) => this.forbidNativeLiteral(literal)),
      ...program.map(subclasses, (node) => this.forbidIgnoredOverrides(node)),
      ...program.map(this.checksAll ? subclasses : [], (node) => this.forbidNativeParent(node)),
    ];
    return findings.flat();
  }

  private forbidComparison(comparison: Comparison, type: Type): Finding[] {
    const { families, context } = this;
    const { kind, node, left } = comparison;
    if (kind === "native") return this.forbidNativeCollection(node, type, left);
    if (comparison.kind === "equals") return forbidNeverEqual(context, families, comparison, type);
    if (kind !== "sort" && families.classesIn(type).length === 0) return [];
    if (comparison.kind === "lookup") return forbidOtherFamily(context, families, comparison, type);
    if (kind === "equality" || kind === "order") {
      const [shared] = context.program
        .typesAt(comparison.right)
        .flatMap((other) => families.shared(type, other) ?? []);
      if (!shared || (kind === "order" && hasOwnPrimitive(shared))) return [];
      const problem = kind === "equality" ? problems.identityOperator : problems.orderByText;
      const isHidden = kind === "equality" && isFastPath(context.ts, node.parent);
      return [[node, { ...problem(comparison.text, families.nameOf(shared)), isHidden }]];
    }
    const { text } = node as ts.MemberName;
    const elements = this.elementsOf(kind === "sort" ? type : context.checker.getTypeAtLocation(left), text);
    const [found] = elements.flatMap((each) =>
      kind === "sort" ? this.classesWithin(each) : (families.shared(type, each) ?? []),
    );
    if (!found) return [];
    return [
      [
        node,
        kind === "sort"
          ? problems.orderByText(`${text}()`, this.families.nameOf(found))
          : problems.identitySearch(text, this.families.nameOf(found)),
      ],
    ];
  }

  /** Returns the element type of each union member whose `method` is the standard array's. */
  private elementsOf(list: Type, method: string): Type[] {
    const { context } = this;
    const { checker, program } = context;
    return unionMembers(context, checker.getApparentType(checker.getNonNullableType(list))).flatMap(
      (choice) => {
        const element = choice.getNumberIndexType();
        const symbol =
          element && this.classesWithin(element).length > 0 ? choice.getProperty(method) : undefined;
        const isStandard =
          symbol &&
          program.declarationsOf(symbol).every((each) => program.isDefaultLibrary(each.getSourceFile()));
        return isStandard ? [element!] : [];
      },
    );
  }

  private forbidNativeCollection(
    node: ts.Node,
    type: Type,
    made: ts.NewExpression | ts.CallExpression,
  ): Finding[] {
    const findings = this.forbidKeyedKeys(node, type);
    if (findings.length === 0 || made.typeArguments) return findings;
    // In `const seen: Set<object> = new Set(points)` the compiler infers `Point`, but identity is meant.
    const wanted = this.context.checker.getContextualType(made);
    const keys = wanted
      ? unionMembers(this.context, wanted).flatMap((each) => this.nativeIn(each)?.key ?? [])
      : [];
    return keys.some((key) => this.classesWithin(key).length === 0) ? [] : findings;
  }

  private forbidNativeLiteral(literal: Literal): Finding[] {
    if (loweredTo(literal) !== "Set" && loweredTo(literal) !== "Map") return [];
    return unionMembers(this.context, literal.contextualType!)
      .flatMap((each) => this.forbidKeyedKeys(literal.node.expression, each))
      .slice(0, 1);
  }

  private forbidKeyedKeys(node: ts.Node, type: Type): Finding[] {
    const native = this.nativeIn(type);
    const [found] = native ? this.classesWithin(native.key) : [];
    return found ? [[node, problems.nativeCollection(native!.name, this.families.nameOf(found))]] : [];
  }

  private nativeIn(given: Type): { name: string; key: Type } | undefined {
    const { checker, program } = this.context;
    const type = withoutReadonly(this.context, given);
    const symbol = type.getSymbol();
    const name = symbol?.name.replace("Readonly", "");
    if (name !== "Map" && name !== "Set") return undefined;
    // Only the standard library's class is sure to have type arguments, and TypeScript 7 crashes if it is
    // asked for those of a type that has none.
    const [declaration] = program.declarationsOf(symbol!);
    if (!declaration || !program.isDefaultLibrary(declaration.getSourceFile()) || !type.getProperty("size"))
      return undefined;
    const [key] = checker.getTypeArguments(type);
    return key && { name, key };
  }

  /**
   * The keyed classes that a value can be. Under `"all"`, also those that it can hold as an array or a tuple.
   */
  private classesWithin(type: Type, depth: number = 3): Type[] {
    const { context, families } = this;
    const own = families.classesIn(type);
    if (own.length > 0 || !this.checksAll || depth === 0) return own;
    return unionMembers(context, type).flatMap((each) => {
      const element =
        each.flags & context.ts.TypeFlags.Object && isStandardArray(each) && each.getNumberIndexType();
      return element ? this.classesWithin(element, depth - 1) : [];
    });
  }

  /** A subclass that overrides a look-up method may well compare by the key. */
  private forbidNativeParent(node: ts.ClassLikeDeclaration): Finding[] {
    const { ts } = this.context;
    const parent = extendsClauseOf(ts, node);
    const overrides = node.members.some(({ name }) =>
      ["has", "get", "set", "add"].includes(name?.getText() ?? ""),
    );
    if (!parent?.typeArguments || overrides) return [];
    const [base] = typeOfClass(this.context, node)?.getBaseTypes() ?? [];
    return base ? this.forbidKeyedKeys(parent, base) : [];
  }

  private forbidIgnoredOverrides(node: ts.ClassLikeDeclaration): Finding[] {
    const { context, families } = this;
    const { ts } = context;
    const overrides = [...node.members].filter((member) => {
      const { body, initializer } = member as ts.MethodDeclaration & ts.PropertyDeclaration;
      const isFunction = ts.isMethodDeclaration(member)
        ? body
        : initializer && (ts.isArrowFunction(initializer) || ts.isFunctionExpression(initializer));
      const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
      return isFunction && !isStatic && METHODS.some((name) => name === (member.name as ts.Identifier).text);
    });
    if (overrides.length === 0) return [];
    const type = typeOfClass(context, node);
    if (!type) return [];
    const [parent] = ancestors(context, type).flatMap((each) => families.classesIn(each));
    if (!parent || hasDecorator(context, type) || this.keyedTypes.hasOwnDefinedKey(type)) return [];
    return overrides
      .map(({ name }) => name as ts.Identifier)
      .filter(({ text }) => parent.getProperty(text))
      .map((name) => [name, problems.ignoredOverride(name.text, parent.getSymbol()!.name)]);
  }
}

function hasOwnPrimitive(type: Type): boolean {
  return type
    .getProperties()
    .some(({ escapedName }) => escapedName === "valueOf" || `${escapedName}`.startsWith("__@toPrimitive"));
}
