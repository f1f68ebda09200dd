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

// The parsers and the resolver are shipped as files of ours, and are no dependencies.
for (const entry of [
  "cli/parser.ts",
  ...readdirSync("transformer/bundled").map((name) => `transformer/bundled/${name}`),
]) {
  const external = ["../transformer/*"];
  const built = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    platform: "node",
    external,
    metafile: true,
    write: false,
  });
  const folders = new Set(
    Object.keys(built.metafile.inputs).flatMap(
      (path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
    ),
  );
  const licences = [...folders].map(
    (folder) =>
      `/*! Contains ${folder.split("node_modules/").at(-1)}.\n\n${readFileSync(`${folder}/${readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))}`, "utf8")}*/\n`,
  );
  writeFileSync(`dist/cjs/${entry.replace(/ts$/, "js")}`, licences.join("") + built.outputFiles[0].text);
}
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
