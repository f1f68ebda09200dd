// The recipes, and the cases that name a library, with the real one: built with the transformer and without it.
import { programsIn } from "../support/manual";
import { fixture, ok, PLUGIN, Project, tsconfig } from "../support/project";
import { NODE_24, NODE_26, nodeOf, TS_PATCH, TYPESCRIPT, withTools } from "./versions";

const LIBRARIES =
  `@js-temporal/polyfill@0.5.1 @reduxjs/toolkit@2.16.0 @types/chai@4.3.20 @types/lodash@4.17.28
  @types/luxon@3.7.6 @types/node@24 @types/react@19.3.4 @types/react-dom@19.3.0 auto-bind@5.0.1 bson@7.4.0 chai@4.5.0
  class-transformer@0.5.1 dayjs@1.11.23 decimal.js@10.6.0 deep-freeze-strict@1.1.1 eslint@10 immer@11.2.15 immutable@5.2.1
  lodash@4.18.1 luxon@3.7.2 mobx@7.1.8 react@19.3.1 react-dom@19.3.1 sequelize@6.37.8 sql.js@1.17.0 superjson@2.2.7
  temporal-polyfill@1.0.9 typeorm@1.1.4 typescript-eslint@8 vue@3.5.48`.split(/\s+/);
const RECIPES = programsIn("docs/recipes.md");

let installed: Project;
let node26: string;
beforeAll(() => {
  installed = withTools(TYPESCRIPT, TS_PATCH, NODE_24).install(...LIBRARIES);
  node26 = nodeOf(withTools(NODE_26));
});

describe.each(["tspc", "tsc"])("built by %s", (compiler) => {
  let project: Project;
  beforeAll(() => {
    const options = {
      lib: ["ESNext", "DOM"],
      types: ["node"],
      skipLibCheck: true,
      plugins: [{ ...PLUGIN, strictKeys: true }],
    };
    project = installed.child({
      ...fixture("libraries"),
      ...Object.fromEntries(RECIPES.map(({ name, source }) => [`src/${name}.ts`, source])),
      "package.json": { type: "module" },
      "tsconfig.json": tsconfig(options),
    });
    expect(project[compiler]()).toEqual(ok());
  });

  test.each(RECIPES)("$name gives the results that it shows", ({ name, output }) => {
    expect(project.run(nodeOf(project), `out/${name}.js`)).toEqual(ok(output));
  });

  test("the libraries' own habits do no harm", () => {
    expect(project.run(nodeOf(project), "out/neighbours.js")).toEqual(ok("done"));
  });

  test("Temporal values are keys, from either polyfill and native", () => {
    expect(project.run(nodeOf(project), "out/temporal.js")).toEqual(ok("2 implementations"));
    expect(project.run(node26, "out/temporal.js")).toEqual(ok("3 implementations"));
  });
});

test("the README's example passes type-aware linting, and the strictest settings", () => {
  const [{ source }] = programsIn("README.md");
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
