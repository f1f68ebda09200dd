import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { COMPILERS, fixture, ok, Project, SOURCE_PLUGIN, tsconfig, withCompiler } from "../support/project";

const SOURCES = fixture("sources");
const without = (pattern: RegExp) =>
  Object.fromEntries(Object.entries(SOURCES).filter(([name]) => !pattern.test(name)));
const outputs = (project: Project) =>
  Object.fromEntries(project.list("out").map((name) => [name, project.read(`out/${name}`)]));

/** Each fixture checks itself as it runs. */
function buildAndRun(project: Project) {
  expect(project.build()).toEqual(ok());
  const scripts = project.list("out").filter((name) => name.endsWith(".js"));
  expect(scripts).toEqual(project.list("src").map((name) => name.replace(/ts$/, "js")));
  project.write({ "all.mjs": scripts.map((name) => `import "./out/${name}";`).join("\n") });
  expect(project.node("all.mjs")).toEqual(ok());
}

const STRICTEST = {
  isolatedModules: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitOverride: true,
  exactOptionalPropertyTypes: true,
  noPropertyAccessFromIndexSignature: true,
};

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  test.each([
    ["CommonJS", "commonjs", { module: "CommonJS", ...STRICTEST }],
    ["ESM with verbatimModuleSyntax", "module", { verbatimModuleSyntax: true, ...STRICTEST }],
    ["experimental decorators", "commonjs", { experimentalDecorators: true, emitDecoratorMetadata: true }],
    ["an old target", "module", { target: "ES2017", module: "ESNext", moduleResolution: "Bundler" }],
  ])("every source builds and runs as %s", (_, type, options) => {
    const sources = "experimentalDecorators" in options ? without(/standard/) : SOURCES;
    buildAndRun(
      installed.child({ ...sources, "package.json": { type }, "tsconfig.json": tsconfig(options) }),
    );
  });

  test("the declarations of every source are valid for plain tsc", () => {
    const project = installed.child({ ...SOURCES, "tsconfig.json": tsconfig({ declaration: true }) });
    expect(project.build()).toEqual(ok());
    project.write({
      "use/use.ts": `import { keyOf } from "keyed-by";
      import Anonymous, { Box, Wheel } from "../out/class-forms.js";
      import { Account } from "../out/fields.js";
      const key: [number, string, string | undefined, string, number, string] = keyOf(new Account("s", 1));
      const found: boolean[] = [Box.hashSet(new Box(1)).has(1), Wheel.btreeSet().has(2), new Anonymous().equals(key)];`,
      "use/tsconfig.json": tsconfig(
        { noEmit: true, rootDir: "..", plugins: [] },
        { include: [".", "../out/*.d.ts"], exclude: [] },
      ),
    });
    expect(project.tsc("-p", "use")).toEqual(ok());
    expect(project.read("out/fields.d.ts")).toContain("never store it. */\n    hash(): number;");
  });

  test("a byte-order mark, CRLF, UTF-16 and a missing last newline change nothing", () => {
    const text = SOURCES["src/odd-names.ts"];
    const utf16 = () => Buffer.from(`\uFEFF${text}`, "utf16le");
    const forms = {
      bom: `\uFEFF${text}`,
      crlf: text.replaceAll("\n", "\r\n"),
      le: utf16(),
      be: utf16().swap16(),
      cut: text.trimEnd(),
    };
    const project = installed.child({ "src/check.ts": SOURCES["src/check.ts"], "src/plain.ts": text });
    for (const [name, content] of Object.entries(forms)) project.write({ [`src/${name}.ts`]: content });
    buildAndRun(project);
    for (const name of Object.keys(forms))
      expect(project.read(`out/${name}.js`)).toBe(project.read("out/plain.js"));
  });

  test.each([{ module: "CommonJS" }, { module: "ESNext", verbatimModuleSyntax: true }])(
    "what is not ours is emitted as plain tsc emits it, with %j",
    (options) => {
      const imports =
        'import "./check.js";\nimport { kind } from "./check.js";\nimport * as all from "./barrel.js";\n';
      const project = installed.child({
        ...without(/(?<!check|barrel|namesakes)\.ts/),
        "src/keyed.ts": `${imports}@all.keyedBy("id") export class A { id = kind(1) }`,
        "tsconfig.json": tsconfig({ ...options, declaration: true, declarationMap: true, sourceMap: true }),
      });
      const split = () => {
        const all = Object.entries(outputs(project));
        const importLines = project.read("out/keyed.js").match(/.*"\.\/check\.js".*/g);
        return [all.filter(([name]) => !name.startsWith("keyed.")), importLines];
      };
      expect(project.tsc()).toEqual(ok());
      const plain = split();
      expect(project.build()).toEqual(ok());
      expect(project.read("out/keyed.js")).toContain("static hashSet");
      expect(split()).toEqual(plain);
    },
  );

  describe("source maps", () => {
    const source = [
      'import { keyedBy } from "keyed-by";',
      '@keyedBy("id") export class A { id = 1; fail() { throw new Error("here"); } } export const after = 1;',
      "new A().fail();",
    ];
    const text = source.join("\n");
    const place = (line: number, part: string) => ({ line, column: source[line - 1].indexOf(part) });

    test.each(["sourceMap", "inlineSourceMap"])("%s puts a throw at its own line and column", (kind) => {
      const project = installed.child({
        "src/a.ts": text,
        "tsconfig.json": tsconfig({ [kind]: true, inlineSources: true }),
      });
      expect(project.build()).toEqual(ok());
      const { output } = project.node("--enable-source-maps", "out/a.js");
      expect(output).toContain(`src/a.ts:2:${place(2, "new Error").column + 1})`);
      expect(output).toContain(`src/a.ts:3:${place(3, "fail").column + 1})`);
      const inline = project.read("out/a.js").split("base64,")[1];
      const map = JSON.parse(inline ? atob(inline) : project.read("out/a.js.map"));
      expect(map.sourcesContent).toEqual([text]);
    });

    test("a declaration map leads to the text as written", () => {
      const config = tsconfig({ declaration: true, declarationMap: true });
      const project = installed.child({ "src/a.ts": text, "tsconfig.json": config });
      expect(project.build()).toEqual(ok());
      const lines = project.read("out/a.d.ts").split("\n");
      for (const name of ["fail", "after"]) {
        const index = lines.findLastIndex((line) => line.includes(name));
        const generated = { line: index + 1, column: lines[index].indexOf(name) };
        expect(originalPositionFor(new TraceMap(project.read("out/a.d.ts.map")), generated)).toMatchObject(
          place(2, name),
        );
      }
    });
  });

  test("semicolons may be left out, and a barrel's side effects stay", () => {
    const project = installed.child({
      "src/barrel.ts":
        'export { collection as of, keyedBy as by } from "keyed-by"\n;(globalThis as { ran?: 1 }).ran = 1',
      "src/main.ts": `import { by, of } from "./barrel.js"
      declare const console: { log(...values: unknown[]): void }
      @by("id") class A { id = 1
        last = [2] }
      let seen = 0
      of!<number[]>(1, 2).forEach((n) => (seen += n))
      if (seen > 9) of!<number[]>(4).forEach((n) => (seen += n))
      console.log(A.hashSet(new A()).has(1), new A().last, seen, (globalThis as { ran?: 1 }).ran)`,
    });
    expect([project.build(), project.node("out/main.js")]).toEqual([ok(), ok("true [ 2 ] 3 1")]);
  });

  test.each(["ES2022", "ES2024", "ESNext"])("the types hold under lib %s, with skipLibCheck off", (lib) => {
    const config = tsconfig({
      lib: [lib],
      noEmit: true,
      skipLibCheck: false,
      exactOptionalPropertyTypes: true,
    });
    const project = installed.child({ ...fixture("types"), "tsconfig.json": config });
    expect(project.tsc()).toEqual(ok());
    // With the plugin, they hold too, and the misspelt field gets our own error.
    expect(project.build().output).toMatch(/^src\/types.ts\S+ error TS77006: 'Misspelt'.*$/);
  });
});

let installed: Project;
beforeAll(() => void (installed = withCompiler()));

test("a symlinked install with a TypeScript of its own gives the same output", () => {
  const [copied, linked] = [installed.child(SOURCES), installed.child(SOURCES)];
  cpSync(installed.installed("keyed-by"), linked.path("vendor/renamed"), { recursive: true });
  linked.write({
    "vendor/renamed/node_modules/typescript/index.js": 'throw new Error("the wrong compiler");',
  });
  mkdirSync(linked.path("node_modules"));
  symlinkSync(linked.path("vendor/renamed"), linked.path("node_modules/keyed-by"), "junction");
  expect(copied.build()).toEqual(ok());
  buildAndRun(linked);
  expect(outputs(linked)).toEqual(outputs(copied));
});

test("the plain source transformer emits the same JavaScript", () => {
  const [program, source] = [{}, { plugins: [SOURCE_PLUGIN] }].map((options) => {
    const project = installed.child({ ...SOURCES, "tsconfig.json": tsconfig(options) });
    // It supplies no types, so it has errors to report, but emits all the same.
    project.build();
    return outputs(project);
  });
  expect(source["fields.js"]).toContain("static hashSet");
  expect(source).toEqual(program);
});
