import type ts from "typescript";

/** The options of every host. */
export interface Options {
  /** Report a key field that is not `readonly`. */
  readonly readonlyKeys?: boolean;
}

/**
 * The transformer's entry in tsconfig.json, so that an option is written once for all hosts.
 *
 * @internal
 */
export function optionsInTsconfig({ plugins }: ts.CompilerOptions): Options {
  const entries = (Array.isArray(plugins) ? plugins : []) as (Options & { transform?: string })[];
  return entries.find((entry) => entry?.transform === "keyed-by/transformer") ?? {};
}
