// The frameworks that build by means of their own, each with the README's two commands and then a clean reinstall.
import { setUp } from "../support/manual";
import { fixture, succeeds, until } from "../support/project";
import { App, BARE_USERS, SHOWN, USERS } from "./app";
import { pageAt } from "./chromium";
import { listed } from "./versions";

const MISTAKE = `${USERS}void collection!(1);`;
const FAR_TARGET = Object.fromEntries(
  Object.entries(fixture("far-target")).map(([name, text]) => [
    name.replace("src/", "src/far/"),
    text.replaceAll('.js"', '"'),
  ]),
);
const pinned = (...tools: string[]) =>
  Object.fromEntries(listed(...tools).map((tool) => tool.split(/(?<=.)@/)));

/** A folder of a published package, as the app. */
function unpacked(tool: string, folder: string) {
  const depth = folder.split("/").length;
  const script = `mkdir app && tar -xzf "$(npm pack --silent ${listed(tool)})" -C app --strip-components=${depth} ${folder}`;
  return new App(["sh", "-c", script]);
}

test("Angular, where the decorator alone is enough", async () => {
  const cli = listed("@angular/cli@22.3.1");
  const app = new App([
    "npx",
    "-y",
    ...cli,
    "new",
    "app",
    "--defaults",
    "--skip-git",
    "--skip-install",
    "--ssr=false",
  ]);
  expect(app.init()).toMatch(/Configured: Angular.[^]*Build with "npm run build"/);
  expect(app.project.list("app").join()).not.toContain("vitest");
  app.reinstall();
  app.write({
    ...FAR_TARGET,
    "src/app/users.ts": BARE_USERS,
    "src/app/users.spec.ts": `import { summary } from "./users";\nit("adds up", () => expect(summary).toBe("${SHOWN}"));`,
  });
  app.project
    .edit("app/src/app/app.ts", "\n", "\nimport { summary } from './users';\nimport '../far/main';\n")
    .edit("app/src/app/app.ts", "class App {", "class App {\n  protected readonly summary = summary;")
    .edit("app/src/app/app.html", "<router-outlet />", "<p>{{ summary }}</p><router-outlet />");
  app.passes("build", "test");
  expect(await app.pageIn("dist/app/browser")).toContain(`>${SHOWN}</p>`);
  app.refuses("src/app/users.ts", MISTAKE, /77020/);
  // isolatedModules still checks.
  app.refuses("src/app/users.ts", `${BARE_USERS}export { Signal } from "@angular/core";`, /TS1205/);

  await app.serving(
    "start",
    (port) => ["--host", "127.0.0.1", "--port", `${port}`],
    async (url) => {
      const builds = (name: string) =>
        until(
          async () => (await (await fetch(`${url}main.js`)).text()).includes(name),
          () => name,
        );
      await builds("toHashSet([");
      app.project.edit("app/src/far/target.ts", "= HashSet", "= BTreeSet");
      await until(
        async () => !(await (await fetch(`${url}main.js`)).text()).includes("toHashSet(["),
        () => "the far-off type",
      );
    },
  );
});

test("Nuxt, in pages, in its payload and in server routes", async () => {
  const configs = ["app", "server", "shared", "node"].map((name) => ({
    path: `./.nuxt/tsconfig.${name}.json`,
  }));
  const page = (script: string) =>
    `<script setup lang="ts">\n${script}\n</script>\n<template><p>{{ summary }}</p><ClientOnly><i>{{ summary }}</i><b>{{ isFound }}</b></ClientOnly></template>`;
  const app = new App({
    "package.json": {
      type: "module",
      private: true,
      scripts: {
        build: "nuxt build",
        dev: "nuxt dev",
        postinstall: "nuxt prepare",
        start: "node .output/server/index.mjs",
      },
      dependencies: pinned("nuxt@4.7.1"),
    },
    "nuxt.config.ts": "export default defineNuxtConfig({\n  compatibilityDate: '2025-07-15',\n})\n",
    "tsconfig.json": { files: [], references: configs },
    "app/app.vue": page(`import { summary } from "#shared/users";\nimport { Paid, State } from "./model";
      const states = useState("states", () => State.hashSet(...(import.meta.server ? [new Paid(9, new Date(0))] : [])));
      const isFound = states.value.has(new Paid(9, new Date(0)));`),
    "server/api/users.ts":
      'import { summary } from "../users";\nexport default defineEventHandler(() => summary);',
  });
  expect(app.init()).not.toContain(".nuxt/");
  app.reinstall();
  app.write({
    "shared/users.ts": USERS,
    "server/users.ts": USERS,
    ...setUp("model.ts", "docs/recipes.md", "app/model.ts"),
    ...setUp("app/plugins/payload.ts", "docs/recipes.md"),
  });
  app.passes("build");
  for (const script of ["start", "dev"]) {
    const flags = (port: number) => (script === "dev" ? ["--host", "127.0.0.1", "--port", `${port}`] : []);
    await app.serving(script, flags, async (url) => {
      await until(
        async () => (await (await fetch(`${url}api/users`)).text()) === SHOWN,
        () => "the server route",
      );
      if (script === "start")
        expect(await pageAt(url, app.project)).toContain(`<p>${SHOWN}</p><i>${SHOWN}</i><b>true</b>`);
      else expect(await (await fetch(url)).text()).toContain(`<p>${SHOWN}</p>`);
    });
  }
  app.refuses("shared/users.ts", MISTAKE, /77020/);
});

