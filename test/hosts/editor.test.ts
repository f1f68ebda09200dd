import { expectedErrors } from "../support/expected-errors";
import { setUp } from "../support/manual";
import { fixture, PLUGIN, Project, tsconfig } from "../support/project";
import { Editor } from "./tsserver";
import { TYPESCRIPT, withTools } from "./versions";

const USER = `import { keyedBy, HashSet, equals } from "keyed-by";

@keyedBy("id") export class User { id = "ann"; shout() { return this.id.toUpperCase(); } }
export const users: HashSet<User> = User.hashSet(new User());
export const code = new User().hash();
`;
const MAIN = `import { User, users } from "./user.js";
const ann = new User();
ann.compare(ann) + ann.shout() + users.get(ann.id)?.id;
User.btreeMap([ann, 1]);
`;

describe.each([
  [TYPESCRIPT, "keyed-by/editor"],
  ["typescript@5.9.3", "keyed-by/editor"],
  ["typescript@5.5.4", "keyed-by/editor"],
  ["typescript@5.0.4", "keyed-by-editor"],
])("tsserver of %s, with %s", (typescript, name) => {
  const config = (options = {}) => tsconfig({ plugins: [PLUGIN, { name }], ...options });
  let installed: Project;
  let project: Project;
  let editor: Editor;
  const start = async (files: Record<string, unknown>) => {
    project = installed.child({ "tsconfig.json": config(), ...files });
    editor = new Editor(project);
    for (const name of Object.keys(files)) if (name.endsWith(".ts")) await editor.open(name);
  };
  const startSmall = () => start({ "src/user.ts": USER, "src/main.ts": MAIN });
  beforeAll(() => {
    installed = withTools(typescript);
    if (name !== "keyed-by-editor") return;
    installed.write({ ...setUp(`${name}/index.js`), ...setUp(`${name}/package.json`) }).install(`./${name}`);
  });
  afterEach(() => editor.close());

  test("shows no error in correct code", async () => {
    const sources = fixture("sources");
    await start({ ...sources, "tsconfig.json": config({ noUnusedLocals: true }) });
    for (const name of Object.keys(sources)) expect([name, await editor.errors(name)]).toEqual([name, []]);
  });

  test("shows each of our errors in place", async () => {
    const errors = { ...fixture("errors"), ...fixture("strict-keys") };
    errors["src/unfit.ts"] = errors["src/unfit.ts"].replace("Temporal.PlainDate | ", "");
    const plugins = [{ ...PLUGIN, strictKeys: true }, { name }];
    await start({ ...errors, "tsconfig.json": config({ lib: ["ES2022", "DOM"], plugins }) });
    for (const [name, text] of Object.entries(errors)) {
      const expected = expectedErrors(name, text).map((error) => ({ ...error, printed: undefined }));
      expect(await editor.errors(name)).toEqual(expected);
    }
  });

  test("refuses a comparison by identity under strictEquality", async () => {
    const files = fixture("strict-equality");
    const plugins = [{ ...PLUGIN, strictEquality: true }, { name }];
    await start({ ...files, "tsconfig.json": config({ lib: ["ESNext", "DOM"], plugins }) });
    const [first] = expectedErrors("", files["src/mistakes.ts"]);
    // Older libraries lack some of the methods.
    const ours = async (file: string) => (await editor.errors(file)).filter(({ code }) => code > 77000);
    expect((await ours("src/mistakes.ts"))[0]).toEqual({ ...first, printed: undefined });
    expect(await ours("src/near-misses.ts")).toEqual([]);
  });

  test("heeds helpers", async () => {
    const files = fixture("helpers");
    await start({
      ...files,
      "tsconfig.json": config({ plugins: [{ ...PLUGIN, helpers: ["hashSet"] }, { name }] }),
    });
    const [[file, text]] = Object.entries(files);
    expect(await editor.errors(file)).toEqual(
      expectedErrors(file, text).map((error) => ({ ...error, printed: undefined })),
    );
  });

  test("follows unsaved edits", async () => {
    await startSmall();
    const codes = async (name: string) => (await editor.errors(name)).map(({ code }) => code);
    await editor.type("src/user.ts", '("id")', '("di")');
    expect(await editor.errors("src/user.ts")).toMatchObject([{ line: 3, column: 10, code: 77006 }]);
    await editor.type("src/user.ts", '@keyedBy("di")', "/* gone */");
    expect(await codes("src/main.ts")).toContain(2339);
    await editor.type("src/user.ts", "/* gone */", '@keyedBy("id")');
    expect([await codes("src/user.ts"), await codes("src/main.ts")]).toEqual([[], []]);
  });

  test("completes generated members and hovers over them, in their file and in others", async () => {
    await startSmall();
    const names = async (file: string, text: string, skip: number) =>
      (await editor.ask("completionInfo", editor.at(file, text, skip))).entries
        .map(({ name }) => name)
        .sort();
    const members = ["compare", "equals", "hash", "id", "shout"];
    expect(await names("src/main.ts", ".compare", 1)).toEqual(members);
    expect(await names("src/user.ts", ".hash()", 1)).toEqual(members);
    expect(await names("src/main.ts", ".btreeMap", 1)).toEqual(
      expect.arrayContaining(["hashSet", "btreeMap"]),
    );

    const hover = await editor.ask("quickinfo", editor.at("src/user.ts", "hash()"));
    expect([
      hover.displayString,
      hover.documentation,
      editor.textOf(project.path("src/user.ts"), hover),
    ]).toEqual(["(method) User.hash(): number", expect.stringContaining("never store it"), "hash"]);
    const helper = await editor.ask("quickinfo", editor.at("src/main.ts", "btreeMap"));
    expect(helper.displayString).toContain("BTreeMap<User, number, unknown>");
  });

  test("goes to definitions, and from a generated member to the decorator", async () => {
    await startSmall();
    for (const [use, target] of [
      ["shout", "shout"],
      ["users.get", "users"],
      ["compare", '@keyedBy("id")'],
    ]) {
      const { definitions } = await editor.ask("definitionAndBoundSpan", editor.at("src/main.ts", use));
      expect(definitions.map((place) => editor.textOf(place.file, place))).toEqual([target]);
    }
  });

  test("renames a class, and a key field with its name in the decorator", async () => {
    await startSmall();
    const renamed = async (text: string) => {
      const { locs } = await editor.ask("rename", editor.at("src/user.ts", text));
      return locs.flatMap(({ file, locs }) => locs.map((span) => editor.textOf(file, span)));
    };
    expect(await renamed("User {")).toEqual(`${USER}${MAIN}`.match(/\bUser\b/g));
    expect(await renamed("id =")).toEqual(`${USER}${MAIN}`.match(/\bid\b/g));
    expect((await editor.ask("rename", editor.at("src/user.ts", "hash()"))).info.canRename).toBe(false);
  });

  test("renames a parameter of a Data class in the calls of with, and reports one that loses its field", async () => {
    const source = `import { Data, keyedBy } from "keyed-by";
      @keyedBy() export class Money extends Data { constructor(readonly cents: number) { super(); } }
      new Money(1).with({ cents: 2 });
      @keyedBy() export class Pin extends Data { readonly #code: number; constructor(code: number) { super(); this.#code = arguments[0]; } }`;
    await start({ "src/a.ts": source });
    const { locs } = await editor.ask("rename", editor.at("src/a.ts", "cents"));
    expect(locs.flatMap(({ file, locs }) => locs.map((span) => editor.textOf(file, span)))).toEqual([
      "cents",
      "cents",
    ]);
    expect(await editor.errors("src/a.ts")).toEqual([]);
    await editor.type("src/a.ts", "(code", "(digits");
    expect((await editor.errors("src/a.ts")).map(({ code }) => code)).toEqual([77070]);
  });

  test("follows a parent's fields into a key of all fields, and renames a field in `except`", async () => {
    await start({
      "src/base.ts": 'export class Base { label = ""; x = 1; /* more */ }',
      "src/a.ts": `import { keyedBy, keyOf } from "keyed-by";\nimport { Base } from "./base.js";
        @keyedBy({ except: ["label"] }) export abstract class Root extends Base {}
        @keyedBy() class Leaf extends Root {}
        export const key: ["Leaf", number] = keyOf(new Leaf());
        new Leaf().compare(new Leaf() as Root);`,
    });
    expect(await editor.errors("src/a.ts")).toEqual([]);
    const { locs } = await editor.ask("rename", editor.at("src/base.ts", "label"));
    expect(locs.flatMap(({ file, locs }) => locs.map((span) => editor.textOf(file, span)))).toEqual([
      "label",
      "label",
    ]);
    await editor.type("src/base.ts", "/* more */", "y = 2;");
    expect((await editor.errors("src/a.ts")).map(({ code }) => code)).toEqual([2322]);
  });

  test("sees the members of a class in a referenced project that has not been built", async () => {
    await start({
      "lib/tsconfig.json": config({ composite: true }),
      "lib/src/user.ts": USER,
      "app/tsconfig.json": { ...config(), references: [{ path: "../lib" }] },
      "app/src/main.ts": MAIN.replace("./user.js", "../../lib/out/user.js"),
    });
    expect(await editor.errors("app/src/main.ts")).toEqual([]);
    await editor.type("lib/src/user.ts", '@keyedBy("id")', "");
    expect((await editor.errors("app/src/main.ts")).map(({ code }) => code)).toEqual([2339, 2345, 2339]);
  });

  /** The file's text after the edits of a fix or a refactoring. */
  const edited = (name: string, changes) => {
    const text = project.read(name);
    const at = ({ line, offset }) =>
      text
        .split("\n")
        .slice(0, line - 1)
        .join("\n").length +
      +(line > 1) +
      offset -
      1;
    const edits = changes.flatMap(({ textChanges }) => textChanges).sort((a, b) => at(a.start) - at(b.start));
    return edits.reduceRight(
      (whole, { start, end, newText }) => whole.slice(0, at(start)) + newText + whole.slice(at(end)),
      text,
    );
  };

  test("leaves keyed classes whole when it fixes everything of a kind", async () => {
    const text = `import { keyedBy } from "keyed-by";
interface Named { equals(other: unknown): boolean; name(): string }
@keyedBy("id", "#serial")
export class A implements Named {
  private id = 1;
  #serial = 2;
  private spare = 3;
}
new A().hash() + new A().missing();
`;
    await start({ "src/a.ts": text, "tsconfig.json": config({ noUnusedLocals: true }) });
    const scope = { type: "file", args: { file: project.path("src/a.ts") } };
    const fixed = async (fixId: string) =>
      edited("src/a.ts", (await editor.ask("getCombinedCodeFix", { scope, fixId })).changes);
    const methodsIn = (after: string) => after.match(/\w+(?=\(.*\).* \{\s+throw)/g);
    expect(await fixed("unusedIdentifier_delete")).toBe(text.replace("  private spare = 3;\n", ""));
    expect(methodsIn(await fixed("fixMissingMember"))).toEqual(["missing"]);
    expect(methodsIn(await fixed("fixClassIncorrectlyImplementsInterface"))).toEqual(["name"]);
  });

  test("extracts, hints, traces calls and completes a bare key as for written members", async () => {
    const text = `import { type HashSet, keyedBy } from "keyed-by";
@keyedBy("suit") export class Card { suit: "hearts" | "spades" = "hearts"; }
export function play() {
  const hand = Card.hashSet(new Card());
  return hand.size + new Card().hash() + +hand.has("");
}
`;
    await start({ "src/a.ts": text });
    const file = project.path("src/a.ts");
    const [from, to] = [0, 9].map((skip) => editor.at("src/a.ts", "hand.size", skip));
    const range = {
      file,
      startLine: from.line,
      startOffset: from.offset,
      endLine: to.line,
      endOffset: to.offset,
    };
    const { edits, renameLocation } = await editor.ask("getEditsForRefactor", {
      ...range,
      refactor: "Extract Symbol",
      action: "function_scope_1",
    });
    const after = edited("src/a.ts", edits);
    expect(after).toMatch(/function newFunction\(hand: (import.*)?HashSet<Card, unknown>\)/);
    expect(after.split("\n")[renameLocation.line - 1].slice(renameLocation.offset - 1)).toMatch(
      /^newFunction\(hand\)/,
    );

    await editor.ask("configure", { preferences: { includeInlayVariableTypeHints: true } });
    const hints = await editor.ask("provideInlayHints", { file, start: 0, length: text.length });
    expect(hints).toMatchObject([{ text: ": HashSet<Card, unknown>", position: { line: 4, offset: 13 } }]);

    const calls = await editor.ask("provideCallHierarchyOutgoingCalls", editor.at("src/a.ts", "play"));
    expect(calls.map(({ to }) => to.name)).toEqual(expect.arrayContaining(["hash", "hashSet"]));
    const item = [await editor.ask("prepareCallHierarchy", editor.at("src/a.ts", "hash()"))].flat()[0];
    const callers = await editor.ask("provideCallHierarchyIncomingCalls", {
      file,
      ...item.selectionSpan.start,
    });
    expect(callers.flatMap(({ fromSpans }) => fromSpans.map((span) => editor.textOf(file, span)))).toContain(
      "hash",
    );

    const { entries } = await editor.ask("completionInfo", editor.at("src/a.ts", '"")', 1));
    expect(entries.map(({ name }) => name).sort()).toEqual(["hearts", "spades"]);
  });

  test("organises imports", async () => {
    await startSmall();
    const scope = { type: "file", args: { file: project.path("src/user.ts") } };
    const [{ textChanges }] = await editor.ask("organizeImports", { scope });
    expect(textChanges.map(({ newText }) => newText.trim())).toEqual([
      'import { HashSet, keyedBy } from "keyed-by";',
    ]);
  });
});
