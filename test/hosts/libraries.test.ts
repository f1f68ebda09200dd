// The recipes, and the cases that name a library, with the real one: built with the transformer and without it.
import { programsIn, setUp } from "../support/manual";
import { fixture, ok, PLUGIN, Project, succeeds, tsconfig } from "../support/project";
import { pageAt } from "./chromium";
import { node, TS_PATCH, TYPESCRIPT, withTools } from "./versions";

const LIBRARIES =
  `@js-temporal/polyfill@0.5.1 @reduxjs/toolkit@2.16.0 @types/chai@4.3.20 @types/lodash@4.17.28
  @types/luxon@3.7.6 @types/node@24 @types/react@19.3.4 @types/react-dom@19.3.0 auto-bind@5.0.1 bson@7.4.0 chai@4.5.0
  class-transformer@0.5.1 dayjs@1.11.23 decimal.js@10.6.0 deep-freeze-strict@1.1.1 eslint@10 immer@11.2.15 immutable@5.2.1
  lodash@4.18.1 luxon@3.7.2 mobx@7.1.8 react@19.3.1 react-dom@19.3.1 sequelize@6.37.8 sql.js@1.17.0 superjson@2.2.7
  temporal-polyfill@1.0.9 typeorm@1.1.4 typescript-eslint@8 vue@3.5.48 @angular/core@22.3.4 @prisma/adapter-libsql@7.10.1
  @prisma/client@7.10.1 @typegoose/typegoose@13.5.0 devalue@6.0.4 esbuild@0.28.2 fastify@5.12.10 mongoose@9.9.5 pino@10.4.0
  prisma@7.10.1 solid-js@2.0.5 svelte@5.63.0 @angular/common@22.3.4 @angular/compiler@22.3.4 @babel/core@7.29.21
  @babel/plugin-transform-spread@7.29.18 es-toolkit@1.54.0 react-server-dom-webpack@19.3.1 zod@4.6.7`.split(
    /\s+/,
  );
const RECIPES = programsIn("docs/recipes.md");
const VIEWS = Object.assign(
  {},
  ...["vue", "svelte", "react", "mobx", "solid", "angular"].map((name) =>
    setUp(`${name}.ts`, "docs/recipes.md", `src/${name}.ts`),
  ),
);
const SCHEMA = `generator client {\n provider = "prisma-client"\n output = "src/generated"\n}
datasource db {\n provider = "sqlite"\n}
model User {\n id Int @id\n name String\n}`;

let installed: Project;
beforeAll(() => {
  installed = withTools(TYPESCRIPT, TS_PATCH, "deno@2.9.6", "jest@30.5.2").install(
    "--ignore-scripts",
    ...LIBRARIES,
  );
});

describe.each(["tspc", "tsc"])("built by %s", (compiler) => {
  let project: Project;
  beforeAll(() => {
    const options = {
      lib: ["ESNext", "DOM"],
      types: ["node"],
      skipLibCheck: true,
      plugins: [{ ...PLUGIN, strictKeys: "all", strictEquality: "all" }],
    };
    project = installed.child({
      ...fixture("libraries"),
      ...VIEWS,
      ...setUp("model.ts", "docs/recipes.md", "src/model.ts"),
      "schema.prisma": SCHEMA,
      ...Object.fromEntries(RECIPES.map(({ name, source }) => [`src/${name}.ts`, source])),
      "package.json": { type: "module" },
      "tsconfig.json": tsconfig(options),
    });
    // Told of a schema engine, which `generate` does not use, Prisma downloads none.
    const offline = ["CHECKPOINT_DISABLE=1", `PRISMA_SCHEMA_ENGINE_BINARY=${node(24)}`];
    succeeds(
      project.run("env", ...offline, node(24), project.installed("prisma/build/index.js"), "generate"),
    );
    expect(project[compiler]()).toEqual(ok());
  });

  const recipes = RECIPES.filter(({ source }) => compiler === "tspc" || !source.includes("./model.js"));
  test.each(recipes)("$name gives the results that it shows", ({ name, output }) => {
    expect(project.run(node(24), `out/${name}.js`)).toEqual(ok(output));
  });

  test.each(["neighbours", "rows", "prisma"])("the libraries' own habits do no harm: %s", (name) => {
    expect(project.run(node(24), `out/${name}.js`)).toEqual(ok("done"));
  });

  test("a minifier that shortens property names needs the transformer", () => {
    const source = `import { equals, keyedBy } from "keyed-by";
      @keyedBy("id_") class A { constructor(readonly id_: number) {} }
      console.log(equals(new A(1), new A(2)));`;
    const small = installed.child({
      "src/a.ts": source,
      "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true }),
    });
    expect(small[compiler]()).toEqual(ok());
    succeeds(
      small.run(small.installed(".bin/esbuild"), "out/a.js", "--mangle-props=^id_$", "--outfile=small.js"),
    );
    expect(small.node("small.js")).toEqual(ok(`${compiler === "tsc"}`));
  });

  test("an effect runs again after a change, and only then", () => {
    expect(project.run(node(24), "--conditions=browser", "out/views.js")).toEqual(ok("done"));
  });

  test("Temporal values are keys, from either polyfill and native", () => {
    expect(project.run(node(24), "out/temporal.js")).toEqual(ok("2 implementations"));
    expect(project.run(project.installed(".bin/deno"), "run", "--quiet", "out/temporal.js")).toEqual(
      ok("3 implementations"),
    );
  });
});

test.each(["vue", "react", "svelte"])("a %s page shows a change that was made in place", async (name) => {
  const project = installed.child({
    ...fixture("pages"),
    ...VIEWS,
    "index.html": '<main></main><script src="page.js"></script>',
  });
  succeeds(project.run(node(24), "src/bundle.mjs", name));
  const html = await pageAt(`file://${project.path("index.html")}`, project);
  expect(html).toMatch(/<title>drawn 2 times<.*<p>0,0 1,2<\/p>/s);
});

test("tools that know only a native Map or Set do as the recipes say, and each remedy works", () => {
  expect(installed.child(fixture("libraries")).run(node(24), "src/natives.mjs")).toEqual(ok("done"));
});

test("two test files in one jest process may each define a key", () => {
  const source = `const { defineKey, equals } = require("keyed-by");
    defineKey(URL, (url) => url.href);
    test("equal", () => expect(equals(new URL("a:b"), new URL("a:b"))).toBe(true));`;
  const project = installed.child({ "a.test.js": source, "b.test.js": source });
  expect(project.tool("jest/bin/jest.js", "-i")).toEqual(ok(expect.stringContaining("2 passed")));
});

test("a class that extends Keyed passes type-aware linting, and the strictest settings", () => {
  const source = fixture("users")["src/users.ts"];
  const project = installed.child({
    "src/main.ts": source,
    "tsconfig.json": tsconfig({
      types: ["node"],
      erasableSyntaxOnly: true,
      declaration: true,
      isolatedDeclarations: true,
    }),
    "eslint.config.mjs": `import typescript from "typescript-eslint";
      export default [...typescript.configs.recommendedTypeChecked, { languageOptions: { parserOptions: { projectService: true } } }];`,
  });
  const lint = () => project.tool("eslint/bin/eslint.js", "src");
  expect([lint(), project.tspc()]).toEqual([ok(), ok()]);
  project.write({ "src/main.ts": source.replace(' extends Keyed<"id">', "") });
  expect(lint().output).toContain("no-unsafe-call");
});
