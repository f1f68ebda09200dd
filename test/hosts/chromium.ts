import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Project } from "../support/project";

/** The HTML of a local page, once its scripts have run in headless Chromium. */
export async function pageAt(url: string, project: Project) {
  const { stdout } = await promisify(execFile)(process.env.CHROMIUM ?? "chromium", [
    ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
    ...["--disable-background-networking", "--disable-component-update"],
    `--user-data-dir=${project.path("node_modules/.profile")}`,
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ...["--virtual-time-budget=5000", "--dump-dom", url],
  ]);
  return stdout;
}
