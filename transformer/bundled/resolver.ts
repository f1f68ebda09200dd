// The build bundles this file with its library, so that users of the runtime alone need not install the
// library.
export { CachedInputFileSystem, ResolverFactory } from "enhanced-resolve";
