// Installs and builds whatever is missing or stale, then compiles the named projects with tspc. It reports on
// standard error, which leaves standard output to the command that follows.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function changed(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const children = stats?.isDirectory() ? readdirSync(path).map((name) => changed(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...children);
}

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", [], { shell: true });
}
// The examples, tests and benchmark name the plugin as users do, so the package has to be installed in itself.
if (!existsSync("node_modules/keyed-by")) symlinkSync("..", "node_modules/keyed-by", "junction");
const sources = ["runtime", "transformer", "cli", "scripts", "package.json", "tsconfig.json"];
if (changed("dist/esm/derive.d.ts") < Math.max(...sources.map(changed))) {
  run(process.execPath, ["scripts/build.mjs"]);
}
for (const project of process.argv.slice(2)) {
  run(process.execPath, ["node_modules/ts-patch/bin/tspc.js", "--project", project]);
}
