import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { createServer, type AddressInfo } from "node:net";
import { dirname } from "node:path";
import { fixture, Project, succeeds, TARBALL, until } from "../support/project";
import { pageAt } from "./chromium";
import { node } from "./versions";

/** A keyed class, a static helper and a literal; the same with the decorator alone; and what either works out. */
export const USERS = fixture("users")["src/users.ts"];
export const BARE_USERS = USERS.replace(/ extends Keyed<.*>| Keyed,|\s+super\(\);/g, "");
export const SHOWN = "Ann has 3";

const QUIET = [
  ...["NEXT", "NUXT", "ASTRO"].map((name) => `${name}_TELEMETRY_DISABLED=1`),
  ...["NG_CLI_ANALYTICS=false", "EXPO_NO_TELEMETRY=1", "EXPO_OFFLINE=1", "WRANGLER_SEND_METRICS=false"],
  ...["npm_config_prefer_offline=true", "npm_config_audit=false", "npm_config_fund=false"],
];

/** The template, in the folder `app`, where commands run on Node 24. */
export class App {
  readonly project = new Project();
  private readonly env = [`PATH=${dirname(node(24))}:${process.env.PATH}`, ...QUIET];

  /** From a scaffolder's command, or from files. */
  constructor(template: string[] | object) {
    this.project.run("rm", "package.json");
    if (Array.isArray(template)) succeeds(this.project.run("env", ...this.env, ...template));
    else this.write(template);
  }

  /** The README's two commands. It gives what the second printed. */
  init(status = 0) {
    succeeds(this.run("npm", "install", TARBALL));
    const result = this.run("npx", "keyed-by", "init", "--install");
    expect(result).toMatchObject({ status });
    expect(this.run("npx", "keyed-by", "init").output).toMatch(
      status === 0 ? /already set up/ : /^(?!Added|Created)/,
    );
    return result.output;
  }

  reinstall() {
    succeeds(this.run("npm", "ci"));
  }

  write(files: object) {
    this.project.write(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [`app/${name}`, text])),
    );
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

  /** The build fails and says why, for as long as the file has this text. */
  refuses(file: string, text: string, message: RegExp) {
    const old = this.project.read(`app/${file}`);
    this.write({ [file]: text });
    const { status, output } = this.run("npm", "run", "build");
    expect([status === 0, output]).toEqual([false, expect.stringMatching(message)]);
    this.write({ [file]: old });
  }

  /** What Chromium shows of a folder that has been built. */
  async pageIn(folder: string) {
    const server = createHttpServer(({ url }, response) => {
      const path = this.project.path(`app/${folder}${url === "/" ? "/index.html" : url}`);
      response.setHeader("content-type", path.endsWith(".js") ? "text/javascript" : "text/html");
      response.end(existsSync(path) ? readFileSync(path) : "");
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    try {
      return await pageAt(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, this.project);
    } finally {
      server.close();
    }
  }

  /** Runs a server's script on a free port of this machine, for as long as `use` takes. */
  async serving(script: string, flags: (port: number) => string[], use: (url: string) => Promise<void>) {
    const probe = createServer();
    await new Promise<void>((resolve) => probe.listen(0, "127.0.0.1", resolve));
    const { port } = probe.address() as AddressInfo;
    await new Promise((resolve) => probe.close(resolve));
    // As on a developer's machine: where CI is set, Expo's server watches no files.
    const env = ["-u", "NODE_ENV", "-u", "CI", ...this.env, `PORT=${port}`, "HOST=127.0.0.1"];
    const command = ["-C", "app", ...env, "npm", "run", script, "--", ...flags(port)];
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
