// This file is preloaded into tspc. ts-patch declares no peer dependency, so in a workspace it would get
// whichever TypeScript was hoisted.
import Module from "node:module";

const loader = Module as unknown as { _resolveFilename(specifier: string, ...rest: unknown[]): string };
const resolveFilename = loader._resolveFilename;
const folder = process.env.TSP_COMPILER_TS_PATH!;

loader._resolveFilename = (specifier, ...rest) =>
  resolveFilename.call(
    loader,
    specifier.replace(/^typescript(?=\/|$)/, () => folder),
    ...rest,
  );
