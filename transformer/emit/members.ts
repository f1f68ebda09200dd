import {
  cachesHash,
  type Helper,
  HELPER_TARGETS,
  type KeyedClass,
  type KeyField,
  type Method,
  type Target,
} from "../core/model.js";
import { isIdentifier, quote } from "./text.js";

/** The module that emitted code imports. */
export const DERIVE = "keyed-by/derive";

/** A field's variable cannot have the name of the members' own variables, or a reserved word. */
const RESERVED_NAMES =
  `known hash order other outer walk arguments await break case catch class const continue debugger default
  delete do else enum eval export exports extends false finally for function if implements import in instanceof
  interface let module new null package private protected public require return static super switch this throw true
  try typeof undefined var void while with yield`.split(/\s+/);

/** One field of a key: the name of its variable, and the text that reads it from an instance. */
interface FieldVariable {
  readonly name: string;
  readonly access: string;
}

/** What differs between the two members that take another instance. */
interface Pairwise {
  readonly member: string;
  /**
   * The start of the expression for two variants whose names differ. A call of the root's member completes
   * it.
   */
  readonly byName: string;
  /** The result for a variant that has no fields. */
  readonly tie: string;
  /** The statements that may return before any field is read. */
  readonly shortCuts: readonly string[];
  /** The expression that compares one field, and the statements that return it unless the field ties. */
  readonly term: (name: string) => string;
  readonly unlessTied: (term: string, at: number) => string[];
}

/** The function that builds a literal from an array of its arguments. An array needs none. */
export function builderOf(target: Target, derive: string): string | undefined {
  return target === "Array" ? undefined : `${derive}.to${target}`;
}

/**
 * Writes the JavaScript of a class's generated members. `derive` is the file's name for the `DERIVE` module.
 */
export function writeMembers(keyed: KeyedClass, derive: string): string {
  const { role } = keyed;
  const mine = keyed.fields.map((field) => `this${access(field)}`);
  if (role === "branch") return "";
  if (role === "variant") {
    const variant = `[${derive}.variant]() {
    return [${[quote(keyed.node.name!.text), ...mine].join(", ")}];
  }`;
    return [variant, ...writeFieldByField(keyed, variablesOf(keyed), derive)].join("\n");
  }
  const bare =
    role === "root" ? `${derive}.keyOfVariant(this)` : mine.length === 1 ? mine[0] : `[${mine.join(", ")}]`;
  const key = `[${derive}.key]() {
    return ${bare};
  }`;
  // A root treats the bare key as its one field. Its members are used whenever a variant's do not apply.
  const parts = role === "root" ? [{ name: "bare", access: `[${derive}.key]()` }] : variablesOf(keyed);
  const methods: Record<Method, string> = {
    equals: `equals(other) {
      return this[${derive}.same]?.(other, ${derive}.equating) ?? ${derive}.equals(${derive}.keyed(this), other);
    }`,
    hash: `hash() {
      return ${derive}.hash(${derive}.keyed(this));
    }`,
    compare: `compare(other) {
      return this[${derive}.ordered]?.(other, ${derive}.ordering) ?? ${derive}.compare(${derive}.keyed(this), other);
    }`,
  };
  const helper = (name: Helper): string => {
    if (keyed.unusedHelpers.includes(name))
      return `static ${name}() {
      ${derive}.leftOut(${quote(name)});
    }`;
    const given = name.endsWith("Set") ? "items" : "entries";
    return `static ${name}(...${given}) {
      return ${builderOf(HELPER_TARGETS[name], derive)}(${given});
    }`;
  };
  return [
    key,
    ...(role === "root" ? [`[${derive}.root]() {}`] : []),
    ...writeFieldByField(keyed, parts, derive),
    ...writeSearches(parts, derive),
    ...keyed.methods.map((name) => methods[name]),
    ...keyed.helpers.map(helper),
  ].join("\n");
}

/** Writes the `Searches` of runtime/keys/protocol.ts. */
function writeSearches(parts: readonly FieldVariable[], derive: string): string[] {
  const fields = parts.map(({ access }) => `key${access}`);
  const mark =
    fields.length === 1
      ? `markLone(${fields[0]})`
      : `markFields(${fields.length}, ${fields[0]}, ${fields[1]})`;
  return [
    `[${derive}.find](table, key) {
      if (!${derive}.areKin(this[${derive}.key], key?.[${derive}.key])) return;
      const at = table.first(key[${derive}.hashed](table.hashing));
      if (at < 0 || key[${derive}.same](table.key(at), table.equating)) return at;
    }`,
    `[${derive}.mark](tree, key) {
      if (key?.[${derive}.key] === this[${derive}.key]) return tree.${mark};
    }`,
  ];
}

/**
 * Writes the three `Members` of runtime/keys/protocol.ts. Each field has its own call site for its value's
 * member. V8 learns there what the field holds, and inlines that class's member, so no type is needed.
 *
 * A variant's name comes before its `parts`, as a constant field. Where its members do not apply, they call
 * the root's.
 */
