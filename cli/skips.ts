import { UserError } from "../transformer/config/user-error.js";
import { setProperty, toJsonLine } from "./json-edits.js";
import type { InitContext } from "./tools/tool.js";

const PLACE = ["keyed-by", "skip"];

/** The tools that the user says need nothing, or were configured by hand. package.json keeps their names. */
export class Skips {
  private readonly kept: readonly string[];
  private readonly names: readonly string[];
  private readonly used = new Set<string>();

  constructor(
    private readonly context: InitContext,
    private readonly given: readonly string[],
  ) {
    const manifest = context.plan.json(context.pkg.path);
    const list = manifest.find("object", PLACE[0]) && manifest.find("array", ...PLACE);
    this.kept = (list?.children ?? []).map(({ value }) => String(value));
    this.names = [...new Set([...this.kept, ...given])];
  }

  /** Whether a tool with any of these names is skipped. */
  covers(...aliases: string[]): boolean {
    const found = this.names.filter((name) =>
      aliases.some((alias) => alias.toLowerCase() === name.toLowerCase()),
    );
    for (const name of found) this.used.add(name);
    return found.length > 0;
  }

  /** Call this last. It plans to save the new names, and returns all the names that matched a tool. */
  save(): string[] {
    const { plan, pkg } = this.context;
    const stray = this.given.find((name) => !this.used.has(name) && !this.kept.includes(name));
    if (stray !== undefined)
      throw new UserError(
        `init asks nothing of ${JSON.stringify(stray)} here. Give --skip a name as init prints it. Nothing was changed.`,
      );
    if (this.names.length > this.kept.length)
      plan.change(
        pkg.path,
        setProperty(plan.json(pkg.path), PLACE, this.names),
        `"keyed-by": { "skip": ${toJsonLine(this.names)} }`,
      );
    return this.names.filter((name) => this.used.has(name));
  }
}
