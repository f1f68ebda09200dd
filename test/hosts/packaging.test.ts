import { pathToFileURL } from "node:url";
import { README_OUTPUT, README_PROGRAM, setUp } from "../support/manual";
import { fixture, ok, Project, ROOT, succeeds, TARBALL, tsconfig } from "../support/project";
import { node, TS_PATCH, TYPESCRIPT, withTools } from "./versions";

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

const PNPM = "pnpm@10";

describe.each(["npm", "pnpm"])("with %s", (manager) => {
  const add = manager === "npm" ? "install" : "add";
  const exec = manager === "npm" ? ["npx"] : ["pnpm", "exec"];
  let tools: Project;
  beforeAll(() => void (tools = new Project().install(PNPM)));
  const run = (project: Project, ...command: string[]) =>
    project.run("env", `PATH=${tools.path("node_modules/.bin")}:${process.env.PATH}`, ...command);

  test("the README's commands take an empty folder to a program that runs", () => {
    const project = new Project(README_PROGRAM);
    succeeds(run(project, manager, add, TARBALL));
    succeeds(run(project, ...exec, "keyed-by", "init", "--install"));
    succeeds(run(project, manager, "run", "build"));
    expect([project.tsc("--version").output, project.node("dist/main.js")]).toEqual([
      "Version 6.0.3",
      ok(README_OUTPUT),
    ]);
    expect(run(project, ...exec, "keyed-by", "init", "--install")).toEqual(
      ok(expect.stringContaining("already set up")),
    );
  });

  test("a workspace's package builds, though a sibling has TypeScript 7", () => {
    const manifest = (name: string, typescript: string) => ({
      name,
      devDependencies: { typescript },
      dependencies: { "keyed-by": `file:${TARBALL}` },
    });
    const root = new Project({
      ...(manager === "npm"
        ? { "package.json": { workspaces: ["a", "b"] } }
        : { "pnpm-workspace.yaml": "packages: [a, b]\n" }),
      "a/package.json": manifest("a", "7.1.2"),
      "b/package.json": { ...manifest("b", "6.0.3"), scripts: { build: "tsc" } },
      "b/tsconfig.json": tsconfig({ plugins: undefined }),
      ...fixture("first-example", "b/src"),
    });
    succeeds(run(root, manager, "install"));
    const inB = (...command: string[]) => run(root, "env", "-C", "b", ...command);
    succeeds(inB(...exec, "keyed-by", "init", "--install"));
    succeeds(inB(manager, "run", "build"));
    expect(root.node("b/out/main.js")).toEqual(ok("true Ann 3"));
  });
});

test.each(["tspc", "tsdown"])("a library that %s builds has the members' bodies and their types", (tool) => {
  const library = withTools(TYPESCRIPT, TS_PATCH, "tsdown@0.23.9").write({
    ...setUp("tsdown.config.mjs"),
    "tsconfig.json": tsconfig({ declaration: true, outDir: "dist" }),
    "src/index.ts":
      tool === "tspc"
        ? 'import { keyedBy } from "keyed-by";\n@keyedBy("id") export class Sku { id = "a"; }'
        : setUp("src/index.ts")["src/index.ts"],
  });
  succeeds(tool === "tspc" ? library.tspc() : library.run(node(24), library.installed(".bin/tsdown")));
  const user = library.child({
    "tsconfig.json": tsconfig({ plugins: undefined }),
    "src/main.mts": `import { Sku } from "../../dist/${library.list("dist").find((name) => name.endsWith("js"))}";
      declare const console: { log(value: unknown): void };
      // @ts-expect-error The bare key is a string.
      Sku.hashSet().has(1);
      console.log(Sku.hashSet(new Sku()).get(new Sku().id)?.equals(new Sku()));`,
  });
  expect([user.tsc(), user.node("out/main.mjs")]).toEqual([ok(), ok("true")]);
});
