import { spawnSync } from "node:child_process";
import { fixture, ok, ROOT, tsconfig } from "../support/project";
import { node, withTools } from "./versions";

test.each([
  ["tsx@4.23.16", "tsx", []],
  ["bun@1.5.0", "bun", []],
  ["deno@2.9.6", "deno", ["run", "--quiet", "--check"]],
])("%s runs the portable spelling, with no TypeScript installed", (tool, command, args) => {
  const project = withTools(tool).write({
    ...fixture("portable"),
    "package.json": { type: "module", dependencies: { "keyed-by": "*" } },
    "tsconfig.json": tsconfig({ plugins: undefined }),
  });
  expect(project.list("node_modules")).not.toContain("typescript");
  expect(project.run(project.installed(`.bin/${command}`), ...args, "src/main.ts")).toEqual(ok("true Ann 3"));
});

// `npm test` is the run on Node 20.
test.each([22, 24] as const)("the behaviour tests pass on Node %i", (major) => {
  const { status, stderr } = spawnSync(
    node(major),
    ["node_modules/jest/bin/jest.js", "-i", "--selectProjects", "with the transformer"],
    {
      cwd: ROOT,
      encoding: "utf8",
    },
  );
  expect({ status, output: stderr }).toEqual(ok(expect.stringMatching(/Tests: +\d+ passed/)));
});
