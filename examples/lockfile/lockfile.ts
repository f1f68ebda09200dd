import { readFileSync } from "node:fs";
import { BTreeSet, keyedBy } from "keyed-by";

/** One release of a package, however many times it is installed. */
@keyedBy("name", "version")
export class Package {
  copies: number = 0;

  constructor(
    readonly name: string,
    readonly version: string,
  ) {}
}

type Json = Record<string, unknown>;
type Install = readonly [name: string, entry: Json];

/** The packages in an npm lockfile of any version, sorted by name and version. */
export function readLockfile(path: string): BTreeSet<Package> {
  const lockfile: unknown = JSON.parse(readFileSync(path, "utf8").trimStart());
  if (!isJson(lockfile) || typeof lockfile.lockfileVersion !== "number") {
    throw new Error('it has no "lockfileVersion"');
  }
  const packages = new BTreeSet<Package>();
  for (const [name, { version }] of lockfile.lockfileVersion > 1 ? flat(lockfile) : nested(lockfile)) {
    // A link to a workspace has no version.
    if (typeof version !== "string") continue;
    packages.add(new Package(name, version)).get([name, version])!.copies++;
  }
  return packages;
}

/** Since version 2, each package is listed under its path. */
function* flat({ packages }: Json): Iterable<Install> {
  for (const [path, entry] of entriesOf(packages, "packages")) {
    const folders = path.split("node_modules/");
    if (folders.length > 1) yield [typeof entry.name === "string" ? entry.name : folders.at(-1)!, entry];
  }
}

function* nested({ dependencies = {} }: Json): Iterable<Install> {
  for (const [name, entry] of entriesOf(dependencies, "dependencies")) {
    yield [name, entry];
    yield* nested(entry);
  }
}

function entriesOf(table: unknown, name: string): [string, Json][] {
  if (isJson(table) && Object.values(table).every(isJson)) return Object.entries(table) as [string, Json][];
  throw new Error(`its "${name}" is not a table of packages`);
}

function isJson(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
