// The last lines of init.
import { RUN } from "./package.js";
import type { Site } from "./tools/tool.js";

export function advice({ own, checkers, typescript }: Site): string[] {
  const [, minor] = own.versionOf("typescript");
  const lines: string[] = [];
  const withoutPlugin = [
    ...checkers,
    ...(typescript >= 7 ? ["TypeScript 7's editor"] : typescript < 5 ? ["TypeScript 4"] : []),
  ];
  if (withoutPlugin.length > 0) {
    lines.push(
      `Plugins are not loaded by the type checker of ${withoutPlugin.join(", or of ")}.`,
      "For the generated members to have types there, extend the base class:",
      '  @keyedBy("id")\n  class User extends Keyed<"id"> { … }',
    );
  }
  if (typescript === 5 && minor < 5)
    lines.push(
      'Before TypeScript 5.5, editors need one more step: see "Older tools" in keyed-by/docs/tools.md.',
    );
  return lines;
}

/** The project's own way to build, or else to run. */
export function howToBuild({ own, plan }: Site): string[] {
  const scripts = Object.keys(plan.json(own.path).value("scripts") ?? {});
  const build =
    ["build", "compile", "bundle"].find((name) => scripts.includes(name)) ??
    scripts.find((name) => /^build\b/.test(name));
  const start = ["dev", "start", "test"].find((name) => scripts.includes(name));
  if (build) return [`Build with "${own.manager} run ${build}".`];
  if (own.uses("expo"))
    return [`Build with "${RUN[own.manager]} expo export", or run with "${RUN[own.manager]} expo start".`];
  return start ? [`Run with "${own.manager} run ${start}".`] : [];
}
