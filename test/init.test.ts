// The two promises of init, over generated projects. A real shell runs each script, with stand-ins for the programs.
import { chmodSync } from "node:fs";
import fc from "fast-check";
import { ConfigFile } from "../transformer/config/config-file";
import { projectsOf } from "../transformer/config/references";
import { filesOf, projectOf, recipe } from "./support/generated-projects";
import { CLI, Project, withCompiler } from "./support/project";
import { SEED } from "./support/values";

const LOG = 'echo "$(basename "$0") $*" >> "$LOG"';
const PROGRAMS = {
  tsc: LOG,
  tspc: LOG,
  "keyed-by": LOG,
  npx: '"$@"',
  "cross-env": 'env "$@"',
  concurrently: 'shift 2; for command; do sh -c "$command"; done',
};

/** The calls of a compiler that the build script makes. */
function compilersIn(project: Project) {
  const { build } = JSON.parse(project.read("package.json")).scripts;
  const [bin, log] = ["node_modules/.bin", "node_modules/log"];
  for (const [name, body] of Object.entries(PROGRAMS))
    chmodSync(
      project.write({ [`${bin}/${name}`]: `#!/bin/sh\n${body}`, [log]: "" }).path(`${bin}/${name}`),
      0o755,
    );
  const env = [`PATH=${project.path(bin)}:${process.env.PATH}`, `LOG=${project.path(log)}`];
  return { ...project.run("env", ...env, "sh", "-c", build), calls: project.read(log).trim().split("\n") };
}

test("init does no harm, and exits with 0 only if every tool has the plugin", () => {
  const command = withCompiler().installed(CLI);
  const property = fc.property(recipe, (chosen) => {
    const project = new Project({
      ...projectOf(chosen).files,
      "node_modules/typescript/package.json": { version: chosen.typescript },
    });
    const [before, ran] = [filesOf(project), compilersIn(project)];
    const dry = project.run(command, "init", "--dry-run");
    expect(filesOf(project)).toEqual(before);

    const { status, output } = project.run(command, "init");
    const after = filesOf(project);
    expect(dry.output.replaceAll("Would add", "Added").replaceAll("Would create", "Created")).toBe(output);
    for (const name of Object.keys(after))
      expect(output.includes(` ${name.slice(2)}:\n`)).toBe(after[name] !== before[name]);
    for (const [name, text] of Object.entries(before))
      expect(after[name].includes("// Kept.")).toBe(text.includes("// Kept."));
    expect([status, dry.status]).toEqual(chosen.stranger ? [1, 1] : [0, 0]);
    if (chosen.stranger) expect(output).toContain(`${chosen.stranger.split(" ")[0]}, in the script "dev"`);
    expect(output).toMatch(/Build with "npm run build".$/);

    const runs = compilersIn(project);
    expect(runs).toEqual({
      ...ran,
      calls: [expect.stringMatching(chosen.typescript < "7" ? /^tspc/ : /^keyed-by build/)],
    });
    const built = new ConfigFile(project.path(/-p (\S+)/.exec(runs.calls[0])?.[1] ?? "."));
    for (const config of projectsOf(built, true))
      expect(JSON.stringify(config.plugins())).toContain("keyed-by/transformer");
    if (chosen.runner !== "none") expect(Object.values(after).join()).toMatch(/keyed-by\/(jest|unplugin)/);

    expect([project.run(command, "init").status, filesOf(project)]).toEqual([status, after]);
  });
  fc.assert(property, { seed: SEED, numRuns: 30 });
});

test.each([true, false])("init says so if erasableSyntaxOnly is on: %s", (erasableSyntaxOnly) => {
  const project = new Project({
    "package.json": {},
    "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }] },
    "tsconfig.app.json": { compilerOptions: { erasableSyntaxOnly } },
  });
  const { status, output } = project.run(withCompiler().installed(CLI), "init");
  expect([status, output.includes('"erasableSyntaxOnly" is on')]).toEqual([0, erasableSyntaxOnly]);
});
