// Each framework's own template, from its scaffolder, with the README's two commands and nothing else.
import { gzipSync } from "node:zlib";
import { README_OUTPUT, README_PROGRAM, setUp } from "../support/manual";
import { ok, type Project, until } from "../support/project";
import { App, BARE_USERS, SHOWN, USERS } from "./app";
import { pageAt } from "./chromium";
import { withTools } from "./versions";

let tools: Project;
beforeAll(() => {
  tools = withTools(
    "create-vite@9.4.1",
    "create-next-app@16.4.3",
    "@nestjs/cli@12.0.15",
    "create-vue@3.24.0",
    "sv@0.17.1",
  );
});

test("create-vite's react-ts, where the decorator alone is enough", async () => {
  const app = new App([
    tools.installed(".bin/create-vite"),
    "app",
    "--template",
    "react-ts",
    "--no-interactive",
  ]);
  app.init();
  const { project } = app;
  app.write({ "src/users.ts": BARE_USERS });
  project.write({
    "app/src/App.tsx":
      'import { summary } from "./users.ts";\nexport default function App() { return <p>{summary}</p>; }',
  });
  expect(project.read("app/src/users.ts")).not.toContain("Keyed");
  app.passes("build", "lint");
  for (const script of ["dev", "preview"]) {
    await app.serving(
      script,
      (port) => ["--host", "127.0.0.1", "--port", `${port}`],
      async (url) => {
        expect(await pageAt(url, project)).toContain(`<p>${SHOWN}</p>`);
      },
    );
  }
  app.refusesMistakesIn("app/src/users.ts");
});

test("create-vite's vanilla-ts ships no tree with the README's example, though that was saved before init", () => {
  const app = new App([
    tools.installed(".bin/create-vite"),
    "app",
    "--template",
    "vanilla-ts",
    "--no-interactive",
  ]);
  const { project } = app;
  const build = (main: string) => {
    app.write({ "src/main.ts": main });
    app.passes("build");
    const path = `app/dist/assets/${project.list("app/dist/assets").find((name) => name.endsWith(".js"))}`;
    return { path, bytes: gzipSync(project.read(path), { level: 9 }).length };
  };
  app.write(README_PROGRAM);
  app.init();
  const [empty, example] = [build("export {};"), build(README_PROGRAM["src/main.ts"])];
  expect(example.bytes - empty.bytes).toBeLessThanOrEqual(11_500);
  // Vite's own code begins by asking whether the browser can preload modules.
  project.write({
    "page.cjs": "globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };",
  });
  expect(project.node("--require", "./page.cjs", example.path)).toEqual(ok(README_OUTPUT));
});

test("create-next-app, on Turbopack", async () => {
  const app = new App([
    tools.installed(".bin/create-next-app"),
    "app",
    "--yes",
    "--empty",
    "--disable-git",
    "--use-npm",
    "--skip-install",
  ]);
  app.init();
  const { project } = app;
  project.write({
    "app/app/users.ts": USERS,
    "app/app/client.tsx": `"use client";
import { useSyncExternalStore } from "react";
import { summary } from "./users";
export function Client() {
  return <i>{useSyncExternalStore(() => () => {}, () => summary, () => "not yet")}</i>;
}`,
    "app/app/page.tsx": `import { Client } from "./client";
import { summary } from "@/app/users";
export default function Home() { return <main><p>{summary}</p><Client /></main>; }`,
  });
  app.passes("build", "lint");
  const flags = (port: number) => ["--hostname", "127.0.0.1", "--port", `${port}`];
  await app.serving("start", flags, async (url) =>
    expect(await pageAt(url, project)).toContain(`<p>${SHOWN}</p><i>${SHOWN}</i>`),
  );
  await app.serving("dev", flags, async (url) => {
    const shows = (text: string) =>
      until(
        async () => (await (await fetch(url)).text()).includes(`<p>${text}</p>`),
        () => text,
      );
    await shows(SHOWN);
    project.edit("app/app/users.ts", "} has ${", "} now has ${");
    await shows("Ann now has 3");
  });
  const users = project.read("app/app/users.ts");
  app.refusesMistakesIn("app/app/users.ts");

  // Without the loader, the decorator works at run time.
  const portable = users.replace("collection(", "User.btreeSet(").replace("collection, ", "");
  project.write({ "app/app/users.ts": portable }).edit("app/next.config.ts", '"keyed-by/loader"', "");
  app.passes("build");
  expect(project.read("app/.next/server/app/index.html")).toContain("<p>Ann now has 3</p>");
});

