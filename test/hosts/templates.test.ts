// Each framework's own template, from its scaffolder, with the README's two commands and nothing else.
import { spawn } from "node:child_process";
import { createServer, type AddressInfo } from "node:net";
import { dirname } from "node:path";
import { fixture, Project, succeeds, TARBALL, until } from "../support/project";
import { pageAt } from "./chromium";
import { node, withTools } from "./versions";

const USERS = fixture("users")["src/users.ts"];
const SHOWN = "Ann has 3";

let tools: Project;
beforeAll(
  () => void (tools = withTools("create-vite@9.4.1", "create-next-app@16.4.3", "@nestjs/cli@12.0.15")),
);

/** The template, in the folder `app`, where commands run on Node 24. */
class App {
  readonly project = new Project();
  private readonly env = [`PATH=${dirname(node(24))}:${process.env.PATH}`, "NEXT_TELEMETRY_DISABLED=1"];

  constructor(scaffolder: string, ...args: string[]) {
    this.project.run("rm", "package.json");
    succeeds(this.project.run("env", ...this.env, tools.installed(`.bin/${scaffolder}`), ...args));
    succeeds(this.run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", TARBALL));
    succeeds(this.run("npx", "keyed-by", "init", "--install"));
    expect(this.run("npx", "keyed-by", "init").output).toContain("already set up");
  }

  run(...command: string[]) {
    return this.project.run("env", "-C", "app", ...this.env, ...command);
  }

  passes(...scripts: string[]) {
    for (const script of scripts) succeeds(this.run("npm", "run", script));
  }

  /** A type error in the keyed file, and one of ours, each fail the build. */
  refusesMistakesIn(file: string) {
    const text = this.project.read(file);
    for (const [mistake, code] of [
      ["users.get(1);", /TS2345|not assignable/],
      ["void collection!(1);", /77020/],
    ] as const) {
      this.project.write({ [file]: text + mistake });
      const { status, output } = this.run("npm", "run", "build");
      expect([status === 0, output]).toEqual([false, expect.stringMatching(code)]);
    }
  }

  /** Runs a server's script on a free port of this machine, for as long as `use` takes. */
  async serving(script: string, flags: (port: number) => string[], use: (url: string) => Promise<void>) {
    const probe = createServer();
    await new Promise<void>((resolve) => probe.listen(0, "127.0.0.1", resolve));
    const { port } = probe.address() as AddressInfo;
    await new Promise((resolve) => probe.close(resolve));
    const command = [
      "-C",
      "app",
      "-u",
      "NODE_ENV",
      ...this.env,
      `PORT=${port}`,
      "npm",
      "run",
      script,
      "--",
      ...flags(port),
    ];
    // In a group of its own, so that npm's children end with it.
    const server = spawn("env", command, { cwd: this.project.folder, detached: true });
    let output = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (data) => (output += data));
    const url = `http://127.0.0.1:${port}/`;
    try {
      await until(
        () => fetch(url).catch(() => false),
        () => `${url}:\n${output}`,
      );
      await use(url);
    } finally {
      process.kill(-server.pid!, "SIGKILL");
    }
  }
}

test("create-vite's react-ts, where the decorator alone is enough", async () => {
  const app = new App("create-vite", "app", "--template", "react-ts", "--no-interactive");
  const { project } = app;
  project.write({ "app/src/readme.ts": USERS });
  project.write({
    "app/src/users.ts": project
      .read("app/src/readme.ts")
      .replace(/ extends Keyed<.*>| Keyed,|\s+super\(\);/g, ""),
  });
  project.write({
    "app/src/App.tsx":
      'import { summary } from "./users.ts";\nexport default function App() { return <p>{summary}</p>; }',
  });
  expect(project.read("app/src/users.ts")).not.toContain("Keyed");
  app.passes("build", "lint");
  for (const script of ["dev", "preview"]) {
    await app.serving(
      script,
      (port) => ["--host", "127.0.0.1", "--port", `${port}`],
      async (url) => {
        expect(await pageAt(url, project)).toContain(`<p>${SHOWN}</p>`);
      },
    );
  }
  app.refusesMistakesIn("app/src/users.ts");
});

test("create-next-app, on Turbopack", async () => {
  const app = new App(
    "create-next-app",
    "app",
    "--yes",
    "--empty",
    "--disable-git",
    "--use-npm",
    "--skip-install",
  );
  const { project } = app;
  project.write({
    "app/app/users.ts": USERS,
    "app/app/client.tsx": `"use client";
import { useSyncExternalStore } from "react";
import { summary } from "./users";
export function Client() {
  return <i>{useSyncExternalStore(() => () => {}, () => summary, () => "not yet")}</i>;
}`,
    "app/app/page.tsx": `import { Client } from "./client";
import { summary } from "@/app/users";
export default function Home() { return <main><p>{summary}</p><Client /></main>; }`,
  });
  app.passes("build", "lint");
  const flags = (port: number) => ["--hostname", "127.0.0.1", "--port", `${port}`];
  await app.serving("start", flags, async (url) =>
    expect(await pageAt(url, project)).toContain(`<p>${SHOWN}</p><i>${SHOWN}</i>`),
  );
  await app.serving("dev", flags, async (url) => {
    const shows = (text: string) =>
      until(
        async () => (await (await fetch(url)).text()).includes(`<p>${text}</p>`),
        () => text,
      );
    await shows(SHOWN);
    project.edit("app/app/users.ts", "} has ${", "} now has ${");
    await shows("Ann now has 3");
  });
  const users = project.read("app/app/users.ts");
  app.refusesMistakesIn("app/app/users.ts");

  // Without the loader, the decorator works at run time.
  const portable = users.replace("collection(", "User.btreeSet(").replace("collection, ", "");
  project.write({ "app/app/users.ts": portable }).edit("app/next.config.ts", '"keyed-by/loader"', "");
  app.passes("build");
  expect(project.read("app/.next/server/app/index.html")).toContain("<p>Ann now has 3</p>");
});

test("nest new", async () => {
  const app = new App(
    "nest",
    "new",
    "app",
    "--skip-git",
    "--skip-install",
    "--package-manager",
    "npm",
    "--no-interactive",
    "--no-observe",
    "--skip-skills",
  );
  const { project } = app;
  project.write({ "app/src/users.ts": USERS });
  project.edit("app/src/app.service.ts", "'Hello World!'", `summary.replace('${SHOWN}', 'Hello World!')`);
  project.edit("app/src/app.service.ts", "\n", "\nimport { summary } from './users.js';\n");
  app.passes("build", "lint", "test", "test:e2e");
  await app.serving(
    "start:dev",
    () => [],
    async (url) => expect(await (await fetch(url)).text()).toBe("Hello World!"),
  );
  app.refusesMistakesIn("app/src/users.ts");
});
