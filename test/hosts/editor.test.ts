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
    const errors = fixture("errors");
    await start({ ...errors, "tsconfig.json": config({ lib: ["ES2022", "DOM"] }) });
    for (const [name, text] of Object.entries(errors)) {
      const expected = expectedErrors(name, text).map((error) => ({ ...error, printed: undefined }));
      expect(await editor.errors(name)).toEqual(expected);
    }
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
    expect(helper.displayString).toContain("BTreeMap<User, number>");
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

  test("organises imports", async () => {
    await startSmall();
    const scope = { type: "file", args: { file: project.path("src/user.ts") } };
    const [{ textChanges }] = await editor.ask("organizeImports", { scope });
    expect(textChanges.map(({ newText }) => newText.trim())).toEqual([
      'import { HashSet, keyedBy } from "keyed-by";',
    ]);
  });
});
