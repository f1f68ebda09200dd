import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { fixture, ok, PLUGIN, Project, tsconfig, withCompiler } from "./support/project";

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

/** A job of V8's compiler, on another thread, may keep an object alive for as long as it runs. */
const WITH_GC = ["--expose-gc", "--single-threaded"];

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
  expect(installed.node(...WITH_GC, "-e", script)).toEqual(ok("58 29"));
});

test.each([
  [
    "a sorted iterator that is kept unfinished",
    `const map = new BTreeMap([[-2, 0], [-1, 0]]); (kept = map.keys()).next();
    for (let n = 0; n < 2e6; n++) map.set(n, n).delete(n), n % 1e5 || [...map];`,
  ],
  [
    "a hash iterator that is kept unfinished",
    `const map = new HashMap([[-2, 0], [-1, 0]]); (kept = map.keys()).next();
    for (let n = 0; n < 2e6; n++) map.set(n, n).delete(n);`,
  ],
  [
    "iterators that are finished or dropped",
    `const map = new BTreeMap([[-1, 0]]); [...(kept = map.keys())];
    for (let n = 0; n < 3e5; n++) { const [oldest] = map.set(n, n).keys(); map.delete(oldest) }`,
  ],
  [
    "a range that is dropped unread, after clear()",
    `kept = new BTreeMap(); for (let n = 0; n < 1e5; n++) kept.set(n, new Array(50)); kept.range({ gte: 5 }); kept.clear();`,
  ],
  ...["BTreeMap", "HashMap"].map((name) => [
    `a finished iterator of a ${name} that is gone`,
    `(() => { const map = new ${name}(); for (let n = 0; n < 1e5; n++) map.set(n, new Array(50)); [...(kept = map.keys())]; })();`,
  ]),
  [
    "a sorted iterator that is kept while others go on",
    `const map = new BTreeMap([[-2, 0], [-1, 0]]); (kept = map.keys()).next();
    for (let n = 0; n < 2e6; n++) map.set(n, n).delete(n), n % 1e5 || map.keys().next(); kept = [kept, map];`,
  ],
  [
    "a drained tree",
    `kept = new BTreeMap(); for (let n = 0; n < 2e5; n++) kept.set([String(n >> 4).padEnd(900, "é"), n], 0); while (kept.popFirst());`,
  ],
  ...["clear()", "deleteRange({ gt: kept.first()[0] })"].map((call) => [
    `a tree after ${call}`,
    `kept = new BTreeMap(); for (let n = 0; n < 2e5; n++) kept.set([String(n >> 4).padEnd(900, "é"), n], 0); kept.${call};`,
  ]),
])("%s holds no memory to speak of", (_, body) => {
  const script = `const { BTreeMap, HashMap } = require("keyed-by"); let kept; gc();
    const before = process.memoryUsage().heapUsed; { ${body} } gc(); process.memoryUsage().heapUsed - before < 2e6 && !!kept`;
  expect(installed.node(...WITH_GC, "-p", script)).toEqual(ok("true"));
});

test("short-lived maps stay out of the old generation, though thousands of others are kept", () => {
  const script = `const { HashMap } = require("keyed-by");
    const oldBytes = () => v8.getHeapSpaceStatistics().find((space) => space.space_name === "old_space").space_used_size;
    const kept = Array.from({ length: 3e5 }, () => new HashMap());
    let promoted = 0;
    for (let round = 0; round < 30; round++) {
      const before = oldBytes();
      for (let n = 0; n < 1e4; n++) globalThis.last = new HashMap().set(n, n);
      if (round >= 10) promoted += Math.max(oldBytes() - before, 0);
    }
    promoted < 1e7 && kept.length`;
  expect(installed.node("--single-threaded", "-p", script)).toEqual(ok("300000"));
});

