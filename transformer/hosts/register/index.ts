// This is the entry for `node --import keyed-by/register main.ts`, and the preload for Bun.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { type Bun, hookBun } from "./bun.js";
import { compileFile, formatOf, sourceOf, TYPESCRIPT } from "./compile.js";
import { load, resolve } from "./hooks.js";

interface Loader {
  registerHooks?(hooks: object): void;
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...rest: unknown[]): string;
  _extensions: Record<string, (module: { _compile(code: string, path: string): void }, path: string) => void>;
}

const bun = (globalThis as { Bun?: Bun }).Bun;
const loader = Module as unknown as Loader;

if (bun) {
  hookBun(bun);
} else {
  process.setSourceMapsEnabled(true);
  if (loader.registerHooks) loader.registerHooks({ load, resolve });
  else hookOlderNode();
  hookExtensions();
}

/** Before Node 22.15, the hooks for ES modules run in a thread of their own, and `require` has none. */
function hookOlderNode(): void {
  Module.register("./hooks.js", pathToFileURL(__filename));
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = (specifier, parent, ...rest) =>
    resolveFilename.call(loader, sourceOf(specifier, parent?.filename) ?? specifier, parent, ...rest);
}

/** Tools such as nyc wrap `require.extensions`, and then `require` goes through no other hook. */
function hookExtensions(): void {
  for (const extension of [".ts", ".tsx", ".cts"]) {
    // Node tries each enumerable extension for every `require`, in packages too. So these are not enumerable.
    if (loader.registerHooks && !(extension in loader._extensions))
      Object.defineProperty(loader._extensions, extension, { writable: true, configurable: true });
    loader._extensions[extension] = (module, path) =>
      loader.registerHooks && (!TYPESCRIPT.test(path) || formatOf(path) === "module")
        ? loader._extensions[".js"](module, path)
        : module._compile(compileFile(path, "commonjs"), path);
  }
}
