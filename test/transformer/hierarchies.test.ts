// Keys of all fields, roots and variants. They need the transformer, so each is built.
import { COMPILERS, fixture, ok, PLUGIN, Project, tsconfig } from "../support/project";

const FILES = fixture("hierarchies");
const config = (more = {}) => ({
  "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true, declaration: true, ...more }),
});
const IMPORT = 'import { Keyed, keyedBy, keyOf } from "keyed-by";\n';

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  test("they work as sources, under register, and across a library's declarations", () => {
    const project = installed.child({ ...FILES, ...config() });
    expect([project.build(), project.node("out/main.js")]).toEqual([ok(), ok("done")]);
    expect(project.node("--import", "keyed-by/register", "src/main.ts")).toEqual(ok("done"));

    const app = installed.child({
      ...config({ plugins: [{ ...PLUGIN, strictEquality: true }] }),
      "node_modules/terms/index.js": project.read("out/terms.js"),
      "node_modules/terms/index.d.ts": project.read("out/terms.d.ts"),
      "src/main.ts": FILES["src/main.ts"].replace("./terms.js", "terms"),
      "src/mistakes.ts": `${IMPORT}import { Term } from "terms";
export @keyedBy() class Lit extends Term { n = 1 }
export const same = (a: Term, b: Term) => a === b;`,
      "src/stray.ts": 'import { Binary } from "terms";\nexport class Sub extends Binary {}',
    });
    expect(app.build().output.match(/^src\S+ error TS\d+/gm)).toEqual([
      "src/mistakes.ts(3,25): error TS77054",
      "src/mistakes.ts(3,44): error TS77015",
      "src/mistakes.ts(4,45): error TS77040",
      "src/stray.ts(2,14): error TS77055",
    ]);
    expect(app.node("out/main.js")).toEqual(ok("done"));
  });

  test("a parent gives the same fields from its source and from its declarations, however its type was made", () => {
    const files = fixture("inherited");
    const project = installed.child({ ...files, ...config() });
    expect([project.build(), project.node("out/main.js")]).toEqual([ok(), ok("done")]);
    const app = installed.child({
      ...config(),
      "node_modules/parents/index.js": project.read("out/parents.js"),
      "node_modules/parents/index.d.ts": project.read("out/parents.d.ts"),
      "src/main.ts": files["src/main.ts"].replace("./parents.js", "parents"),
    });
    expect([app.build(), app.node("out/main.js")]).toEqual([ok(), ok("done")]);

    app.write(config({ plugins: [{ ...PLUGIN, strictKeys: "all" }] }));
    app.write({
      "src/more.ts": 'import { Id } from "parents";\nexport class Tagged extends Id { tag = "" }',
    });
    expect(app.build().output.match(/TS\d+: [^"]*"\w+"/g)).toEqual([
      'TS77010: "home"',
      'TS77062: "label"',
      'TS77065: This class adds the field "tag"',
    ]);
  });

  test("`extends Keyed` types them with no plugin, and marks a root in declarations that were made with none", () => {
    const library = installed.child({
      ...config(),
      "src/index.ts": `${IMPORT}@keyedBy() export abstract class Shape extends Keyed {}
        @keyedBy() export class Dot extends Shape {}
        @keyedBy() export class Box extends Shape { size = 1 }
        @keyedBy() export class Size extends Keyed { width = 1; height = 2 }
        export const all = [new Box().compare(new Dot()), Shape.hashSet(new Dot(), new Box()).has(["Dot"]), Size.btreeSet(new Size()).has([1, 2]), keyOf(new Size())];`,
    });
    expect([library.tsc("--outDir", "plain"), library.build()]).toEqual([ok(), ok()]);
    expect(library.node("plain/index.js").output).toMatch(
      /TypeError: @keyedBy\(\) with no field names needs the transformer.* or name the fields/,
    );
    const app = installed.child({
      ...config(),
      "node_modules/shapes/index.js": library.read("out/index.js"),
      "node_modules/shapes/index.d.ts": library.read("plain/index.d.ts"),
      "src/main.ts": `${IMPORT}import { all, Box, Shape } from "shapes";
        @keyedBy() class Ring extends Shape { radius = 3 }
        class Crate extends Box {}
        console.log(JSON.stringify([all, keyOf(new Ring()), new Ring().compare(new Crate())]));`,
    });
    expect([app.build(), app.node("out/main.js")]).toEqual([ok(), ok('[[-1,true,true,[1,2]],["Ring",3],1]')]);
  });
});
