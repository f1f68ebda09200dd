import {
  cachesHash,
  type Helper,
  HELPER_TARGETS,
  type KeyedClass,
  type KeyField,
  type Method,
  type Target,
} from "../model.js";
import { quote } from "./text.js";

/** The module that emitted code imports. */
export const DERIVE = "keyed-by/derive";

/** The members' own variables, and the words that cannot be one. */
const TAKEN =
  `known hash order other outer walk arguments await break case catch class const continue debugger default
  delete do else enum eval export exports extends false finally for function if implements import in instanceof
  interface let module new null package private protected public require return static super switch this throw true
  try typeof undefined var void while with yield`.split(/\s+/);

/** One part of a key: the name of its variable, and what follows an instance to read it. */
interface Part {
  readonly name: string;
  readonly access: string;
}

/** The function that builds a literal from an array of its arguments. An array needs none. */
export function builderOf(target: Target, derive: string): string | undefined {
  return target === "Array" ? undefined : `${derive}.to${target}`;
}

/** The JavaScript of a class's generated members. `derive` is the file's name for the `DERIVE` module. */
export function writeMembers(keyed: KeyedClass, derive: string): string {
  const { role } = keyed;
  const mine = keyed.fields.map((field) => `this${access(field)}`);
  if (role === "branch") return "";
  if (role === "variant")
    return `[${derive}.variant]() {
    return [${[quote(keyed.node.name!.text), ...mine].join(", ")}];
  }`;
  const bare =
    role === "root" ? `${derive}.keyOfVariant(this)` : mine.length === 1 ? mine[0] : `[${mine.join(", ")}]`;
  const key = `[${derive}.key]() {
    return ${bare};
  }`;
  // To a root, the bare key is the one field. Its members would be no quicker than the runtime, but `cacheHash` lives in them.
  const parts = role === "root" ? [{ name: "bare", access: `[${derive}.key]()` }] : partsOf(keyed);
  const hasMembers = role !== "root" || cachesHash(keyed);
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
    ...(hasMembers
      ? [...writeFieldByField(parts, cachesHash(keyed), derive), ...writeSearches(parts, derive)]
      : []),
    ...keyed.methods.map((name) => methods[name]),
    ...keyed.helpers.map(helper),
  ].join("\n");
}

/** The `Searches` of runtime/keys/protocol.ts. */
function writeSearches(parts: readonly Part[], derive: string): string[] {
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
 * The three members that runtime/keys/protocol.ts describes. Each field has a place of its own where it asks its value
 * first. V8 learns there what the field holds, and inlines that class's member, so no type is needed.
 */
function writeFieldByField(parts: readonly Part[], isCached: boolean, derive: string): string[] {
  const [first] = parts;
  const isLone = parts.length === 1;
  const enter = `walk = outer.${isLone ? `enterFor(${first.name})` : "enter()"}`;
  const ask = (name: string, member: string, ...given: string[]): string =>
    `${name}?.[${derive}.${member}]?.(${[...given, "walk"].join(", ")})`;
  const recall = (call: string, result: string = "known"): string[] =>
    isCached ? [`const known = ${derive}.${call};`, `if (known !== undefined) return ${result};`] : [];
  const withFamily = (hash: string): string => `${derive}.withFamily(outer, this[${derive}.key], ${hash})`;
  const method = (head: string, lines: readonly string[]): string => `${head} {\n${lines.join("\n")}\n}`;

  const hashed = method(`[${derive}.hashed](outer)`, [
    `if (!this[${derive}.key][${derive}.composed]) return;`,
    ...recall("recallHash(this, outer)", withFamily("known")),
    `const ${[...parts.map(({ name, access }) => `${name} = this${access}`), enter].join(", ")};`,
    ...(isLone
      ? [`const hash = ${ask(first.name, "hashed")} ?? walk.hash(${first.name});`]
      : [
          `let hash = walk.seed(${parts.length});`,
          ...parts.map(({ name }) => `hash = walk.fold(hash, ${ask(name, "hashed")} ?? ${name});`),
        ]),
    `return ${withFamily(isCached ? `${derive}.keepHash(this, outer, hash)` : "hash")};`,
  ]);

  /** A field is read only if those before it tie, since a getter may be costly, or valid only then. */
  const pairwise = (
    member: string,
    shortCuts: string[],
    term: (name: string) => string,
    unlessTied: (term: string, at: number) => string[],
  ): string =>
    method(`[${derive}.${member}](other, outer)`, [
      `if (!${derive}.areKin(this[${derive}.key], other?.[${derive}.key])) return;`,
      ...shortCuts,
      ...parts.flatMap(({ name, access }, at) => [
        `const ${name} = this${access}, ${name}2 = other${access}${at === 0 ? `, ${enter}` : ""};`,
        ...(at === parts.length - 1 ? [`return ${term(name)};`] : unlessTied(term(name), at)),
      ]),
    ]);
  const same = pairwise(
    "same",
    recall("sameByHash(this, other, outer)"),
    (a) => `${a} === ${a}2 || (${ask(a, "same", `${a}2`)} ?? walk.equals(${a}, ${a}2))`,
    (term) => [`if (!(${term})) return false;`],
  );
  const ordered = pairwise(
    "ordered",
    ["if (outer.skips(this, other)) return 0;", ...recall("orderByHash(this, other, outer)")],
    (a) => `${ask(a, "ordered", `${a}2`)} ?? walk.compare(${a}, ${a}2)`,
    (term, at) => [`${at === 0 ? "let " : ""}order = ${term};`, "if (order !== 0) return order;"],
  );
  return [
    ...(isCached ? [`[${derive}.cachesHash]() {}`] : []),
    `[${derive}.hashesFamily]() {}`,
    hashed,
    same,
    ordered,
  ];
}

/** Each field's variable has its own name, where that is a plain word that means nothing else there. */
function partsOf({ fields }: KeyedClass): Part[] {
  // The other instance's has a 2 after it, as the module's name may.
  const taken = new Set(["derive", ...TAKEN]);
  return fields.map((field, index) => {
    const word = field.path.at(-1)!.replace(/^#/, "");
    const name = /^[a-z][A-Za-z]*$/.test(word) && !taken.has(word) ? word : `field${index + 1}_`;
    taken.add(name);
    return { name, access: access(field) };
  });
}

/** Every link after the first may be missing, whatever its type says. */
function access({ path, steps, isWrapped }: KeyField): string {
  return (isWrapped ? ["value", ...path] : path)
    .map((name, index) => {
      const isName = /^[A-Za-z_$][\w$]*$/.test(name) || (index === 0 && steps[0]?.access === "#private");
      if (index === 0) return isName ? `.${name}` : `[${quote(name)}]`;
      return isName ? `?.${name}` : `?.[${quote(name)}]`;
    })
    .join("");
}
