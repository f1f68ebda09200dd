import fc from "fast-check";
import { fixture, ok, tsconfig, withCompiler } from "../support/project";
import { orderedValue, SEED } from "../support/values";

const NAMES = ["a", "b", "hash", "equals", "value", "two words", "é", "0"];

const field = fc.record({
  name: fc.constantFrom(...NAMES),
  form: fc.constantFrom("field", "getter", "path"),
  // The values take no notice of these.
  type: fc.constantFrom("number", "string", "Date", "number[]", "unknown"),
});
const keyedClass = fc.record({
  fields: fc.uniqueArray(field, { minLength: 1, maxLength: 3, selector: ({ name }) => name }),
  form: fc.constantFrom("plain", "inherited", "wrapper"),
});

/** A class `C${n}`, an undecorated subclass, and `make${n}`, which builds either from values. */
function source({ fields, form }, n: number) {
  const quote = JSON.stringify;
  const members = fields.map(({ name, form, type }, i) => {
    if (form === "getter") return `get ${quote(name)}(): ${type} { return this.values[${i}]; }`;
    if (form === "field") return `${quote(name)}: ${type} = this.values[${i}];`;
    return `${quote(name)}?: { end: ${type} } = this.values[${i}] === null ? undefined : { end: this.values[${i}] };`;
  });
  const body = `{ constructor(readonly values: any[]) {} ${members.join(" ")} }`;
  const decorator = `@keyedBy(${fields.map(({ name, form }) => quote(form === "path" ? `${name}.end` : name))})`;
  const declaration = {
    plain: `${decorator} class C${n} ${body}`,
    inherited: `class B${n} ${body} ${decorator} class C${n} extends B${n} {}`,
    wrapper: `class B${n} ${body} ${decorator} class C${n} extends KeyWrapper<B${n}> {}`,
  }[form];
  const argument = form === "wrapper" ? `new B${n}(values)` : "values";
  return `${declaration} class S${n} extends C${n} {}
    makers.push((values, sub) => new (sub ? S${n} : C${n})(${argument}));`;
}

test("generated classes and values give the same results with the transformer and without it", () => {
  const classes = fc.sample(keyedClass, { seed: SEED, numRuns: 60 });
  const rows = fc.sample(fc.tuple(orderedValue, orderedValue, orderedValue), { seed: SEED, numRuns: 10 });
  const related = rows.flatMap((row, i) => [row, row, [row[0], ...rows.at(i - 1)!.slice(1)]]);
  const project = withCompiler().child({
    "tsconfig.json": tsconfig({ useDefineForClassFields: false }),
    "src/classes.ts": `import { keyedBy, KeyWrapper } from "keyed-by";
      export const makers: ((values: any[], sub: boolean) => unknown)[] = [];
      ${classes.map(source).join("\n")}`,
    "rows.js": `module.exports = ${fc.stringify(related)};`,
    ...fixture("parity", "."),
  });
  const observe = (build: "tsc" | "tspc") => {
    expect(project[build]()).toEqual(ok());
    expect(project.read("out/classes.js").includes("keyedBy)(")).toBe(build === "tsc");
    const { status, output } = project.node("observe.cjs");
    expect(status).toBe(0);
    return output.split("\n");
  };
  const [transformed, plain] = [observe("tspc"), observe("tsc")];
  expect(transformed.length).toBeGreaterThan(classes.length * related.length);
  expect(transformed).toHaveLength(plain.length);
  transformed.forEach((line, index) => expect(line).toBe(plain[index]));
});
