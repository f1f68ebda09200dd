import type { DataParameter, KeyedClass } from "../core/model.js";
import { isIdentifier, quote } from "./text.js";

/**
 * Writes the static method that runtime/data/parameters.ts describes. A class that does not extend `Data` has
 * none.
 */
export function writeParameters({ dataConstructor }: KeyedClass, derive: string): string | undefined {
  const all = dataConstructor?.parameters.flat();
  // A parameter that cannot be read back is an error of its own.
  if (!all?.every(({ property }) => property !== undefined)) return undefined;
  const list = (items: readonly string[]): string => `[${items.join(", ")}]`;
  const namesOf = (parameters: readonly DataParameter[]): string =>
    list(parameters.map(({ name }) => quote(name)));
  const read = ({ property }: DataParameter): string =>
    `instance${property!.startsWith("#") ? `.${property}` : accessOf(property!)}`;
  const valueOf = (parameter: DataParameter): string => {
    const name = quote(parameter.name);
    // Every object inherits a few names, such as `valueOf`.
    const isChanged =
      parameter.name in Object.prototype ? `Object.hasOwn(changes, ${name})` : `${name} in changes`;
    return `${isChanged} ? changes${accessOf(parameter.name)} : ${read(parameter)}`;
  };
  // In an object literal, a plain `__proto__` would set the prototype.
  const keyOf = ({ name }: DataParameter): string =>
    isIdentifier(name) && name !== "__proto__" ? name : `[${quote(name)}]`;
  const given = dataConstructor!.parameters.map((each) =>
    "name" in each ? valueOf(each) : `{ ${each.map((one) => `${keyOf(one)}: ${valueOf(one)}`).join(", ")} }`,
  );
  return `static [${derive}.parameters]() {
    return {
      names: ${namesOf(all)},
      optional: ${namesOf(all.filter(({ isOptional }) => isOptional))},
      read: (instance) => ${list(all.map(read))},
      create: (changes, instance) => new this(${given.join(", ")}),
    };
  }`;
}

function accessOf(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${quote(name)}]`;
}
