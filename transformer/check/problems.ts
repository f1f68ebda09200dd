import type ts from "typescript";

/** An error's code and message, without its location. */
export interface Problem {
  readonly code: number;
  readonly message: string;
  /** Whether an option turned this check on. `@ts-ignore` silences only such errors. */
  readonly isOptional?: boolean;
  /**
   * A hidden error is not shown. An earlier release did show it, so a `@ts-expect-error` on it must not count
   * as unused.
   */
  readonly isHidden?: boolean;
}

export type Finding = readonly [ts.Node, Problem];

export type Report = (node: ts.Node, problem: Problem) => void;

function problem(code: number, cause: string, remedy: string): Problem {
  return { code, message: `${cause} ${remedy}` };
}

const quote = (text: string): string => JSON.stringify(text);
const keyAt = (path: string): string => (path ? `In a key here, ${quote(`key${path}`)}` : "A key here");
const suggest = (name: string | undefined, otherwise: string): string =>
  name === undefined ? otherwise : `Did you mean ${quote(name)}?`;

const NAME_THE_FIELDS = 'Name the fields of the key, as in @keyedBy("id").';
const nameOrExcept = (name: string): string =>
  `Name the fields of the key, or write @keyedBy({ except: [${quote(name)}] }).`;

/**
 * Every error, with its cause and its remedy. To find the rule that raises one, search check/ for its name. A
 * code never changes its meaning, and docs/errors.md lists them all.
 */
