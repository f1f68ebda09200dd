import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project";

export const page = (name: string) => readFileSync(join(ROOT, name), "utf8");

export function codeBlocks(name: string, language = "\\w+") {
  return [...page(name).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, "gm"))].map(
    (match) => match[1],
  );
}

/** A file as the page on tools has it, to go into a project. */
export function setUp(file: string) {
  return {
    [file]: codeBlocks("docs/tools.md")
      .find((block) => block.startsWith(`// ${file}\n`))!
      .replace(/.*\n/, ""),
  };
}
