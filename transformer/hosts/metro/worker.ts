// This file runs in Metro's workers, before the project's own transformer.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { CompileStep } from "../../project/compile.js";
import type { HostOptions } from "../../project/options.js";
import { digestOf, HOST, type TransformRecord } from "./cache.js";

interface Settings {
  readonly keyedBy: { readonly next: string; readonly options: HostOptions };
}

interface Worker {
  transform: typeof transform;
  getCacheKey?: typeof getCacheKey;
}

const nextOf = ({ keyedBy }: Settings): Worker => createRequire(__filename)(keyedBy.next) as Worker;
let step: CompileStep | undefined;

export async function transform(
  settings: Settings,
  root: string,
  name: string,
  data: Buffer,
  options: { readonly type?: string; readonly dev?: boolean },
): Promise<{ keyedBy?: TransformRecord }> {
  const [path, next] = [resolve(root, name), nextOf(settings)];
  step ??= new CompileStep(settings.keyedBy.options, HOST);
  if (options.type === "asset" || !step.isSource(path, data.toString()))
    return next.transform(settings, root, name, data, options);
  const dependencies: string[] = [];
  const lowered = step.lower(path, data.toString(), (each) => dependencies.push(each));
  const given = lowered.edits ? Buffer.from(lowered.edits.toString()) : data;
  const keyedBy = { name, digest: digestOf(lowered), dependencies: options.dev ? dependencies : [] };
  return { ...(await next.transform(settings, root, name, given, options)), keyedBy };
}

export function getCacheKey(settings: Settings, ...rest: unknown[]): string {
  return nextOf(settings).getCacheKey?.(settings, ...rest) ?? "";
}
