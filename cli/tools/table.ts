// This is the table of every tool that init knows. A new tool needs one entry.
import { BUNDLERS, vitest } from "./bundlers.js";
import { tsc } from "./compiler.js";
import { FRAMEWORKS } from "./frameworks.js";
import { jest } from "./jest.js";
import { PLATFORMS } from "./platforms.js";
import { RUNNERS } from "./runners.js";
import type { Tool } from "./tool.js";

/** Describes a type checker that has no way to load a plugin. */
function checker(name: string, overrides: Partial<Tool> = { commands: [name], packages: [name] }): Tool {
  return { name, ...overrides, onlyChecks: true, configure: ({ checkers }) => void checkers.add(name) };
}

export const TOOLS: readonly Tool[] = [
  tsc,
  ...FRAMEWORKS,
  ...BUNDLERS,
  vitest,
  jest,
  ...RUNNERS,
  ...PLATFORMS,
  checker("vue-tsc"),
  checker("svelte-check"),
  checker("typedoc"),
  checker("tsd"),
  checker("type-aware linting", {
    packages: ["typescript-eslint", "@typescript-eslint/parser", "oxlint-tsgolint"],
  }),
];

/**
 * The commands whose set-up depends on how they are called, in a script or in another file. The other tools
 * are found by their configs.
 */
export const CONFIGURED_BY_CALL: ReadonlySet<string> = new Set(
  [tsc, ...RUNNERS].flatMap(({ commands }) => commands ?? []),
);

/**
 * Programs that compile and run none of a project's TypeScript. Script runners are here too, because each
 * script is read anyway.
 */
export const HARMLESS_PROGRAMS: ReadonlySet<string> = new Set(
  `: [ awk cat chmod cp curl date diff echo exit export false find git grep gzip kill ln ls mkdir mv open popd printf pushd pwd
  read rm rmdir rsync sed set sleep sort tar tee test touch true unset wc which zip
  [[ basename cmp cut dirname du expr head jq local mktemp readlink realpath return seq shift tail tr trap uname uniq unzip wait
  cls copy erase md move rd ren robocopy xcopy
  copyfiles cpx cpy del del-cli make-dir mkdirp ncp premove rimraf shx
  npm-run-all npm-run-all2 run-p run-s wait-on start-server-and-test is-ci only-allow
  biome cspell dprint eslint knip madge depcheck markdownlint markdownlint-cli2 oxfmt oxlint prettier sort-package-json standard stylelint tslint xo
  commitlint cz git-cz husky lefthook lint-staged simple-git-hooks patch-package ts-patch
  api-extractor attw bumpp changeset codecov coveralls np publint release-it semantic-release size-limit standard-version tsc-alias
  docker docker-compose electron-builder gh gh-pages http-server live-server serve sirv react-router-serve
  panda postcss sass svgo tailwind tailwindcss terser uglifyjs unocss cap capacitor
  graphql-codegen lingui next-sitemap openapi-typescript orval prisma protoc`.split(/\s+/),
);
