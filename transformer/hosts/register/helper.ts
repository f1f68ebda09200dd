// This Node process prepares files for Bun. It ends when Bun does.
import { prepareFile } from "./compile.js";

process.on("message", (path: string) => {
  try {
    process.send!({ contents: prepareFile(path) });
  } catch (error) {
    process.send!({ error: (error as Error).message });
  }
});