test("Astro, on the server and in the page's script", async () => {
  const page = (script: string) => `---\n${script}\n---\n<p>{summary}</p><i></i>
    <script>import { summary } from "../users"; document.querySelector("i")!.textContent = summary;</script>`;
  const app = new App({
    "package.json": {
      type: "module",
      scripts: { build: "astro build" },
      dependencies: pinned("astro@7.5.1"),
    },
    "astro.config.mjs":
      "// @ts-check\nimport { defineConfig } from 'astro/config';\n\nexport default defineConfig({});\n",
    "tsconfig.json": {
      extends: "astro/tsconfigs/strict",
      include: [".astro/types.d.ts", "**/*"],
      exclude: ["dist"],
    },
    "src/pages/index.astro": page('import { summary } from "../users";'),
  });
  app.init();
  app.reinstall();
  app.write({ "src/users.ts": USERS });
  app.passes("build");
  expect(await app.pageIn("dist")).toMatch(new RegExp(`<p>${SHOWN}</p>\\s*<i>${SHOWN}</i>`));
  const keyed =
    'import { keyedBy } from "keyed-by";\n@keyedBy("id") class A { id = 1 }\nconst summary = new A().id;';
  app.refuses("src/pages/index.astro", page(keyed), /index.astro: a keyed class/);
});

test("Expo, on the web and on Android, following a far-off type", async () => {
  const app = unpacked("expo-template-blank-typescript@57.0.28", "package");
  succeeds(app.run("npm", "install", "react-dom@19.2.3", "react-native-web@0.21"));
  expect(app.init()).toMatch(/Created metro.config.js[^]*npx expo export/);
  app.reinstall();
  app.write({
    ...FAR_TARGET,
    "src/far/main.ts": FAR_TARGET["src/far/main.ts"]
      .replace(/declare const console.*/, "")
      .replace("console.log", "export const kind = "),
    "users.ts": USERS,
    "App.tsx": `import { Text } from "react-native";\nimport { kind } from "./src/far/main";\nimport { summary } from "./users";
      export default function App() { return <Text>{summary + " in a " + kind}</Text>; }`,
  });
  const exported = (platform: string) =>
    app.run("env", `TMPDIR=${app.project.folder}`, "npx", "expo", "export", "-p", platform);
  const shows = async (kind: string) => {
    succeeds(exported("web"));
    expect(await app.pageIn("dist")).toContain(`${SHOWN} in a ${kind}`);
  };
  succeeds(app.run("npx", "tsc", "--noEmit"));
  await shows("HashSet");
  app.project.edit("app/src/far/target.ts", "= HashSet", "= BTreeSet");
  await shows("BTreeSet");
  succeeds(exported("android"));
  expect(app.project.list("app/dist/_expo/static/js/android")).toEqual([expect.stringMatching(/\.hbc$/)]);

  await app.serving(
    "start",
    (port) => ["--localhost", "--port", `${port}`],
    async (url) => {
      const bundle = async () => (await fetch(`${url}index.ts.bundle?platform=android&dev=true`)).text();
      expect((await bundle()).includes("toBTreeSet([2, 1])")).toBe(true);
      app.project.edit("app/src/far/target.ts", "= BTreeSet", "= HashSet");
      await until(
        async () => (await bundle()).includes("toHashSet([2, 1])"),
        () => "the far-off type",
      );
    },
  );
  app.write({ "users.ts": MISTAKE });
  expect(exported("web")).toEqual({ status: 1, output: expect.stringContaining("TS77020") });
});

test("wrangler gets exit 1, and its step works", () => {
  const app = unpacked("create-cloudflare@2.74.0", "package/templates/hello-world/ts");
  const manifest = JSON.parse(app.project.read("app/package.json"));
  const config = { name: "app", main: "src/index.ts", compatibility_date: "2026-01-01" };
  app.write({
    "package.json": {
      ...manifest,
      name: "app",
      devDependencies: { typescript: "5.9.3", ...pinned("wrangler@4.173.1") },
    },
    "wrangler.jsonc": config,
  });
  expect(app.init(1)).toMatch(/wrangler, in the scripts.*takes no plugin/);
  app.write({
    ...setUp("build.worker.mjs"),
    "wrangler.jsonc": { ...config, main: "out/index.js", build: { command: "node build.worker.mjs" } },
    "src/users.ts": USERS,
    "src/index.ts": 'import { summary } from "./users";\nexport default { fetch: () => summary };',
    "dist/package.json": { type: "module" },
  });
  succeeds(app.run("npx", "keyed-by", "init"));
  succeeds(app.run("npx", "wrangler", "deploy", "--dry-run", "--outdir", "dist"));
  expect(app.run("node", "-p", 'require("./dist/index.js").default.fetch()').output).toBe(SHOWN);
});
