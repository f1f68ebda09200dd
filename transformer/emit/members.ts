import {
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

/** The searches' own variables, and the words that cannot be one. */
const TAKEN =
  `store key mayBeBare hash place other arguments await break case catch class const continue debugger default
  delete do else enum eval export exports extends false finally for function if implements import in instanceof
  interface let module new null package private protected public require return static super switch this throw true
  try typeof undefined var void while with yield`.split(/\s+/);

/** The function that builds a literal from an array of its arguments. An array needs none. */
export function builderOf(target: Target, derive: string): string | undefined {
  return target === "Array" ? undefined : `${derive}.to${target}`;
}

/** The JavaScript of a class's generated members. `derive` is the file's name for the `DERIVE` module. */
export function writeMembers(keyed: KeyedClass, derive: string): string {
  const read = (object: string): string[] => keyed.fields.map((field) => object + access(keyed, field));
  const [mine, theirs] = [read("this"), read("other")];
  const bareKey = mine.length === 1 ? mine[0] : `[${mine.join(", ")}]`;
  const pairwise = (call: string): string[] =>
    mine.map((field, i) => `${derive}.${call}(${field}, ${theirs[i]})`);
  // True of one family too, if its methods have been bound to each instance. The runtime then sees through that.
  const isStranger = `other?.[${derive}.key] !== (this[${derive}.key] ?? ${derive}.lostKey())`;

  const methods: Record<Method, string> = {
    equals: `equals(other) {
      if (${isStranger}) return ${derive}.equals(this, other);
      return ${pairwise("equals").join(" && ")};
    }`,
    hash: `hash() {
      return this[${derive}.key] ? ${derive}.hash(${bareKey}) : ${derive}.lostKey();
    }`,
    compare: `compare(other) {
      if (${isStranger}) return ${derive}.compare(this, other);
      return ${pairwise("compare").join(" || ")};
    }`,
  };
  const helper = (name: Helper): string => {
    const parts = name.endsWith("Set") ? "items" : "entries";
    return `static ${name}(...${parts}) {
      return ${builderOf(HELPER_TARGETS[name], derive)}(${parts});
    }`;
  };
  const key = `[${derive}.key]() {
    return ${bareKey};
  }`;
  return [
    key,
    ...writeSearches(keyed, derive),
    ...keyed.methods.map((name) => methods[name]),
    ...keyed.helpers.map(helper),
  ].join("\n");
}

/**
 * The searches that a hash table and a tree run for the class, as runtime/keys/protocol.ts describes them. With a copy
 * in each class, V8 sees one shape in each, and learns the types of its fields apart from any other's.
 */
function writeSearches(keyed: KeyedClass, derive: string): string[] {
  const names = localNames(keyed, derive);
  const each = (write: (name: string, read: string, index: number) => string, glue: string): string =>
    keyed.fields.map((field, index) => write(names[index], access(keyed, field), index)).join(glue);
  const { length } = names;
  const [lone] = length === 1 ? names : [];
  const isBare = lone
    ? `key?.[${derive}.key] === undefined`
    : `${derive}.isTuple(key) && key.length === ${length}`;
  const readKey = `let ${names.join(", ")};
    if (key?.[${derive}.key] === this[${derive}.key]) {
      ${each((name, read) => `${name} = key${read};`, "\n")}
    } else if (mayBeBare && ${isBare}) {
      ${each((name, _, index) => `${name} = ${lone ? "key" : `key[${index}]`};`, "\n")}
    } else {
      return undefined;
    }`;
  const hash = lone
    ? `const hash = store.hash(${lone});`
    : `let hash = store.seed(${length});\n${each((name) => `hash = store.fold(hash, ${name});`, "\n")}`;
  const isEqual = each(
    (name, read) =>
      `if (other${read} !== ${name} && !${derive}.equals(other${read}, ${name})) return undefined;`,
    "\n",
  );
  const byFields = lone ? `findKey(${lone})` : `findFields(${length}, ${names[0]}, ${names[1]})`;
  const order = each(
    (name, read, index) =>
      `store.${lone ? "compareKeys(" : `compareFields(${index}, `}other${read}, ${name})`,
    " || ",
  );
  return [
    `[${derive}.findHashed](store, key, mayBeBare) {
      ${readKey}
      ${hash}
      const place = store.first(hash);
      if (place < 0) return place;
      const other = store.key(place);
      ${isEqual}
      return place;
    }`,
    `[${derive}.findSorted](store, key, mayBeBare) {
      ${readKey}
      return store.${byFields} ?? store.findBy(other => ${order});
    }`,
  ];
}

/** A variable for each field: its own name, where that is a plain word that means nothing else there. */
function localNames({ fields }: KeyedClass, derive: string): string[] {
  const taken = new Set([derive, ...TAKEN]);
  return fields.map(({ path }, index) => {
    const word = path.at(-1)!.replace(/^#/, "");
    const name = /^[a-z][A-Za-z]*$/.test(word) && !taken.has(word) ? word : `field${index + 1}`;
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
