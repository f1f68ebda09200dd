import { appendToList, setProperty, toJsonLine } from "./json-edits.js";
import type { Plan } from "./plan.js";

const TRANSFORMER = "keyed-by/transformer";
const EDITOR = "keyed-by/editor";

type Entry = {
  readonly transform?: string;
  readonly transformProgram?: boolean;
  readonly name?: string;
} | null;

/** A folder with no tsconfig.json gets this one. It builds src/ into dist/. */
export const NEW_TSCONFIG = `{
  "compilerOptions": {
    "target": "ES2022",
    "module": "NodeNext",
    "types": ["node"],
    "strict": true,
    "skipLibCheck": true,
    "sourceMap": true,
    "rootDir": "src",
    "outDir": "dist"
  },
  "include": ["src"]
}
`;

interface Defaults {
  /** Whether to turn the strict checks on. That is safe if no source uses keyed-by yet. */
  readonly isStrict: boolean;
  /** Whether the config belongs to an application that a bundler builds. */
  readonly isBundled: boolean;
}

/** Adds the transformer's entry, which has the options of every host, and the editor's. */
export function addPlugins(
  plan: Plan,
  path: string,
  typescript: number,
  { isStrict, isBundled }: Defaults,
): void {
  const config = plan.json(path);
  const present = config.plugins() as Entry[];
  const transformer = present.find((entry) => entry?.transform === TRANSFORMER);
  // TypeScript 4 has only ttypescript, which runs no program transformer. It also lacks what the editor
  // plugin needs.
  const isOld = typescript < 5;
  const missing = [
    ...(transformer
      ? []
      : [
          {
            transform: TRANSFORMER,
            ...(!isOld && { transformProgram: true }),
            ...(isStrict && { strictKeys: "all", strictEquality: "all" }),
            ...(isBundled && { helpers: "used" }),
          },
        ]),
    ...(isOld || present.some((entry) => entry?.name === EDITOR) ? [] : [{ name: EDITOR }]),
  ];
  if (transformer && !transformer.transformProgram && !isOld) {
    plan.notes.push(
      'The transformer\'s entry has no "transformProgram": true, so it supplies no types. It was left so.',
    );
  }
  if (missing.length === 0) return;
  // A list of plugins replaces an inherited one, so that has to be repeated.
  const inherited = config.find("array", "compilerOptions", "plugins") ? [] : present;
  plan.change(
    config.path,
    appendToList(config, ["compilerOptions", "plugins"], [...inherited, ...missing]),
    ...inherited.map(
      (entry) => `${toJsonLine(entry)} (repeated from "extends", whose list this one replaces)`,
    ),
    ...missing.map(toJsonLine),
  );
  if (!transformer && !isStrict) {
    plan.notes.push(
      'Sources here use keyed-by already, so "strictKeys" was left off, and "strictEquality" too. They find keys and values that are compared by reference.',
    );
    if (isBundled)
      plan.notes.push(
        'With "helpers": "used", a bundle has only the static helpers, such as User.btreeSet, that your sources name. Remove that option if one is called only by a computed name.',
      );
  }
  // TypeScript 4 has only experimental decorators.
  if (isOld && !config.setting("experimentalDecorators")?.[0])
    plan.change(
      path,
      setProperty(plan.json(path), ["compilerOptions", "experimentalDecorators"], true),
      '"experimentalDecorators": true',
    );
}
