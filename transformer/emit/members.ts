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
  const isStranger = `other?.[${derive}.key] !== this[${derive}.key]`;

  const methods: Record<Method, string> = {
    equals: `equals(other) {
      if (${isStranger}) return ${derive}.equals(this, other);
      return ${pairwise("equals").join(" && ")};
    }`,
    hash: `hash() {
      return ${derive}.hash(${bareKey});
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
  const fields = `[${derive}.fields](sink) {
    return sink.take(${mine.join(", ")});
  }`;
  return [key, fields, ...keyed.methods.map((name) => methods[name]), ...keyed.helpers.map(helper)].join(
    "\n",
  );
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
