// What earlier releases emitted and stored must go on working on this runtime, beside newly emitted classes.
import { readFileSync } from "node:fs";
import { fixture, ok, Project, ROOT, tsconfig, withCompiler } from "./support/project";
import { SEED } from "./support/values";

const MAIN = `import assert from "node:assert/strict";
import { BTreeMap, BTreeSet, equals, hash, HashMap, HashSet, keyedBy, keyOf } from "keyed-by";
import * as old from "../library/library.js";
import * as other from "../other/library.js";
const { Account, ByEmail, Cell, Device } = old;

@keyedBy("x", "y") class Point { constructor(readonly x: number, readonly y: number) {} }
@keyedBy("y") class Row extends Cell {}
class Plain extends Cell {}
@keyedBy("cell", "owner") class Claim { constructor(readonly cell: old.Cell, readonly owner: old.Account) {} }

const cell = new Cell(1, 2);
assert.deepEqual([cell.equals(new Plain(1, 2)), cell.compare(new Cell(1, 3)), cell.hash()], [true, -1, hash([1, 2])]);
assert.deepEqual([old.cells.has([3, 4]), old.ages.first(), old.nested.get("ann")], [true, ["ann", 31], new Set([1])]);
assert.deepEqual(old.native, new Map([["a", [1]]]));
assert.equal(Device.btreeMap([new Device(7), 1]).get([7, undefined]), 1);
assert.equal(ByEmail.hashSet(new ByEmail({ email: "a" })).has("a"), true);
// @ts-expect-error The bare key is a string.
Account.hashSet().has(1);

const Labelled = old.labelled(Point);
const Relabelled = other.labelled(Cell);
const families = [
  [cell, new Plain(1, 2)],
  [new Point(1, 2), new Point(1, 2)],
  [new Row(1, 2), new Row(9, 2)],
  [new Labelled(1, 2), new Labelled(3, 4)],
  [new Relabelled(1, 2), new Relabelled(3, 4)],
  [new other.Cell(1, 2), new other.Cell(1, 2)],
  [new Claim(cell, new Account("a")), new Claim(new Cell(1, 2), new Account("a"))],
] as { equals(other: unknown): boolean }[][];
assert.deepEqual([keyOf(families[2][0]), keyOf(families[3][0])], [2, "same"]);
assert.equal(new HashSet(families.flat()).size, families.length);
for (const mine of families) {
  assert.deepEqual([new HashSet(mine).size, new BTreeSet(mine).size], [1, 1]);
  const bare = keyOf(mine[1]);
  assert.deepEqual([new HashSet(mine).has(bare), new BTreeSet(mine).has(bare)], [true, true]);
  for (const theirs of families) {
    assert.equal(new HashSet([...mine, ...theirs]).size, mine === theirs ? 1 : 2);
    assert.deepEqual([mine[0].equals(theirs[1]), equals(mine[0], theirs[1])], [mine === theirs, mine === theirs]);
    if (mine !== theirs) assert.throws(() => new BTreeSet([mine[0], theirs[0]]), TypeError);
  }
}

// Format 1 of toJSON().
for (const Class of [HashMap, BTreeMap]) {
  const stored = '[[[1,"a"],{"n":1}],[[2,"b"],null]]';
  assert.equal(JSON.stringify(new Class(JSON.parse(stored))), stored);
}
assert.equal(JSON.stringify(new BTreeSet(JSON.parse('[1,"a",[2]]'))), '[1,"a",[2]]');
console.log("done");`;

let installed: Project;
beforeAll(() => void (installed = withCompiler()));

const RELEASES = ["e59cbf0", "bdfd5cc", "6698c5d", "7a5bb9d", "d56358d"];

function emittedBy(release: string, into: string) {
  const { [`${into}/library.ts`]: _source, ...emitted } = fixture(`released/${release}`, into);
  return emitted;
}

test.each(RELEASES)("the JavaScript and declarations that commit %s emitted mix with the rest", (release) => {
  const project = installed.child({
    ...emittedBy(release, "library"),
    ...emittedBy(RELEASES.at(RELEASES.indexOf(release) - 1)!, "other"),
    "src/main.ts": MAIN,
    "tsconfig.json": tsconfig({ types: ["node"] }),
  });
  expect([project.tspc(), project.node("out/main.js")]).toEqual([ok(), ok("done")]);
});

