// What the parser makes of a file's imports is what the compiler makes of them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { headOf, mayHaveDecorator, mayReexport } from "../../transformer/project/imports/prefilters";
import { summarize } from "../../transformer/read/file-summary";
import { ROOT } from "../support/project";
import { SEED } from "../support/values";

/** As a program collects them, with those of `require` and of `declare module` blocks. */
function compilersImports(name: string, text: string) {
  const found = new Set<string>();
  const visit = (node: any) => {
    const isLoad = ts.isCallExpression(node) && ["import", "require"].includes(node.expression.getText());
    const specifier = isLoad
      ? node.arguments[0]
      : ((node as any).moduleSpecifier ??
        (ts.isImportTypeNode(node)
          ? (node.argument as any).literal
          : ts.isExternalModuleReference(node) && node.expression));
    if (specifier && ts.isStringLiteralLike(specifier)) found.add(specifier.text);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
  return [...found].sort();
}

/** A quick test may say yes wrongly, but never no. */
function missedByPrefilters(name: string, text: string, whole) {
  const { imports } = summarize(name, headOf(text)) ?? whole;
  return [
    ...whole.imports.filter((specifier) => !imports.includes(specifier)),
    ...(whole.reexports && !mayReexport(text) ? ["an export"] : []),
    ...(whole.decorators.length > 0 && !mayHaveDecorator(text) ? ["a decorator"] : []),
  ];
}

test.each([
  "runtime",
  "transformer",
  "cli",
  "test/fixtures/sources",
  "node_modules/rollup/dist/es",
  "node_modules/@types/node",
  "node_modules/eslint/lib",
])("the imports of each file in %s", (folder) => {
  const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.[cm]?[jt]s$/.test(name),
  );
  expect(names.length).toBeGreaterThan(3);
  for (const name of names) {
    const text = readFileSync(join(ROOT, folder, name), "utf8");
    const whole = summarize(name, text);
    expect([name, whole?.imports.toSorted()]).toEqual([name, compilersImports(name, text)]);
    expect([name, ...missedByPrefilters(name, text, whole!)]).toEqual([name]);
  }
});

test("comments, strings, templates and patterns hide no import, and make none", () => {
  const decoy = fc.constantFrom(
    "from",
    'from "fake"',
    "import('fake')",
    'require("fake")',
    "/".repeat(80),
    "/*",
    "//",
    "@keyedBy",
    "{",
    "`",
  );
  const noise = fc.tuple(fc.nat(4), decoy).map(([kind, text]) => {
    const escaped = text.replace(/[`/*(){]/g, "\\$&");
    return [
      `// ${text}\n`,
      `/* ${text} */`,
      `${JSON.stringify(text)};`,
      `\`${escaped}\${1}\`;`,
      `/${escaped}/;`,
    ][kind];
  });
  const gap = fc.constantFrom(" ", "\n", " /* from } */ ", ' // "\n');
  const forms = [
    'import { a } from "N";',
    'export * from "N";',
    'import "N";',
    'import ( "N" );',
    'type T = import ( "N" ).T;',
    'import b = require ( "N" );',
  ];
  const real = fc
    .tuple(fc.constantFrom(...forms), gap)
    .map(([form, space]) => form.replace(/ (?=["{}f)])/g, () => space));
  const law = fc.property(fc.array(fc.tuple(noise, real, noise), { maxLength: 6 }), (parts) => {
    const text = parts
      .map(([before, statement, after], n) => before + statement.replace("N", `m${n}`) + after)
      .join("\n");
    const { imports, decorators } = summarize("a.ts", text)!;
    expect(missedByPrefilters("a.ts", text, summarize("a.ts", text))).toEqual([]);
    expect([imports.toSorted(), decorators]).toEqual([parts.map((_, n) => `m${n}`), []]);
  });
  fc.assert(law, { seed: SEED, numRuns: 500 });
});

test("a class that extends Data is among a file's words, and the name alone is not", () => {
  const wordsIn = (text: string) => summarize("a.ts", text)!.words;
  expect([wordsIn("class A extends Data {}"), wordsIn("let a: Data;")]).toEqual([["extends Data"], []]);
});
