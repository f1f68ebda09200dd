import type ts from "typescript";
import { optionsInTsconfig } from "../../core/options.js";
import { decorateService } from "./service.js";

/**
 * The language-service plugin: `{ "name": "keyed-by/editor" }`. It takes its options from the transformer's
 * entry.
 */
function editor({ typescript }: { typescript: typeof ts }): ts.server.PluginModule {
  return {
    create: ({ languageService, languageServiceHost, config }) =>
      decorateService(typescript, languageService, languageServiceHost, (program) => ({
        ...optionsInTsconfig(program.getCompilerOptions() as { plugins?: unknown }),
        ...(config as object),
      })),
  };
}

export = editor;
