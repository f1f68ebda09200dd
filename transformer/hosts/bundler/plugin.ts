import type { UnpluginOptions } from "unplugin";
import { checkOptions, HOST_SETTINGS } from "../../check/options.js";
import { DERIVE } from "../../emit/members.js";
import { type Options, optionsInTsconfig } from "../../options.js";
import { loadCompiler } from "../compiler.js";
import { asError } from "../diagnostics.js";
import { compile, errorsIn, influences, isOurs } from "./compile.js";
import { type Config, Configs } from "./config.js";
import { Project } from "./project.js";

export interface BundlerOptions extends Options {
  /** The tsconfig.json to use. By default, the nearest above each file. */
  readonly tsconfig?: string;
}

/** @internal */
export function createPlugin(options: BundlerOptions = {}): UnpluginOptions {
  const ts = loadCompiler(process.cwd());
  const configs = new Configs(ts, options.tsconfig);
  const projects = new Map<string, Project>();

  const projectOf = ({ path, parsed }: Config): Project => {
    let project = projects.get(path);
    if (project?.config === parsed) return project;
    if (project && JSON.stringify(project.config.options) === JSON.stringify(parsed.options)) {
      project.refresh(parsed);
      return project;
    }
    const written = optionsInTsconfig(parsed.options);
    const errors = [
      ...checkOptions(ts, options, ["tsconfig"]),
      ...checkOptions(ts, written, HOST_SETTINGS, parsed.options),
    ];
    if (errors.length > 0) throw asError(ts, errors);
    projects.set(path, (project = new Project(ts, parsed, { ...written, ...options })));
    return project;
  };

  return {
    name: "keyed-by",
    enforce: "pre",
    // Vite looks for imports before any plugin has run, and reloads the page for one that it finds later.
    vite: { config: () => ({ optimizeDeps: { include: [DERIVE] } }) },
    // After either, each tsconfig.json is read anew, and its project then looks for changed files.
    buildStart: () => configs.forget(),
    watchChange: () => configs.forget(),
    transform: {
      filter: {
        id: { include: /^[^\0?]*\.[cm]?tsx?(\?(?!.*\b(raw|url)\b).*)?$/, exclude: /[\\/]node_modules[\\/]/ },
      },
      handler(code, id) {
        const fileName = id.replace(/\?.*/, "").replaceAll("\\", "/");
        if (!ts.sys.fileExists(fileName)) return undefined;
        const config = configs.for(fileName);
        const analysis = projectOf(config).analyse(fileName, code.replace(/^\uFEFF/, ""));
        const file = analysis.program.getSourceFile(fileName)!;
        const error = errorsIn(analysis, file);
        if (!error && !isOurs(analysis, file)) return undefined;
        for (const path of [config.path, ...influences(analysis, file)]) this.addWatchFile(path);
        if (error) throw error;
        return compile(analysis, file);
      },
    },
  };
}