export const problems = {
  noField: () =>
    problem(
      77001,
      "@keyedBy has no field to make a key of.",
      'Write @keyedBy() on a class that has fields, or name the key, as in @keyedBy("id").',
    ),
  notALiteral: () =>
    problem(77002, "A key field's name must be a string literal.", 'Write it out, as in @keyedBy("id").'),
  namedTwice: (field: string) => problem(77003, `${quote(field)} is already part of the key.`, "Remove it."),
  decoratedTwice: () =>
    problem(77004, "This class already has @keyedBy.", 'Name all fields in one, as in @keyedBy("x", "y").'),
  notAClass: () =>
    problem(77005, "@keyedBy goes on a class that has a body.", "Move it there, and name the field in it."),
  unknownField: (name: string, type: string, nearest: string | undefined) =>
    problem(77006, `'${type}' has no field ${quote(name)}.`, suggest(nearest, "Name a field or a getter.")),
  staticField: (name: string) =>
    problem(77007, `${quote(name)} is static, so all instances would be equal.`, "Name an instance field."),
  methodField: (name: string) =>
    problem(77008, `${quote(name)} is a method.`, "Name a field, or make it a getter."),
  foreignField: (name: string, access: string) =>
    problem(
      77009,
      `${quote(name)} is ${access} in another class.`,
      "Give that class a getter, and name that.",
    ),
  byIdentity: (path: string, type: string) =>
    problem(
      77010,
      `${quote(path)} can hold '${type}', which is compared by reference.`,
      'Give that class @keyedBy or defineKey, name a path into it such as "owner.id", or use a getter that returns a value.',
    ),
  noHash: (path: string, type: string) =>
    problem(
      77011,
      `${quote(path)} can hold '${type}', which has equals() but no hash.`,
      'Call defineKey for it, give it hash() or hashCode(), name a path into it such as "owner.id", or use a getter that returns a value.',
    ),
  handWritten: (name: string) =>
    problem(
      77012,
      `@keyedBy writes ${name}(), and collections would ignore this one.`,
      "Remove or rename it. To normalise a key, name a getter in @keyedBy.",
    ),
  incompatibleOverride: (name: string, base: string) =>
    problem(
      77013,
      `@keyedBy writes ${name}(), whose type does not match the ${name}() of '${base}'.`,
      "Rename that method, or put @keyedBy on a KeyWrapper of this class.",
    ),
  wrongKeyedArguments: (expected: string | undefined, base: string) =>
    problem(
      77014,
      "This does not name the fields of the class's key.",
      `Write ${expected ? `${base}<${expected}>` : `${base} with no arguments`}.`,
    ),
  notReadonly: (name: string, option: string) =>
    problem(
      77015,
      `${quote(name)} is part of a key and can be assigned to, which ${quote(option)} forbids.`,
      "Make it readonly, or a getter with no setter.",
    ),
  noDecorator: (base: string) =>
    problem(
      77016,
      `${base} gives only ${base === "Data" ? "the types of a key" : "types"}, and this class has no @keyedBy.`,
      `Add it. Only an abstract class that names its fields, as in ${base}<"id">, can leave it to its subclasses.`,
    ),
  absentHelper: (name: string) =>
    problem(
      77017,
      `The keyed-by option "helpers" leaves ${name}() out of this class.`,
      `Add ${quote(name)} to that list, or import ${name} from "keyed-by" and call that.`,
    ),
  unknownClassOption: (name: string) =>
    problem(77018, `@keyedBy has no option ${quote(name)}.`, 'Its options are "cacheHash" and "except".'),
  optionNotALiteral: () =>
    problem(
      77019,
      "An option of @keyedBy must be written out.",
      'Write { cacheHash: true } or { except: ["label"] }, or leave it out.',
    ),
  noTarget: () =>
    problem(
      77020,
      "No type here says what collection!() should build.",
      "Add a type annotation, or call hashSet, btreeSet, hashMap or btreeMap.",
    ),
  ambiguousTarget: (targets: readonly string[]) =>
    problem(
      77021,
      `collection!() could build ${targets.join(" or ")} here.`,
      "Choose one with a type argument, as in collection!<HashSet<number>>().",
    ),
  unbuildableTarget: (type: string) =>
    problem(
      77022,
      `collection!() cannot build '${type}'.`,
      "Ask for a HashSet, BTreeSet, HashMap, BTreeMap, Set, Map or array, or call a constructor.",
    ),
  literalAsValue: () =>
    problem(
      77023,
      "collection is replaced where it is called, so it cannot be used as a value.",
      "Call it here, or pass hashSet, btreeSet, hashMap or btreeMap.",
    ),
  duplicateKey: (key: string) =>
    problem(77024, `This literal already has the key ${key}.`, "Remove one of them."),
  keyByIdentity: (path: string, type: string) =>
    problem(
      77025,
      `${keyAt(path)} can be '${type}', which is compared by reference.`,
      "Give that class @keyedBy or defineKey, pass the key option, or use a native Map or Set.",
    ),
  keyWithNoHash: (path: string, type: string) =>
    problem(
      77026,
      `${keyAt(path)} can be '${type}', which has equals() but no hash.`,
      "Call defineKey for it, or give it hash() or hashCode().",
    ),
  keyWithNoOrder: (path: string, type: string) =>
    problem(
      77027,
      `${keyAt(path)} can be '${type}', which has no order.`,
      "Call defineKey for it, give it compare(), or pass the compare option.",
    ),
  unknownOption: (name: string, nearest: string | undefined) =>
    problem(
      77030,
      `keyed-by has no option ${quote(name)}.`,
      suggest(nearest, 'Its options are "helpers", "readonlyKeys", "strictEquality" and "strictKeys".'),
    ),
  notABoolean: (name: string) =>
    problem(
      77031,
      `The keyed-by option ${quote(name)} is not a boolean.`,
      `Write ${`${name}`.startsWith("strict") ? 'true, false or "all"' : "true or false"}.`,
    ),
  runtimeMissing: () =>
    problem(
      77032,
      'The code written for this class imports "keyed-by", which cannot be found from this file.',
      "Add keyed-by to this package's dependencies.",
    ),
  notHelpers: (given: string) =>
    problem(
      77033,
      `The keyed-by option "helpers" cannot take ${given}.`,
      'Give it "used", or a list of any of "hashSet", "btreeSet", "hashMap" and "btreeMap".',
    ),
  identityOperator: (operator: string, type: string) =>
    problem(
      77040,
      `${operator} compares by reference, so two equal '${type}' values count as different.`,
      `Write ${operator.includes("!") ? "!a.equals(b) or !equals(a, b)" : "a.equals(b) or equals(a, b)"}. If you mean the same object, write Object.is(a, b).`,
    ),
  orderByText: (operator: string, type: string) =>
    problem(
      77041,
      `${operator} turns '${type}' values into text, and ignores their keys.`,
      `Write ${operator.includes("()") ? operator.replace("()", "(compare)") : `compare(a, b) ${operator} 0`}, with compare from "keyed-by".`,
    ),
  identitySearch: (method: string, type: string) =>
    problem(
      77042,
      `${method}() compares by reference, so it misses an equal '${type}'.`,
      `Write ${{ includes: "some", indexOf: "findIndex" }[method] ?? "findLastIndex"}((each) => equals(each, value)), or keep them in a HashSet.`,
    ),
  nativeCollection: (name: string, type: string) =>
    problem(
      77043,
      `A native ${name} compares by reference, so two equal '${type}' values are two keys.`,
      `Use Hash${name} from "keyed-by". To compare by reference, write ${name === "Set" ? "Set<object>" : "Map<object, …>"}.`,
    ),
  ignoredOverride: (name: string, type: string) =>
    problem(
      77044,
      `Collections use the key of '${type}', and would never call this ${name}().`,
      "Remove it. To compare this class in another way, give it @keyedBy with the fields that count.",
    ),
  neverEqual: (type: string, other: string, isKeyed: boolean) =>
    problem(
      77045,
      `'${type}' can never equal '${other}', so this is always false.`,
      isKeyed
        ? "Compare two values of the same keyed class, or their bare keys with equals(keyOf(a), keyOf(b))."
        : "To compare an instance with a bare key, write equals(keyOf(instance), key).",
    ),
  otherFamily: (type: string, wanted: string) =>
    problem(
      77046,
      `This collection's keys are '${wanted}', and '${type}' can never equal one.`,
      `Pass an instance of '${wanted}'.`,
    ),
  exceptBesideNames: () =>
    problem(
      77050,
      '"except" leaves fields out of a key of all fields, but this key names its fields.',
      'Remove either the names or "except".',
    ),
  unknownException: (name: string, type: string, nearest: string | undefined) =>
    problem(
      77051,
      `'${type}' has no field ${quote(name)} to leave out.`,
      suggest(nearest, 'Remove it from "except".'),
    ),
  symbolField: (name: string) =>
    problem(
      77052,
      `The field ${name} is named by a symbol, so it cannot be part of a key.`,
      "Give it a plain name.",
    ),
  namelessVariant: (root: string) =>
    problem(
      77053,
      `A variant of '${root}' is identified by its name, and this class has none.`,
      "Write a name after the word class.",
    ),
  variantTwice: (name: string, root: string, path: string) =>
    problem(
      77054,
      `'${root}' has another variant named '${name}', in ${path}, so their instances could be equal.`,
      "Rename one of them.",
    ),
  noVariant: (root: string) =>
    problem(
      77055,
      `This class extends '${root}', which has @keyedBy(), but it has no key of its own.`,
      "Add @keyedBy(), or make it abstract.",
    ),
  cacheHashUnderRoot: (root: string) =>
    problem(
      77056,
      '"cacheHash" applies to a whole hierarchy, and not to one class in it.',
      `Move it to '${root}'.`,
    ),
  unresolvedAncestor: (name: string, specifier: string) =>
    problem(
      77057,
      `'${name}' extends something from ${quote(specifier)}, whose types cannot be found, so the key would lack its fields.`,
      'Install or build that module, add it to "paths" if it is an alias, or name the fields of the key.',
    ),
  untypedAncestor: (name: string) =>
    problem(
      77058,
      `'${name}' is in a JavaScript file, whose fields a build with this tsconfig.json would leave out of the key.`,
      'Turn on "allowJs", give that file a .d.ts, or name the fields of the key.',
    ),
  unlistableAncestor: (type: string) =>
    problem(
      77060,
      `This class extends '${type}', whose fields cannot be listed, so the key would lack them.`,
      NAME_THE_FIELDS,
    ),
  ancestorWithContents: (name: string) =>
    problem(
      77061,
      `This class extends '${name}', whose contents are no fields, so the key would lack them.`,
      `Hold the ${name} in a field, or name the fields of the key.`,
    ),
  declareField: (name: string) =>
    problem(
      77062,
      `${quote(name)} is a declare field, which a key of all fields leaves out.`,
      nameOrExcept(name),
    ),
  exceptedByParent: (name: string, parent: string) =>
    problem(
      77063,
      `'${parent}' leaves ${quote(name)} out of its key, but this key has it.`,
      nameOrExcept(name),
    ),
  lazyField: (name: string) =>
    problem(
      77064,
      `${quote(name)} is private and is assigned after the constructor, so the key can change unseen.`,
      nameOrExcept(name),
    ),
  unkeyedField: (name: string, parent: string) =>
    problem(
      77065,
      `This class adds the field ${quote(name)}, but it has the key of '${parent}', which ignores that.`,
      "Add @keyedBy().",
    ),
  twoFamilies: (first: string, second: string) =>
    problem(
      77066,
      `A key here can be '${first}' or '${second}', which have no order between them.`,
      "Give them an abstract parent that has @keyedBy(), or pass the compare option.",
    ),
  unknownVariant: (name: string, root: string, nearest: string | undefined) =>
    problem(
      77067,
      `'${root}' has no variant named ${quote(name)}.`,
      suggest(nearest, "Write the name of a variant's class."),
    ),
  wrongFieldCount: (name: string, fields: readonly string[] = []) =>
    problem(
      77068,
      `This has the wrong number of fields for '${name}'.`,
      `Its bare key is [${[quote(name), ...fields].join(", ")}].`,
    ),
  lostParameter: (name: string) =>
    problem(
      77070,
      `with() has to pass ${quote(name)} to the constructor again, and this class cannot read it back.`,
      "Make it a parameter property, or give the class a field or getter of its name, which may begin with # or _.",
    ),
  hiddenConstructor: () =>
    problem(
      77071,
      "This class's constructor is not public, and with() would let anyone call it.",
      "Give the class a public constructor that makes the checks, or extend Keyed in place of Data.",
    ),
  resetField: (name: string) =>
    problem(
      77072,
      `${quote(name)} can be assigned to and is no parameter of the constructor, so with() would reset it.`,
      "Make it a parameter, readonly or private.",
    ),
  dataOnInterface: () =>
    problem(
      77073,
      "Data has methods, which an interface cannot give to a class.",
      "Let the class itself extend Data, or write Keyed here.",
    ),
} satisfies Record<string, (...parts: never[]) => Problem>;

/** Adds `except` as a remedy, for a field that is in the key only because the decorator names none. */
export function offeringExcept(found: Problem, name: string): Problem {
  return {
    ...found,
    message: `${found.message} Or leave it out of the key: @keyedBy({ except: [${quote(name)}] }).`,
  };
}

const ERROR = 1 as ts.DiagnosticCategory.Error;

/** `file` is passed separately from `node` because the nodes of a tsconfig.json have no parents. */
export function diagnose({ code, message }: Problem, file?: ts.SourceFile, node?: ts.Node): ts.Diagnostic {
  const start = node?.getStart(file);
  const length = node?.getWidth(file);
  return {
    file: node && file,
    start,
    length,
    code,
    category: ERROR,
    source: "keyed-by",
    messageText: message,
  };
}
