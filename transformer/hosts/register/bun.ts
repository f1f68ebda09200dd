import { fork } from "node:child_process";
import { join } from "node:path";
import { findTypeScript } from "../../compilers/find.js";
import { prepareFile, TYPESCRIPT } from "./compile.js";

interface Loaded {
  readonly contents: string;
  readonly loader: string;
}
interface Build {
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => Loaded | Promise<Loaded>): void;
}
export interface Bun {
  plugin(plugin: { name: string; setup(build: Build): void }): void;
}

export function hookBun(bun: Bun): void {
  const prepare = findTypeScript(process.cwd()).isNative ? inNode() : undefined;
  const loaded = (path: string, contents: string): Loaded => ({
    contents,
    loader: path.endsWith("x") ? "tsx" : "ts",
  });
  bun.plugin({
    name: "keyed-by",
    setup: (build) =>
      build.onLoad({ filter: TYPESCRIPT }, ({ path }) =>
        prepare ? prepare(path).then((contents) => loaded(path, contents)) : loaded(path, prepareFile(path)),
      ),
  });
}

/**
 * TypeScript 7's API relies on Node's internals, so under Bun a Node process prepares the files, in the order
 * requested.
 */
function inNode(): (path: string) => Promise<string> {
  const helper = fork(join(__dirname, "helper.js"), {
    execPath: "node",
    execArgv: [],
    serialization: "json",
  });
  const waiting: { resolve(contents: string): void; reject(error: Error): void }[] = [];
  const fail = (): void => {
    const error = new Error(
      'On TypeScript 7, keyed-by/register needs "node" on the path in Bun. Install it, or use TypeScript 6.',
    );
    for (const { reject } of waiting.splice(0)) reject(error);
  };
  const keepAlive = (): void => {
    for (const handle of [helper, helper.channel]) handle?.[waiting.length > 0 ? "ref" : "unref"]?.();
  };
  helper.on("error", fail).on("exit", fail);
  helper.on("message", ({ contents, error }: { contents: string; error?: string }) => {
    const { resolve, reject } = waiting.shift()!;
    keepAlive();
    if (error === undefined) resolve(contents);
    else reject(new Error(error));
  });
  return (path) =>
    new Promise((resolve, reject) => {
      waiting.push({ resolve, reject });
      keepAlive();
      helper.send(path);
    });
}
