// Keys of all fields, roots and variants depend on other files. Watchers, caches and incremental builds follow those.
import { CLI, COMPILERS, fixture, ok, Project, tsconfig, until } from "../support/project";

const FILES = fixture("hierarchies");
const config = (more = {}) => ({
  "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true, declaration: true, ...more }),
});
const IMPORT = 'import { Keyed, keyedBy, keyOf } from "keyed-by";\n';

describe.each(COMPILERS)("on %s", (_, install) => {
  let installed: Project;
  beforeAll(() => void (installed = install()));

  test("a change to a parent's fields reaches its subclasses, in a watcher and in the cache", async () => {
    const project = installed.child({
      ...config(),
      "src/base.ts": "export class Base { a = 1; constructor(readonly b = 2) {} }",
      "src/middle.ts": 'import { Base } from "./base.js";\nexport class Middle extends Base {}',
      "src/main.ts": `${IMPORT}import { Middle } from "./middle.js";\n@keyedBy() class Leaf extends Middle {}\nconsole.log(\`\${keyOf(new Leaf())}\`);`,
    });
    await project.watching([project.installed(CLI), "build", "-w"], async (next) => {
      await next(/Found 0 errors/);
      for (const [members, key] of [
        ["constructor(readonly b = 2) {} a = 1;", "2,1"],
        ["constructor(readonly b = 2) {} a = 1; c = 3;", "2,1,3"],
      ]) {
        project.write({ "src/base.ts": `export class Base { ${members} }` });
        await until(
          () => project.node("out/main.js").output === key,
          () => `the key ${key}`,
        );
        expect(project.node("--import", "keyed-by/register", "src/main.ts")).toEqual(ok(key));
      }
    });
  });

  test("a second variant of a name is an error in the first one's file too, until it is renamed", () => {
    const variant = (name: string) =>
      `${IMPORT}import { Term } from "./terms.js";\nexport @keyedBy() class ${name} extends Term {}`;
    const project = installed.child({
      ...config({ incremental: true }),
      "src/terms.ts": FILES["src/terms.ts"],
      "src/a.ts": variant("A"),
      "src/b.ts": variant("B"),
    });
    const outcomes = ["B", "A", "B"].map((name) => {
      project.write({ "src/b.ts": variant(name) });
      const runs = [project.build(), project.node("--import", "keyed-by/register", "src/a.ts")];
      return runs.map(({ output }) => /a.ts.*TS77054.* in b.ts/.test(output));
    });
    expect(outcomes).toEqual([
      [false, false],
      [true, true],
      [false, false],
    ]);
  });
});
