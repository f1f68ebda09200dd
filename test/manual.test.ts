import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { headlines, sectionNamed } from "../bench/headlines";
import { codeBlocks, page, programsIn } from "./support/manual";
import { ok, PLUGIN, Project, ROOT, tsconfig, withCompiler } from "./support/project";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
// The recipes need other libraries, so the hosts' tests run those.
const PROGRAMS = PAGES.filter((name) => name !== "docs/recipes.md").flatMap(programsIn);

let project: Project;
beforeAll(() => {
  project = withCompiler().child({
    "tsconfig.json": tsconfig({
      lib: ["ESNext"],
      types: ["node"],
      skipLibCheck: true,
      plugins: [{ ...PLUGIN, strictEquality: "all" }],
    }),
    "src/point.ts":
      'import { keyedBy } from "keyed-by";\n@keyedBy("x", "y") export class Point { x = 1; y = 2 }',
  });
  for (const { name, source } of PROGRAMS) project.write({ [`src/${name}.ts`]: source });
  expect(project.tspc()).toEqual(ok());
});

test.each(PROGRAMS)("$name gives the results that it shows", ({ name, output }) => {
  expect(project.node(`out/${name}.js`)).toEqual(ok(output));
});

test("the emitted code is as shown", () => {
  const [shown] = codeBlocks("docs/architecture.md", "js");
  expect(project.read("out/point.js").replace(/^ {4}/gm, "")).toContain(shown);
});

test("the README's figures are those of the benchmark", () => {
  expect(sectionNamed("headlines").exec(page("README.md"))![0]).toBe(
    `${headlines(page("docs/benchmark.md"))}\n`,
  );
});

test("the files and functions that the page on the architecture names exist", () => {
  const files = ["runtime", "transformer", "cli"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map(
      (name) => `/${folder}/${name}`,
    ),
  );
  const code = files.flatMap((name) => (name.endsWith(".ts") ? page(name) : [])).join("\n");
  const text = page("docs/architecture.md");
  const paths = text.match(/(?<=`)[\w/-]+(\.ts|(?=\/`))/g)!.filter((path) => path !== "user.ts");
  const members = [...text.matchAll(/`([A-Z]\w+)\.(\w+)`/g)];
  expect(paths.filter((path) => !files.some((name) => `${name}/`.includes(`/${path}/`)))).toEqual([]);
  expect(members.length).toBeGreaterThan(5);
  for (const [, owner, member] of members)
    expect([owner, member, new RegExp(`class ${owner}\\b[^]*? ${member}[(<]`).test(code)]).toEqual([
      owner,
      member,
      true,
    ]);
});

test.each(PAGES)("the links in %s lead somewhere", (name) => {
  const anchorsOf = (text: string) =>
    text.match(/(?<=^#+ ).*/gm)!.map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [
    ...page(name)
      .replace(/^```[^]*?^```$/gm, "")
      .matchAll(/\]\(([^)#]*)#?([^)]*)\)/g),
  ].filter(([, file, anchor]) => {
    const target = file ? join(dirname(name), file) : name;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(page(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
