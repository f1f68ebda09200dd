import { join } from "node:path";
import type { Package } from "./package.js";
import type { Plan } from "./plan.js";

const EXTENSION = ["  ts-patch:", "    peerDependencies:", '      typescript: "*"'];

/**
 * ts-patch declares no peer dependency, so in a pnpm workspace it gets whichever TypeScript was hoisted,
 * perhaps a sibling's 7. This declares one for it, and returns whether that needs an install.
 */
export function giveTsPatchItsPeer(plan: Plan, pkg: Package): boolean {
  const path = pkg.workspace && join(pkg.workspace, "pnpm-workspace.yaml");
  if (!path || !plan.has(path)) return false;
  const text = plan.read(path);
  if (!/^packages:/m.test(text) || /^\s+["']?ts-patch(@.*)?["']?:\s*\n\s+peerDependencies/m.test(text))
    return false;

  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const lines = ["packageExtensions:", ...EXTENSION];
  const section = /^packageExtensions:[ \t]*(#.*)?\r?\n(?= {2}\S)/m;
  if (section.test(text))
    plan.change(
      path,
      text.replace(section, (head) => head + EXTENSION.join(newline) + newline),
      ...lines,
    );
  else if (text.includes("packageExtensions")) plan.addManualEdit(path, lines);
  else
    plan.change(path, text + (text.endsWith("\n") ? "" : newline) + lines.join(newline) + newline, ...lines);
  return true;
}
