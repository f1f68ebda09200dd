import { createUnplugin } from "unplugin";
import type { HostOptions } from "../../project/options.js";
import { createPlugin } from "./plugin.js";

const keyedBy = createUnplugin<HostOptions | undefined, false>(createPlugin);
export = keyedBy;
