import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { TASKS } from "./worker.js";

type Tasks = typeof TASKS;

/** Runs one of the worker's tasks in a new process, so that none depends on what came before it. */
export function inNewProcess<Name extends keyof Tasks>(
  name: Name,
  ...args: Parameters<Tasks[Name]>
): Awaited<ReturnType<Tasks[Name]>> {
  console.error(`${name}: ${args.flat().join(", ").slice(0, 100)}`);
  const command = [
    "--expose-gc",
    "--max-old-space-size=4096",
    join(__dirname, "worker.js"),
    JSON.stringify([name, args]),
  ];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8", maxBuffer: 2 ** 28 }));
}