test("a hierarchy that commit d56358d emitted takes new variants", () => {
  const project = installed.child({
    ...emittedBy("d56358d", "library"),
    "tsconfig.json": tsconfig({ types: ["node"] }),
    "src/main.ts": `import assert from "node:assert/strict";
import { hash, keyedBy, keyOf } from "keyed-by";
import { Dot, Fork, Leaf, Line, Page, Shape, tagged, Tree } from "../library/library.js";
@keyedBy() class Arc extends Shape { constructor(readonly radius: number) { super(); } }
@keyedBy() class Arrow extends Line { head = 3; }
@keyedBy() class Twig extends Tree { constructor(readonly next: Tree) { super(); } }
@keyedBy({ except: ["views"] }) class Draft extends Page { author = "ann"; }
const Tagged = tagged(Arrow);

const shapes = () => [new Arc(1), new Arrow(1, 2), new Dot(), new Line(1, 2), new Tagged(1, 2)];
const keys = [["Arc", 1], ["Arrow", 1, 2, 3], ["Dot"], ["Line", 1, 2], ["Tagged", 2]];
assert.deepEqual([shapes().map(keyOf), shapes().map((each) => each.hash())], [keys, keys.map(hash)]);
for (const [i, a] of shapes().entries())
  for (const [j, b] of shapes().entries())
    assert.deepEqual([a.equals(b), a.compare(b)], [i === j, Math.sign(i - j)]);
assert.deepEqual([...Shape.btreeSet(...shapes().reverse(), ...shapes())].map(keyOf), keys);
const trees = () => [new Twig(new Fork(new Leaf(), new Twig(new Leaf()))), new Twig(new Leaf()), new Leaf()];
assert.equal(Tree.hashSet(...trees(), ...trees()).size, 3);
assert.deepEqual(keyOf(new Draft("/")), ["/", "ann"]);
console.log("done");`,
  });
  expect([project.tspc(), project.node("out/main.js")]).toEqual([ok(), ok("done")]);
});

test("nested keys get one answer by every road, whatever built their classes", () => {
  const project = installed.child({
    ...Object.assign({}, ...RELEASES.map((release) => emittedBy(release, release))),
    ...fixture("roads"),
  });
  expect([project.tspc(), project.tsc("--outDir", "plain", "--noCheck")]).toEqual([ok(), ok()]);
  expect(
    project.node(`--random-seed=${SEED}`, "src/roads.mjs", `${ROOT}/node_modules/fast-check`, ...RELEASES),
  ).toEqual(ok("done"));
});

describe("what people do with a collection's class", () => {
  const since = (release: string) => ({
    [`src/${release}.ts`]: readFileSync(`${ROOT}/test/fixtures/types/since-${release}.ts`, "utf8"),
  });

  // That of 6698c5d refused some of what the two before it took.
  test.each([
    ["e59cbf0", "e59cbf0"],
    ["bdfd5cc", "e59cbf0"],
    ["6698c5d", "6698c5d"],
    ["7a5bb9d", "e59cbf0"],
    ["d56358d", "e59cbf0"],
  ])("compiled against the declarations of %s, and still does", (release, programs) => {
    const declarations = JSON.parse(fixture("released/declarations")[`src/${release}.json`]);
    const then = installed.child(since(programs));
    for (const [name, text] of Object.entries(declarations))
      then.write({ [`node_modules/keyed-by/${name}`]: text });
    expect(then.tsc("--noEmit", "--listFiles")).toEqual(
      ok(expect.stringContaining(then.path("node_modules/keyed-by/index.d.ts"))),
    );
    expect(installed.child(since(programs)).tsc("--noEmit")).toEqual(ok());
  });
});

// Not among the fixtures of types, which TypeScript 5.0 compiles too: it does not type an element by a list's length.
test("the functions in a list in order get their parameters' types, where the key is an object", () => {
  const source = `import { BTreeMap, BTreeSet } from "keyed-by";
  new BTreeSet<Date>(null, { order: [(a, b) => a.getDay() - b.getDay()] });
  new BTreeMap([[new Date(), 1]], { order: [(a, b) => a.getDay() - b.getDay()] });
  new BTreeSet<Date>(null, { order: [(a: number, b: number) => a - b, (a, b) => Number(a) - Number(b)] });`;
  expect(installed.child({ "src/order.ts": source }).tsc("--noEmit")).toEqual(ok());
});