test("nest new", async () => {
  const app = new App([
    tools.installed(".bin/nest"),
    "new",
    "app",
    "--skip-git",
    "--skip-install",
    "--package-manager",
    "npm",
    "--no-interactive",
    "--no-observe",
    "--skip-skills",
  ]);
  app.init();
  const { project } = app;
  project.write({ "app/src/users.ts": USERS });
  project.edit("app/src/app.service.ts", "'Hello World!'", `summary.replace('${SHOWN}', 'Hello World!')`);
  project.edit("app/src/app.service.ts", "\n", "\nimport { summary } from './users.js';\n");
  app.passes("build", "lint", "test", "test:e2e");
  await app.serving(
    "start:dev",
    () => [],
    async (url) => expect(await (await fetch(url)).text()).toBe("Hello World!"),
  );
  app.refusesMistakesIn("app/src/users.ts");
});

test("Docusaurus", () => {
  const app = new App({
    "package.json": {
      scripts: { build: "docusaurus build" },
      dependencies: {
        ...{ "@docusaurus/core": "3.10.2", "@docusaurus/plugin-content-pages": "3.10.2" },
        ...{ react: "19", "react-dom": "19" },
      },
    },
    "tsconfig.json": { compilerOptions: { jsx: "preserve", module: "preserve", noEmit: true } },
    "docusaurus.config.ts": `export default {
      title: "Users", url: "https://example.com", baseUrl: "/", plugins: ["@docusaurus/plugin-content-pages"],
    };`,
  });
  app.init();
  app.write({
    "src/users.ts": BARE_USERS,
    "src/pages/index.tsx": 'import { summary } from "../users";\nexport default () => <p>{summary}</p>;',
  });
  app.passes("build");
  expect(app.project.read("app/build/index.html")).toContain(`<p>${SHOWN}`);
});

test("create-vue", async () => {
  const app = new App([tools.installed(".bin/create-vue"), "app", "--ts", "--vitest"]);
  expect(app.init()).toMatch(/type checker of vue-tsc[^]*Build with "npm run build".$/m);
  const page = (script: string) =>
    `<script setup lang="ts">\n${script}\n</script>\n<template><p>{{ summary }}</p></template>`;
  app.write({ "src/users.ts": USERS, "src/App.vue": page('import { summary } from "@/users";') });
  app.passes("build");
  expect(await app.pageIn("dist")).toContain(`<p>${SHOWN}</p>`);
  app.write({ "src/barrel.ts": 'export { keyedBy as by } from "keyed-by";' });
  const keyed = 'import { by } from "@/barrel";\n@by("id") class A { id = 1 }\nconst summary = new A().id;';
  app.refuses("src/App.vue", page(keyed), /App.vue: a keyed class.*Move it to a .ts file/);
});

test("SvelteKit, whose transport takes the codecs", async () => {
  const flags = ["--template", "minimal", "--types", "ts", "--no-add-ons", "--no-install"];
  const app = new App([tools.installed(".bin/sv"), "create", "app", ...flags]);
  expect(app.init()).toMatch(/type checker of svelte-check/);
  const page = (script: string) => `<script lang="ts">\n${script}\n</script>\n<p>{summary}</p>`;
  app.write({
    "src/routes/users.ts": USERS,
    "src/routes/+page.ts": "export const prerender = true;",
    "src/routes/+page.svelte": page('import { summary } from "./users";'),
    ...setUp("model.ts", "docs/recipes.md", "src/model.ts"),
    ...setUp("src/hooks.ts", "docs/recipes.md"),
    "src/routes/paid/+page.server.ts": `import { Paid, State } from "../../model";
      export const prerender = true;\nexport const load = () => ({ states: State.hashSet(new Paid(9, new Date(0))) });`,
    "src/routes/paid/+page.svelte": `<script lang="ts">\nimport { onMount } from "svelte";\nimport { Paid } from "../../model";
      let { data } = $props();\nonMount(() => (document.title = \`found \${data.states.has(new Paid(9, new Date(0)))}\`));\n</script>`,
  });
  app.passes("build", "check");
  expect(app.project.read("app/.svelte-kit/output/prerendered/pages/index.html")).toContain(
    `<p>${SHOWN}</p>`,
  );
  await app.serving(
    "preview",
    (port) => ["--host", "127.0.0.1", "--port", `${port}`],
    async (url) => expect(await pageAt(`${url}paid`, app.project)).toContain("<title>found true</title>"),
  );
  app.refuses("src/routes/+page.svelte", page(USERS.replaceAll("export ", "")), /page.svelte: collection/);
});
