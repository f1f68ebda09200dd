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
  `known hash other outer walk arguments await break case catch class const continue debugger default
  delete do else enum eval export exports extends false finally for function if implements import in instanceof
  interface let module new null package private protected public require return static super switch this throw true
  try typeof undefined var void while with yield`.split(/\s+/);

/** The function that builds a literal from an array of its arguments. An array needs none. */
export function builderOf(target: Target, derive: string): string | undefined {
  return target === "Array" ? undefined : `${derive}.to${target}`;
}

/** The JavaScript of a class's generated members. `derive` is the file's name for the `DERIVE` module. */
export function writeMembers(keyed: KeyedClass, derive: string): string {
  const mine = keyed.fields.map((field) => `this${access(keyed, field)}`);
  const key = `[${derive}.key]() {
    return ${mine.length === 1 ? mine[0] : `[${mine.join(", ")}]`};
  }`;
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
    const parts = name.endsWith("Set") ? "items" : "entries";
    return `static ${name}(...${parts}) {
      return ${builderOf(HELPER_TARGETS[name], derive)}(${parts});
    }`;
  };
  return [
    key,
    ...writeFieldByField(keyed, derive),
    ...writeSearches(keyed, derive),
    ...keyed.methods.map((name) => methods[name]),
    ...keyed.helpers.map(helper),
  ].join("\n");
}

/** The `Searches` of runtime/keys/protocol.ts. */
function writeSearches(keyed: KeyedClass, derive: string): string[] {
  const fields = keyed.fields.map((field) => `key${access(keyed, field)}`);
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
function writeFieldByField(keyed: KeyedClass, derive: string): string[] {
  const names = localNames(keyed);
  const isLone = names.length === 1;
  const isCached = cachesHash(keyed);
  const read = (object: string, suffix: string): string[] =>
    keyed.fields.map((field, index) => `${names[index]}${suffix} = ${object}${access(keyed, field)}`);
  const enter = `walk = outer.${isLone ? `enterFor(${names[0]})` : "enter()"}`;
  const ask = (name: string, member: string, ...given: string[]): string =>
    `${name}?.[${derive}.${member}]?.(${[...given, "walk"].join(", ")})`;
  const recall = (call: string): string =>
    isCached ? `const known = ${derive}.${call};\nif (known !== undefined) return known;` : "";
  const pairwise = (
    member: string,
    shortCut: string,
    terms: string,
  ): string => `[${derive}.${member}](other, outer) {
    if (!${derive}.areKin(this[${derive}.key], other?.[${derive}.key])) return;
    ${shortCut}
    const ${[...read("this", ""), ...read("other", "2"), enter].join(", ")};
    return ${terms};
  }`;

  const hash = isLone
    ? [`const hash = ${ask(names[0], "hashed")} ?? walk.hash(${names[0]});`]
    : [
        `let hash = walk.seed(${names.length});`,
        ...names.map((name) => `hash = walk.fold(hash, ${ask(name, "hashed")} ?? ${name});`),
      ];
  const same = names.map(
    (a) => `(${a} === ${a}2 || (${ask(a, "same", `${a}2`)} ?? walk.equals(${a}, ${a}2)))`,
  );
  const ordered = names.map((a) => `(${ask(a, "ordered", `${a}2`)} ?? walk.compare(${a}, ${a}2))`);
  const isLevel = `outer.skips(this, other)${isCached ? ` || ${derive}.areKnownEqual(this, other)` : ""}`;
  return [
    ...(isCached ? [`[${derive}.cachesHash]() {}`] : []),
    `[${derive}.hashed](outer) {
      if (!this[${derive}.key][${derive}.composed]) return;
      ${recall("recallHash(this, outer)")}
      const ${[...read("this", ""), enter].join(", ")};
      ${hash.join("\n")}
      return ${isCached ? `${derive}.keepHash(this, outer, hash)` : "hash"};
    }`,
    pairwise("same", recall("sameByHash(this, other, outer)"), same.join(" && ")),
    pairwise("ordered", `if (${isLevel}) return 0;`, ordered.join(" || ")),
  ];
}

/** A variable for each field: its own name, where that is a plain word that means nothing else there. */
function localNames({ fields }: KeyedClass): string[] {
  // The other instance's has a 2 after it, as the module's name may.
  const taken = new Set(["derive", ...TAKEN]);
  return fields.map(({ path }, index) => {
    const word = path.at(-1)!.replace(/^#/, "");
    const name = /^[a-z][A-Za-z]*$/.test(word) && !taken.has(word) ? word : `field${index + 1}_`;
    taken.add(name);
    return name;
  });
}

/** Every link after the first may be missing, whatever its type says. */
function access({ wraps }: KeyedClass, { path, steps }: KeyField): string {
  return (wraps ? ["value", ...path] : path)
    .map((name, index) => {
      const isName = /^[A-Za-z_$][\w$]*$/.test(name) || (index === 0 && steps[0]?.access === "#private");
      if (index === 0) return isName ? `.${name}` : `[${quote(name)}]`;
      return isName ? `?.${name}` : `?.[${quote(name)}]`;
    })
    .join("");
}
