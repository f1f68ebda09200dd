import { page } from "../support/manual";
import { Project } from "../support/project";

/** The packed package and these tools, at versions that the manual's table must list. */
export function withTools(...tools: string[]) {
  const table = page("docs/tools.md")
    .split("\n## ")
    .find((section) => section.startsWith("Tested versions"));
  for (const tool of tools) {
    const [version] = /(?<=@)\d+\.\d+\.\d+$/.exec(tool) ?? [];
    if (version) expect(table).toContain(version);
  }
  return Project.with(...tools);
}

export const TYPESCRIPT = "typescript@6.0.3";
export const TS_PATCH = "ts-patch@4.0.1";
export const NATIVE = "typescript@7.1.2";

const NODE = `node-${process.platform}-${process.arch}`;
export const [NODE_22, NODE_24, NODE_26] = ["22.24.0", "24.24.0", "26.15.1"].map(
  (version) => `${NODE}@${version}`,
);
export const nodeOf = (project: Project) => project.installed(`${NODE}/bin/node`);
