import { pathToFileURL } from "node:url";
import { fixture, ok, Project, ROOT, TARBALL, tsconfig } from "../support/project";
import { TS_PATCH, TYPESCRIPT } from "./versions";

test("publint and arethetypeswrong pass on the tarball", () => {
  const project = new Project().install("publint@0.3.25", "@arethetypeswrong/cli@0.18.5");
  expect(project.run("npx", "publint", "run", "--strict", TARBALL)).toEqual(
    ok(expect.stringContaining("All good")),
  );
  expect(project.run("npx", "attw", TARBALL)).toEqual(ok(expect.stringContaining("No problems found")));
});

test("the last commit installs from its git URL, and builds the first example", () => {
  const installed = new Project().install(`git+${pathToFileURL(ROOT)}`, TYPESCRIPT, TS_PATCH);
  for (const type of ["commonjs", "module"]) {
    for (const experimentalDecorators of [false, true]) {
      const config = tsconfig({ experimentalDecorators });
      const project = installed.child({
        ...fixture("first-example"),
        "package.json": { type },
        "tsconfig.json": config,
      });
      expect([project.tspc(), project.node("out/main.js")]).toEqual([ok(), ok("true Ann 3")]);
    }
  }
});

test("a project on TypeScript 7 keeps it, and init's command then makes tspc work", () => {
  const project = new Project({
    ...fixture("first-example"),
    "tsconfig.json": tsconfig({ plugins: undefined }),
  });
  project.install("typescript@7").install(TARBALL);
  expect(project.tsc("--version").output).toContain("Version 7");
  const [command] = /(?<=npm install ).*/.exec(project.run("npx", "keyed-by", "init").output)!;
  project.install(...command.split(" "));
  expect([project.run("npx", "tspc"), project.node("out/main.js")]).toEqual([ok(), ok("true Ann 3")]);
  expect(project.tool("@typescript/native/bin/tsc", "--version").output).toContain("Version 7");
});
