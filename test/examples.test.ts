import { join } from "node:path";
import { cpSync } from "node:fs";
import { ok, Project, ROOT, tsconfig, withCompiler } from "./support/project";

// `npm test` has built these with tspc.
const example = (name: string) => join(ROOT, "build/examples", `${name}.js`);

let packed: Project;
beforeAll(() => {
  packed = withCompiler().child({
    "tsconfig.json": tsconfig({ types: ["node"], skipLibCheck: true }),
    "count.js": COUNT_ROADS,
  });
  cpSync(join(ROOT, "node_modules/devalue"), packed.path("node_modules/devalue"), { recursive: true });
  cpSync(join(ROOT, "examples"), packed.path("src"), { recursive: true });
  expect([packed.tspc(), packed.tsc("--outDir", "plain", "--noCheck")]).toEqual([ok(), ok()]);
});

test.each([
  ["a-star", "23 steps\nS**#******\n.#*#*####*\n.#***#****\n.#####*###\n.....#***G"],
  [
    "tasks",
    "ann: Write the report, Book the room\ndue by 5 March: Pay the invoice, Write the report\nthen: Pay the invoice, Book the room, Write the report",
  ],
  ["terms", "31 nodes simplify to (1073741824 * x)\n((x + 1) + (1 + x)) simplifies to (2 * (1 + x))"],
  [
    "bookings/main",
    'GuestId(value="ann"): Cancelled(refund=Money(cents=4500, currency="EUR"), kind="cancelled")\nGuestId(value="bob"): Held(kind="held")',
  ],
  ["undo", "undid: added C1\nundid: changed A1\nA1 = 10, B1 = 20"],
  ["byte-cache", "cat.png at 64\ncat.png at 32\n700 bytes"],
  ["layered-settings", "port 8080\nlog.format = text\nlog.level = debug"],
  [
    "leaderboard",
    "leader: ann\nrunner-up: bob\ncyd is number 3\nahead of cyd: bob, ann\non 210 points: cyd, Åsa, Ärla",
  ],
  ["positions", "ann is on grass\nann is on water\nann is on nothing"],
  ["notes", "food: Soup\nsport: Skis\nwinter: Soup, Skis"],
  [
    "nested-literal",
    'next weekday ferry after 8: 12\n[["weekday",[["ferry",[7,12,18]],["bus",[8,9]]]],["weekend",[["ferry",[10,15]]]]]',
  ],
])("%s", (name, output) => {
  expect(new Project().node(example(name))).toEqual(ok(output));
  if (["positions", "leaderboard", "notes"].includes(name))
    expect(packed.node(`plain/${name}.js`)).toEqual(ok(output));
});

/** Counts the answers of the classes' own members, and each time that the runtime walks an instance by its bare key. */
const COUNT_ROADS = `const derive = require("keyed-by/derive");
const { hashing } = new (require("keyed-by").HashSet)()[Symbol.for("keyed-by.box")].store;
const counts = { composed: 0, reflective: 0 };
for (const [walk, name] of [[hashing, "ofKind"], [derive.equating, "byKind"], [derive.ordering, "byKind"]]) {
  const { enter, [name]: reflect } = walk;
  Object.assign(Object.getPrototypeOf(walk), {
    enter() { counts.composed++; return enter.call(this) },
    [name](value, other = value) {
      // The runtime meets each class once. Instances of two classes have no fields in common.
      if (value?.[derive.key] && value[derive.key] === other?.[derive.key] && met.has(value.constructor)) counts.reflective++;
      met.add(value?.constructor);
      return reflect.call(this, value, other);
    },
  });
}
const met = new Set();
process.on("exit", () => console.log(JSON.stringify(counts)));`;

test.each([["lockfile/main", join(ROOT, "package-lock.json")], ["a-star"], ["terms"]])(
  "%s runs on the composed members",
  (...[name, ...args]) => {
    const roads = (folder: string) =>
      JSON.parse(
        packed
          .node("-r", "./count.js", `${folder}/${name}.js`, ...args)
          .output.split("\n")
          .at(-1)!,
      );
    expect([roads("out").reflective, roads("out").composed > 30]).toEqual([0, true]);
    if (name === "lockfile/main") expect(roads("plain").reflective).toBeGreaterThan(30);
  },
);

test("the code of a class with two fields stays short", () => {
  const project = packed.child({
    "src/a.ts": `import { keyedBy } from "keyed-by";
      @keyedBy("x", "y") export class Cell { constructor(readonly x: number, readonly y: number) {} }`,
  });
  expect(project.tspc()).toEqual(ok());
  const [code] = /^class Cell[^]*^}/m.exec(project.read("out/a.js"))!;
  expect([code.split("\n").length <= 84, code.length <= 2700]).toEqual([true, true]);
});

describe("the lockfile report", () => {
  const report = (lockfile: unknown) =>
    new Project({ "lock.json": lockfile }).node(example("lockfile/main"), "lock.json");
  const EXPECTED = [
    "Packages: 4",
    "Installed in several versions: 1\n  ms: 2.0.0, 10.0.0 (2 copies)",
    "In @a: 1\n  @a/x 1.0.0",
    "In @ab: 1\n  @ab/y 1.0.0",
  ].join("\n\n");

  test("reads the flat format", () => {
    const packages = {
      "": { name: "app", version: "0.0.1" },
      "node_modules/ms": { version: "2.0.0" },
      "node_modules/@a/x": { version: "1.0.0" },
      "node_modules/@a/x/node_modules/ms": { version: "10.0.0" },
      "node_modules/@ab/y": { version: "1.0.0" },
      "node_modules/alias": { name: "ms", version: "10.0.0" },
      "node_modules/linked": { link: true },
    };
    expect(report({ lockfileVersion: 3, packages })).toEqual(ok(EXPECTED));
  });

  test("reads the nested format", () => {
    const parent = { version: "1.0.0", dependencies: { ms: { version: "10.0.0" } } };
    const dependencies = { ms: { version: "2.0.0" }, "@a/x": parent, "@ab/y": parent };
    expect(report({ lockfileVersion: 1, dependencies })).toEqual(ok(EXPECTED));
  });

  test("reads this project's own", () => {
    const result = new Project().node(example("lockfile/main"), join(ROOT, "package-lock.json"));
    expect(result).toEqual(ok(expect.stringMatching(/In @\w+: \d+\n {2}@/)));
  });

  test.each(["", "{\n nonsense\n", "null", "{}", '{ "lockfileVersion": 3, "packages": { "a": 1 } }'])(
    "refuses %j in one line",
    (text) =>
      expect(report(text)).toEqual({
        status: 1,
        output: expect.stringMatching(/^Cannot read lock.json: .*$/),
      }),
  );

  test("refuses a missing file in one line", () => {
    const result = new Project().node(example("lockfile/main"), "nowhere.json");
    expect(result).toEqual({ status: 1, output: expect.stringMatching(/^.*no such file.*$/) });
  });
});
