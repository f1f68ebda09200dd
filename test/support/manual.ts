import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project";

export const page = (name: string) => readFileSync(join(ROOT, name), "utf8");

export function codeBlocks(name: string, language = "\\w+") {
  return [...page(name).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, "gm"))].map(
    (match) => match[1],
  );
}

/** A file as a page has it, to go into a project. */
export function setUp(file: string, from = "docs/tools.md", as = file) {
  return {
    [as]: codeBlocks(from)
      .find((block) => block.startsWith(`// ${file}\n`))!
      .replace(/.*\n/, ""),
  };
}

const RESULT = /^(.*);\s+\/\/ => (.*)$/gm;

/** An example, made to print each result that it shows; and what it then has to print. */
export function runnable(text: string) {
  const shown = [...text.matchAll(RESULT)].map((match) => match[2]);
  expect(shown).not.toEqual([]);
  return {
    source: text.replace(RESULT, (_, code) =>
      code.startsWith("console.log(") ? `${code};` : `console.log("%O", ${code});`,
    ),
    output: shown.join("\n"),
  };
}

/** A block that begins with an import begins a program, and the blocks after it go on with that. */
export function programsIn(name: string) {
  const texts = codeBlocks(name, "ts").filter((block) => !block.startsWith("// "));
  return texts
    .join("\f")
    .split(/\f(?=import)/)
    .filter(Boolean)
    .map((text, index) => ({
      name: `${name.replace(/\W/g, "-")}-${index + 1}`,
      ...runnable(text.replaceAll("\f", "")),
    }));
}

const [README] = programsIn("README.md");
export const README_PROGRAM = { "src/main.ts": README.source };
export const README_OUTPUT = README.output;
