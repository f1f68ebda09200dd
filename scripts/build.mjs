// Compiles the package into dist/.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { rollup } from "rollup";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync("dist", { recursive: true, force: true });
for (const project of [".", "runtime"]) {
  try {
    execFileSync(process.execPath, [tsc, "--project", project], { stdio: ["ignore", 2, 2] });
  } catch {
    process.exit(1);
  }
}

// Node gets the runtime as one file. V8 takes nothing from another module for a constant, and each such use spends
// its budget for inlining: a small table took up to 1.4 times as long. Bundlers for the browser get the modules, to leave
// some out. Those for Node get what Node does, since some only trace which files it will need, and copy those.
for (const name of readdirSync("dist/cjs/runtime", { recursive: true })) {
  if (name.endsWith(".js")) rmSync(`dist/cjs/runtime/${name}`);
}
const runtime = await rollup({ input: ["dist/esm/index.js", "dist/esm/derive.js"] });
for (const [format, dir] of [
  ["cjs", "dist/cjs/runtime"],
  ["es", "dist/esm/node"],
]) {
  const manualChunks = (id) => (/esm.(index|derive)\.js$/.test(id) ? undefined : "core");
  await runtime.write({
    format,
    dir,
    manualChunks,
    chunkFileNames: "core.js",
    esModule: true,
    minifyInternalExports: false,
  });
}

// Only `init` parses configs and scripts, so the parsers are shipped as one file, and are no dependencies.
const licences = ["@babel/parser", "unbash"].map(
  (name) => `/*! Contains ${name}.\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/`,
);
buildSync({
  entryPoints: ["cli/parser.ts"],
  outfile: "dist/cjs/cli/parser.js",
  bundle: true,
  minify: true,
  platform: "node",
  banner: { js: licences.join("\n") },
});
chmodSync(manifest.bin["keyed-by"], 0o755);

writeFileSync("dist/esm/package.json", '{ "type": "module", "sideEffects": false }\n');
// Both builds share one set of declarations, so that a class typed against either fits the other.
for (const entry of ["index", "derive"]) {
  writeFileSync(`dist/esm/${entry}.d.ts`, `export * from "../cjs/runtime/${entry}.js";\n`);
}

// ttypescript, tsserver and older bundlers ignore "exports", and look for a file of the entry's name. Its types
// go beside it: through "typesVersions", tsserver would try to run the declarations.
for (const entry of ["derive", "editor", "jest", "loader", "metro", "register", "transformer", "unplugin"]) {
  const target = manifest.exports[`./${entry}`];
  const load = `require("${target.default ?? target}")`;
  writeFileSync(`${entry}.js`, `module.exports = ${load};\n`);
  writeFileSync(`${entry}.d.ts`, `import entry = ${load};\nexport = entry;\n`);
}
