import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { page } from "../support/manual";
import { Project, TARBALL } from "../support/project";

/** Fails unless the manual's table lists the version of each of these. */
export function listed(...tools: string[]) {
  const table = page("docs/tools.md")
    .split("\n## ")
    .find((section) => section.startsWith("Tested versions"));
  for (const tool of tools) {
    const [version] = /(?<=@)\d+\.\d+\.\d+$/.exec(tool) ?? [];
    if (version) expect(table).toContain(version);
  }
  return tools;
}

/** The packed package and these tools. */
export const withTools = (...tools: string[]) => Project.with(...listed(...tools));

export const TYPESCRIPT = "typescript@6.0.3";
export const TS_PATCH = "ts-patch@4.0.1";
export const NATIVE = "typescript@7.1.2";

/** The path of conda-forge's build of another Node. Each worker installs it when it first needs it. */
export function node(major: 22 | 24 | 26) {
  const prefix = join(dirname(TARBALL), `node-${major}-${process.env.JEST_WORKER_ID}`);
  const path = join(prefix, "bin/node");
  if (!existsSync(path)) {
    const args = ["create", "-y", "-q", "-p", prefix, "--override-channels", "-c", "conda-forge"];
    const { error, status, stderr } = spawnSync("micromamba", [...args, `nodejs=${major}`]);
    if (error)
      throw new Error("test:hosts takes Node 22, 24 and 26 from conda-forge. Put micromamba on the path.");
    if (status !== 0) throw new Error(`micromamba could not install Node ${major}:\n${stderr}`);
  }
  expect(spawnSync(path, ["--version"]).stdout.toString()).toMatch(`v${major}.`);
  return path;
}
