import { createUnplugin } from "unplugin";
import { type BundlerOptions, createPlugin } from "./plugin.js";

const keyedBy = createUnplugin<BundlerOptions | undefined, false>(createPlugin);
export = keyedBy;
