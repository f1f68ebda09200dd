// jest's global set-up for the hosts: the packed package, and beside it conda-forge's builds of Node.
const { spawnSync } = require("node:child_process");
const { dirname, join } = require("node:path");
const pack = require("../support/sandbox.js");

module.exports = () => {
  pack();
  for (const major of [22, 24, 26]) {
    const prefix = join(dirname(process.env.TARBALL), `node-${major}`);
    const args = ["create", "-y", "-q", "-p", prefix, "--override-channels", "-c", "conda-forge"];
    const { error, status, stderr } = spawnSync("micromamba", [...args, `nodejs=${major}`]);
    if (error)
      throw new Error("test:hosts takes Node 22, 24 and 26 from conda-forge. Put micromamba on the path.");
    if (status !== 0) throw new Error(`micromamba could not install Node ${major}:\n${stderr}`);
  }
};
