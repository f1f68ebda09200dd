// jest's global set-up: chooses the seed, and packs the package once, into a folder outside the checkout, where tests install it.
const { execFileSync } = require("node:child_process");
const { mkdtempSync, realpathSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

module.exports = () => {
  process.env.SEED ??= "20261221";
  const sandbox = realpathSync(mkdtempSync(join(tmpdir(), "keyed-by-")));
  process.on("exit", () => rmSync(sandbox, { recursive: true, force: true }));
  const args = ["pack", "--ignore-scripts", "--silent", "--pack-destination", sandbox];
  const name = execFileSync("npm", args, { cwd: join(__dirname, "../.."), encoding: "utf8" }).trim();
  process.env.TARBALL = join(sandbox, name);
};