function writeFieldByField(keyed: KeyedClass, parts: readonly FieldVariable[], derive: string): string[] {
  const [first] = parts;
  const isCached = cachesHash(keyed);
  const isVariant = keyed.role === "variant";
  const isSingle = parts.length === 1 && !isVariant;
  const variant = `this[${derive}.variant]`;
  const variants = `${variant}, other[${derive}.variant]`;
  const inherited = (member: string, given: string): string => `super[${derive}.${member}]?.(${given})`;
  const seed = isVariant
    ? `${derive}.hashName(walk, ${parts.length + 1}, ${variant})`
    : `walk.seed(${parts.length})`;
  const enter = `walk = outer.${isSingle ? `enterFor(${first.name})` : "enter()"}`;
  const ask = (name: string, member: string, ...given: string[]): string =>
    `${name}?.[${derive}.${member}]?.(${[...given, "walk"].join(", ")})`;
  const recall = (call: string, result: string = "known"): string[] =>
    isCached ? [`const known = ${derive}.${call};`, `if (known !== undefined) return ${result};`] : [];
  const withFamily = (hash: string): string => `${derive}.withFamily(outer, this[${derive}.key], ${hash})`;
  const method = (head: string, lines: readonly string[]): string => `${head} {\n${lines.join("\n")}\n}`;

  const hashed = method(`[${derive}.hashed](outer)`, [
    `if (!this[${derive}.key][${derive}.composed]) return;`,
    ...(isVariant ? [`if (!${variant}[${derive}.composed]) return ${inherited("hashed", "outer")};`] : []),
    ...recall("recallHash(this, outer)", withFamily("known")),
    `const ${[...parts.map(({ name, access }) => `${name} = this${access}`), enter].join(", ")};`,
    ...(isSingle
      ? [`const hash = ${ask(first.name, "hashed")} ?? walk.hash(${first.name});`]
      : [
          `${parts.length > 0 ? "let" : "const"} hash = ${seed};`,
          ...parts.map(({ name }) => `hash = walk.fold(hash, ${ask(name, "hashed")} ?? ${name});`),
        ]),
    `return ${withFamily(isCached ? `${derive}.keepHash(this, outer, hash)` : "hash")};`,
  ]);

  /** A field is read only if those before it tie, since a getter may be costly, or valid only then. */
  const pairwise = ({ member, byName, tie, shortCuts, term, unlessTied }: Pairwise): string =>
    method(`[${derive}.${member}](other, outer)`, [
      `if (!${derive}.areKin(this[${derive}.key], other?.[${derive}.key])) return;`,
      ...(isVariant
        ? [`if (!${derive}.areKin(${variants})) return ${byName} ${inherited(member, "other, outer")};`]
        : []),
      ...(parts.length > 0 ? shortCuts : [`return ${tie};`]),
      ...parts.flatMap(({ name, access }, at) => [
        `const ${name} = this${access}, ${name}2 = other${access}${at === 0 ? `, ${enter}` : ""};`,
        ...(at === parts.length - 1 ? [`return ${term(name)};`] : unlessTied(term(name), at)),
      ]),
    ]);
  const same = pairwise({
    member: "same",
    byName: `${derive}.namesDiffer(${variants}) ? false :`,
    tie: "true",
    shortCuts: recall("sameByHash(this, other, outer)"),
    term: (a) => `${a} === ${a}2 || (${ask(a, "same", `${a}2`)} ?? walk.equals(${a}, ${a}2))`,
    unlessTied: (term) => [`if (!(${term})) return false;`],
  });
  const ordered = pairwise({
    member: "ordered",
    byName: `${derive}.orderByName(${variants}) ??`,
    tie: "0",
    shortCuts: ["if (outer.skips(this, other)) return 0;", ...recall("orderByHash(this, other, outer)")],
    term: (a) => `${ask(a, "ordered", `${a}2`)} ?? walk.compare(${a}, ${a}2)`,
    unlessTied: (term, at) => [`${at === 0 ? "let " : ""}order = ${term};`, "if (order !== 0) return order;"],
  });
  return [
    ...(isCached ? [`[${derive}.cachesHash]() {}`] : []),
    ...(isVariant ? [] : [`[${derive}.hashesFamily]() {}`]),
    hashed,
    same,
    ordered,
  ];
}

/**
 * Each field's variable is named after the field, if that name is a plain word with no other meaning in the
 * members.
 */
function variablesOf({ fields }: KeyedClass): FieldVariable[] {
  // The other instance's variable ends in 2, as the name of the `DERIVE` module may, so "derive" is reserved
  // too.
  const taken = new Set(["derive", ...RESERVED_NAMES]);
  return fields.map((field, index) => {
    const word = field.path.at(-1)!.replace(/^#/, "");
    const name = /^[a-z][A-Za-z]*$/.test(word) && !taken.has(word) ? word : `field${index + 1}_`;
    taken.add(name);
    return { name, access: access(field) };
  });
}

/** Writes the access to a field. Every segment after the first uses `?.`, whatever its type says. */
function access({ path, segments, isWrapped }: KeyField): string {
  return (isWrapped ? ["value", ...path] : path)
    .map((name, index) => {
      const isName = isIdentifier(name) || (index === 0 && segments[0]?.access === "#private");
      if (index === 0) return isName ? `.${name}` : `[${quote(name)}]`;
      return isName ? `?.${name}` : `?.[${quote(name)}]`;
    })
    .join("");
}