test("a bundle made with keepNames leaves the classes of collections and stores their fast properties", () => {
  const contents = `import * as all from "keyed-by";
    const isFast = new Function("object", "return %HasFastProperties(object)");
    const slow = new Set();
    for (const [name, Class] of Object.entries(all).filter(([name]) => /^[A-Z].*(Map|Set)$/.test(name))) {
      const { store } = new Class(/^(Keyed|Indexed)/.test(name) ? String : null)[Symbol.for("keyed-by.box")];
      for (let each of [Class, name === "IndexedSet" ? Class : store.constructor])
        for (; each.name; each = Object.getPrototypeOf(each)) if (!isFast(each)) slow.add(each.name);
    }
    class Node { part = { [Symbol.for("keyed-by.same")]: (_, walk) => isFast(walk.constructor) } }
    all.keyedBy("part", { cacheHash: true })(Node);
    if (!all.equals(new Node(), new Node())) slow.add("the walk under cacheHash");
    console.log("slow:", [...slow].join());`;
  const stdin = { contents, resolveDir: installed.folder };
  const [{ text }] = buildSync({ stdin, bundle: true, keepNames: true, write: false }).outputFiles;
  expect(installed.child({ "named.js": text }).node("--allow-natives-syntax", "named.js")).toEqual(
    ok("slow:"),
  );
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
    "BTreeMap BTreeSet Data HashMap HashSet IndexedSet KeyWrapper Keyed KeyedBTreeSet KeyedHashSet " +
      "btreeMap btreeSet codecs collection compare defineKey equals hash hashMap hashSet keyOf keyedBy observed",
  );
  expect(namesOf("keyed-by/derive")).toBe(
    "areKin areKnownEqual cachesHash compare composed equals equating fields find findHashed findSorted hash hashName hashed hashesFamily isTuple " +
      "keepHash key keyOfVariant keyed leftOut lostKey mark namesDiffer orderByHash orderByName ordered ordering parameters recallHash root same sameByHash " +
      "toBTreeMap toBTreeSet toHashMap toHashSet toMap toSet variant withFamily",
  );
});

function bundle(names: string) {
  const stdin = { contents: `export ${names} from "keyed-by";`, resolveDir: installed.folder };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", platform: "neutral", write: false })
    .outputFiles[0];
}

// These guard against growth that nobody meant, such as one store pulling in the other.
test.each([
  ["{ HashMap }", 10_050],
  ["{ BTreeMap }", 15_250],
  ["{ HashMap, HashSet, KeyedHashSet, BTreeMap, BTreeSet, KeyedBTreeSet, keyedBy }", 23_850],
])("%s is within %i bytes, and ships no IndexedSet", (names, limit) => {
  const { contents, text } = bundle(names);
  expect(gzipSync(contents, { level: 9 }).length).toBeLessThanOrEqual(limit);
  expect(text).not.toMatch(/IndexedSet|unique index/);
});

test("Data and codecs together add about a kilobyte, and bring in no collection", () => {
  const weigh = (names: string) => gzipSync(bundle(names).contents, { level: 9 }).length;
  expect(weigh("{ HashMap, Keyed, Data, codecs }") - weigh("{ HashMap, Keyed }")).toBeLessThan(1350);
  expect(bundle("{ Data, codecs }").text).not.toMatch(/Hash(Map|Set)|BTree/);
  expect(bundle("{ HashMap, Keyed, keyedBy }").text).not.toContain("parameters");
});

test("a keyed class ships only the collections that its helpers need", () => {
  const bundled = (helpers: unknown, use: string) => {
    const project = installed.child({
      "tsconfig.json": tsconfig({ plugins: [{ ...PLUGIN, helpers }] }),
      "src/a.ts": `import { keyedBy } from "keyed-by";\n@keyedBy("id") class A { id = 1 }\nconsole.log(A.${use}(new A()).size);`,
      "bundle.cjs": `const plugins = [require("keyed-by/unplugin").esbuild()];
        require(${JSON.stringify(require.resolve("esbuild"))}).build({ entryPoints: ["src/a.ts"], outdir: "dist", bundle: true, minify: true, plugins });`,
    });
    expect([project.node("bundle.cjs"), project.node("dist/a.js")]).toEqual([ok(), ok("1")]);
    return gzipSync(project.read("dist/a.js"), { level: 9 }).length;
  };
  expect(bundled(undefined, "hashSet")).toBeGreaterThan(18_000);
  expect(bundled(["hashSet"], "hashSet")).toBeLessThanOrEqual(11_700);
  expect(bundled("used", "hashSet")).toBeLessThanOrEqual(11_800);
  expect(bundled("used", "btreeSet")).toBeLessThanOrEqual(17_800);
});

test("the runtime needs neither Node nor code generation", () => {
  expect(bundle("*").text).toContain("unique index");
  expect(bundle("*").text).not.toMatch(/\b(eval|Function|require|process|Buffer)[.(]/);
});

test("it loads where the global object takes no new property", () => {
  const script = 'Object.preventExtensions(globalThis); new (require("keyed-by").HashSet)([[1], [1]]).size';
  expect(installed.node("-p", script)).toEqual(ok("1"));
});

test("a tree keeps nothing for a clone that is gone", () => {
  const script = `const { BTreeMap } = require("keyed-by");
    const map = new BTreeMap(Array.from({ length: 500 }, (_, n) => [n, {}]));
    const refs = [...map.clone().values()].map((value) => new WeakRef(value));
    for (let n = 1; n < 500; n++) map.clone(), n % 2 ? map.set(n, 0) : map.delete(n);
    setTimeout(() => (gc(), console.log(refs.filter((ref) => ref.deref()).length, map.size)));`;
  expect(installed.node(...WITH_GC, "-e", script)).toEqual(ok("1 251"));
});
