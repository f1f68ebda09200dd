// Reports on a package-lock.json: `npm start`, or `npm start -- path/to/package-lock.json`.
import { resolve } from "node:path";
import { BTreeMap, type BTreeSet, compare, HashMap } from "keyed-by";
import { type Package, readLockfile } from "./lockfile.js";

const SCOPES_SHOWN = 3;

function printSeveralVersions(packages: BTreeSet<Package>): void {
  const repeated = BTreeMap.groupBy(packages, ({ name }) => name);
  repeated.retain((releases) => releases.length > 1);
  console.log(`\nInstalled in several versions: ${repeated.size}`);
  for (const [name, releases] of repeated) {
    const versions = releases
      .sort((a, b) => a.version.localeCompare(b.version, "en", { numeric: true }))
      .map(({ version, copies }) => (copies > 1 ? `${version} (${copies} copies)` : version));
    console.log(`  ${name}: ${versions.join(", ")}`);
  }
}

function printLargestScopes(packages: BTreeSet<Package>): void {
  const sizes = new HashMap<string, number>();
  for (const { name } of packages) {
    if (name.startsWith("@")) sizes.update(name.split("/")[0], (size = 0) => size + 1);
  }
  const largest = [...sizes].sort(([a, aSize], [b, bSize]) => compare([bSize, a], [aSize, b]));
  for (const [scope, size] of largest.slice(0, SCOPES_SHOWN)) {
    console.log(`\nIn ${scope}: ${size}`);
    for (const { name, version } of packages.range({ startsWith: `${scope}/` })) {
      console.log(`  ${name} ${version}`);
    }
  }
}

const [given] = process.argv.slice(2);
let packages: BTreeSet<Package>;
try {
  // npm runs a script in the package's folder, and says here where the command was typed.
  packages = readLockfile(given ? resolve(process.env.INIT_CWD ?? ".", given) : "package-lock.json");
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  const cause = code === "ENOENT" ? "there is no such file" : message.replace(/\s+/g, " ");
  console.error(
    `Cannot read ${given ?? "package-lock.json"}: ${cause}. Give the path of a package-lock.json.`,
  );
  process.exit(1);
}
console.log(`Packages: ${packages.size}`);
printSeveralVersions(packages);
printLargestScopes(packages);
