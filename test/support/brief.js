// Preloaded into a process that loads the compiler for a few small files. To optimise that costs a third more than it saves.
require("node:v8").setFlagsFromString("--max-opt=1");
