// These platforms compile a project's TypeScript themselves, often with no script that calls them.
import { isFile } from "../../transformer/config/folders.js";
import { filesIn, type InitContext, type Tool, whereCalled } from "./tool.js";

const BUILD_FIRST = 'Compile with "keyed-by build" first';

/** `compiles` is passed the text of the platform's config, which is empty if it has none. */
function platform(
  name: string,
  files: RegExp,
  step: string,
  compiles: (config: string, context: InitContext) => boolean,
): Tool {
  return {
    name,
    commands: [name.toLowerCase()],
    files,
    configure(context, calls) {
      const [path] = filesIn(context.pkg.folder, files).filter(isFile);
      if (!compiles(path ? context.plan.read(path) : "", context)) return false;
      context.plan.addManualStep(
        `${whereCalled(name, calls, path)} compiles TypeScript with no plugin.`,
        step,
      );
    },
  };
}

/** Describes a platform that deploys each source under a folder as a function. */
function functionsHost(name: string, files: RegExp, folder: string): Tool {
  const step = `Keep collection! out of ${folder}/ and what that imports. Or move those sources, and build them to there.`;
  return platform(name, files, step, (_, { pkg }) =>
    pkg.sources.some((path) => pkg.relative(path).startsWith(`${folder}/`)),
  );
}

export const PLATFORMS: readonly Tool[] = [
  platform("CDK", /^cdk\.json$/, 'In cdk.json, have "app" run "node --import keyed-by/register".', (config) =>
    /"app":(?!.*keyed-by\/register).*\b(tsx?|ts-node)\b/.test(config),
  ),
  platform(
    "Pulumi",
    /^Pulumi\.ya?ml$/,
    `${BUILD_FIRST}. In Pulumi.yaml, point "main" at the output, and give the runtime the option "typescript: false".`,
    (config) => /\bnodejs\b/.test(config) && !/typescript:\s*false/.test(config),
  ),
  platform(
    "Serverless",
    /^serverless\.(ya?ml|json|[jt]s)$/,
    `${BUILD_FIRST}. Then point the handlers in its config at the output, in dist/, out/ or build/.`,
    (config) => !/esbuild"?:\s*false|serverless-webpack|handler"?:\W*(dist|out|build)\//.test(config),
  ),
  platform(
    "SAM",
    /^template\.ya?ml$/,
    `${BUILD_FIRST}, and point the "EntryPoints" of template.yaml at the output.`,
    (config) => /BuildMethod:\s*esbuild/.test(config) && /\.[cm]?ts\b/.test(config),
  ),
  platform("SST", /^sst\.config\.ts$/, "Keep collection! out of what its functions import.", () => true),
  {
    ...platform(
      "Nx",
      /^project\.json$/,
      'Have its targets run "keyed-by build", or a bundler that has keyed-by/unplugin, through "nx:run-commands".',
      (config) => /"@(nx|nrwl)\/(js|esbuild|rollup|webpack|rspack):/.test(config),
    ),
    // Nx's command runs the tasks of other packages too, so it is reported with those.
    commands: [],
  },
  functionsHost("Vercel", /^(vercel\.json|\.vercel)$/, "api"),
  functionsHost("Netlify", /^netlify(\.toml)?$/, "netlify"),
];
