import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { fixture, ok, Project, tsconfig, withCompiler } from "./support/project";

let installed: Project;
beforeAll(() => void (installed = withCompiler()));

describe.each(["commonjs", "module"])("the first example, as %s", (type) => {
  test.each([false, true])(
    "builds and runs, with experimentalDecorators %s, and plain tsc can use it",
    (experimentalDecorators) => {
      const project = installed.child({
        ...fixture("first-example"),
        "package.json": { type },
        "tsconfig.json": tsconfig({ experimentalDecorators, declaration: true }),
        "use/tsconfig.json": tsconfig({ plugins: [] }),
        "use/src/use.ts": `import { User } from "../../out/main.js";
        const user = new User("ann", "Ann");
        const answers: [boolean, number, number] = [user.equals(1), user.hash(), user.compare(user)];
        // @ts-expect-error The bare key is a string.
        User.btreeSet(user).has(1);`,
      });
      expect(project.tspc()).toEqual(ok());
      expect(project.read("out/main.js")).not.toMatch(/decorate|keyedBy\)?\(/i);
      expect(project.node("out/main.js")).toEqual(ok("true Ann 3"));
      expect(project.tsc("-p", "use", "--noEmit")).toEqual(ok());
    },
  );
});

test("a class from the CommonJS entry works in collections from the ESM entry", () => {
  const project = installed.child({
    ...fixture("first-example"),
    "src/both.mts": `import { BTreeSet, equals, hash, HashSet } from "keyed-by";
      import { User } from "./main.js";
      declare const console: { log(...values: unknown[]): void };
      const ann = new User("ann", "Ann");
      const [hashed, theirs] = [new HashSet([ann]), User.hashSet(ann)];
      const assigned: HashSet<User> = theirs;
      console.log(assigned instanceof HashSet, hashed.has("ann"), new BTreeSet([ann]).has("ann"));
      console.log(hash(ann) === ann.hash(), equals(hashed, theirs), hashed.union(theirs).size);`,
  });
  expect(project.tspc()).toEqual(ok());
  expect(project.node("out/both.mjs")).toEqual(ok("true Ann 3\nfalse true true\ntrue true 1"));
});

test("what has left a collection can be collected", () => {
  const script = `const { BTreeMap, HashMap } = require("keyed-by");
    const maps = [new HashMap(), new BTreeMap()];
    const refs = Array.from({ length: 3000 }, (_, n) => {
      const [key, value] = [[n, "a"], {}];
      for (const map of maps) map.set(key, value);
      return [new WeakRef(key), new WeakRef(value)];
    });
    for (const map of maps) map.retain((_, [n]) => n % 100 === 0);
    for (const map of maps) map.delete([0, "a"]);
    setTimeout(() => (gc(), console.log(refs.flat().filter((ref) => ref.deref()).length, maps[0].size)));`;
  expect(installed.node("--expose-gc", "-e", script)).toEqual(ok("58 29"));
});

test.each(["ES2022", "ES2024", "ESNext"])("the types hold under lib %s, with skipLibCheck off", (lib) => {
  const config = tsconfig({
    lib: [lib],
    noEmit: true,
    skipLibCheck: false,
    exactOptionalPropertyTypes: true,
  });
  expect(installed.child({ ...fixture("types"), "tsconfig.json": config }).tsc()).toEqual(ok());
});

test("no public type has an any", () => {
  const folder = installed.installed("keyed-by/dist/cjs/runtime");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".d.ts"),
  );
  const code = (name: string) => readFileSync(join(folder, name), "utf8").replace(/\/\*[^]*?\*\//g, "");
  expect(names).toContain("index.d.ts");
  expect(names.filter((name) => /\bany\b/.test(code(name)))).toEqual([]);
});

test("the entries export what the manual says, and no more", () => {
  const namesOf = (entry: string) =>
    installed.node("-p", `Object.keys(require("${entry}")).sort().join(" ")`).output;
  expect(namesOf("keyed-by")).toBe(
    "BTreeMap BTreeSet HashMap HashSet KeyWrapper KeyedBTreeSet KeyedHashSet " +
      "btreeMap btreeSet collection compare equals hash hashMap hashSet keyOf keyedBy",
  );
  expect(namesOf("keyed-by/derive")).toBe(
    "compare equals hash key toBTreeMap toBTreeSet toHashMap toHashSet toMap toSet",
  );
});

test("the runtime is within 10 kB, and needs neither Node nor code generation", () => {
  const [{ contents, text }] = buildSync({
    entryPoints: [installed.installed("keyed-by/dist/esm/index.js")],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "neutral",
    write: false,
  }).outputFiles;
  expect(gzipSync(contents, { level: 9 }).length).toBeLessThanOrEqual(10_000);
  expect(text).not.toMatch(/\b(eval|Function|require|process|Buffer)\b/);
});
