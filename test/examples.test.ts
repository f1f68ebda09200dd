import { join } from "node:path";
import { ok, Project, ROOT } from "./support/project";

// `npm test` has built these with tspc.
const example = (name: string) => join(ROOT, "build/examples", `${name}.js`);

test.each([
  ["a-star", "23 steps\nS**#******\n.#*#*####*\n.#***#****\n.#####*###\n.....#***G"],
  [
    "tasks",
    "ann: Write the report, Book the room\ndue by 5 March: Pay the invoice, Write the report\nthen: Pay the invoice, Book the room, Write the report",
  ],
  ["undo", "undid: added C1\nundid: changed A1\nA1 = 10, B1 = 20"],
  ["byte-cache", "cat.png at 64\ncat.png at 32\n700 bytes"],
  ["layered-settings", "port 8080\nlog.format = text\nlog.level = debug"],
  [
    "leaderboard",
    "leader: ann\nrunner-up: bob\ncyd is number 3\nahead of cyd: bob, ann\non 210 points: cyd, dee",
  ],
  [
    "nested-literal",
    'next weekday ferry after 8: 12\n[["weekday",[["ferry",[7,12,18]],["bus",[8,9]]]],["weekend",[["ferry",[10,15]]]]]',
  ],
])("%s", (name, output) => {
  expect(new Project().node(example(name))).toEqual(ok(output));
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
