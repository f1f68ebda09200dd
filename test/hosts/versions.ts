import { page } from "../support/manual";
import { Project } from "../support/project";

/** The packed package and these tools, at versions that the manual's table must list. */
export function withTools(...tools: string[]) {
  const [table] = page("docs/tools.md").split("\n## ");
  for (const tool of tools) {
    const [version] = /(?<=@)\d+\.\d+\.\d+$/.exec(tool) ?? [];
    if (version) expect(table).toContain(version);
  }
  return Project.with(...tools);
}

export const TYPESCRIPT = "typescript@6.0.3";
export const TS_PATCH = "ts-patch@4.0.1";
