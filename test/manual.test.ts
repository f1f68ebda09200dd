import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { codeBlocks, page } from "./support/manual";
import { ok, Project, ROOT, tsconfig, withCompiler } from "./support/project";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const RESULT = /^(.*);\s+\/\/ => (.*)$/gm;

/** A block that begins with an import begins a program, and the blocks after it go on with that. */
const PROGRAMS = PAGES.flatMap((name) =>
  codeBlocks(name, "ts")
    .join("\f")
    .split(/\f(?=import)/)
    .filter(Boolean)
    .map((text, index) => [`${name.replace(/\W/g, "-")}-${index + 1}`, text.replaceAll("\f", "")]),
);

let project: Project;
beforeAll(() => {
  project = withCompiler().child({
    "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true }),
    "src/point.ts":
      'import { keyedBy } from "keyed-by";\n@keyedBy("x", "y") export class Point { x = 1; y = 2 }',
  });
  for (const [name, text] of PROGRAMS)
    project.write({ [`src/${name}.ts`]: text.replace(RESULT, 'console.log("%O", $1);') });
  expect(project.tspc()).toEqual(ok());
});

test.each(PROGRAMS)("%s gives the results that it shows", (name, text) => {
  const shown = [...text.matchAll(RESULT)].map((match) => match[2]);
  expect(shown).not.toEqual([]);
  expect(project.node(`out/${name}.js`)).toEqual(ok(shown.join("\n")));
});

test("the emitted code is as shown", () => {
  const [shown] = codeBlocks("docs/architecture.md", "js");
  expect(project.read("out/point.js").replace(/^ {4}/gm, "")).toContain(shown);
});

test.each(PAGES)("the links in %s lead somewhere", (name) => {
  const anchorsOf = (text: string) =>
    text.match(/(?<=^#+ ).*/gm)!.map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...page(name).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(name), file) : name;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(page(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
