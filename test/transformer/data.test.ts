// `Data` and `codecs` need the transformer, so their classes are built.
import { COMPILERS, fixture, ok, Project, ROOT, tsconfig } from "../support/project";

const FILES = fixture("data");
const config = { "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true, declaration: true }) };
const IMPORT = 'import { codecs, Data, keyedBy } from "keyed-by";\n';

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  let library: Project;
  beforeAll(() => {
    installed = install();
    library = installed.child({ ...FILES, ...config });
    expect(library.build()).toEqual(ok());
  });

  test("with, toString and codecs pass their checks", () => {
    expect(library.node("src/checks.mjs", `${ROOT}/package.json`)).toEqual(ok());
  });

  test("a subclass gets its parameters from a library's declarations, in a build and under register", () => {
    const app = installed.child({
      ...config,
      "node_modules/model/index.js": library.read("out/model.js"),
      "node_modules/model/index.d.ts": library.read("out/model.d.ts"),
      "src/main.ts": `${IMPORT}import { Money, Pair, Step } from "model";
        @keyedBy() class Tip extends Money {}
        @keyedBy() class Range extends Pair {}
        @keyedBy() class Pay extends Step { constructor(readonly tip: Tip) { super(); } }
        const { Tip: tips, Range: ranges } = codecs({ Tip, Range });
        console.log(\`\${[new Pay(new Tip(1)).with({ tip: tips.decode({ cents: 2 }) }), ranges.decode({ first: 1 }).with({ second: 2 })]}\`);`,
    });
    const printed = ok('Pay(tip=Tip(cents=2, currency="EUR")),Range(first=1, second=2)');
    expect([app.build(), app.node("out/main.js")]).toEqual([ok(), printed]);
    expect(app.briefly("--import", "keyed-by/register", "src/main.ts")).toEqual(printed);
  });

  test("a parent's new parameter reaches a subclass that is in the cache", () => {
    const parent = (parameters: string) => ({
      "src/base.ts": `${IMPORT}@keyedBy("a") export class Base extends Data<"a"> { constructor(${parameters}) { super(); } }`,
    });
    const project = installed.child({
      ...config,
      "src/main.ts": `${IMPORT}import { Base } from "./base.js";\n@keyedBy("a") class Leaf extends Base {}
        console.log(\`\${Reflect.construct(Leaf, [1, 2]).with({})}\`);`,
    });
    const printed = ["readonly a: number", "readonly a: number, readonly b?: number"].map(
      (parameters) =>
        project.write(parent(parameters)).briefly("--import", "keyed-by/register", "src/main.ts").output,
    );
    expect(printed).toEqual(["Leaf(a=1)", "Leaf(a=1, b=2)"]);
  });

  test("with no transformer, toString works and with names the class", () => {
    const project = installed.child({
      ...config,
      "src/main.ts": `${IMPORT}@keyedBy("id") class Tag extends Data<"id"> { constructor(readonly id: string) { super(); } }
        console.log(\`\${new Tag("a")}\`);\nnew Tag("a").with({ id: "b" });`,
    });
    expect(project.tsc()).toEqual(ok());
    expect(project.node("out/main.js").output).toMatch(
      /^Tag\(id="a"\)[^]*TypeError: Tag must .* transformer/,
    );
  });
});
