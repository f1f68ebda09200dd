import { UserError } from "../transformer/config/user-error.js";
import { setProperty, spell } from "./json-edits.js";
import type { Site } from "./tools/tool.js";

const PLACE = ["keyed-by", "skip"];

/** The tools that need nothing, or were wired by hand, on the user's word. package.json keeps their names. */
export class Skips {
  private readonly kept: readonly string[];
  private readonly names: readonly string[];
  private readonly used = new Set<string>();

  constructor(
    private readonly site: Site,
    private readonly given: readonly string[],
  ) {
    const manifest = site.plan.json(site.own.path);
    const list = manifest.find("object", PLACE[0]) && manifest.find("array", ...PLACE);
    this.kept = (list?.children ?? []).map(({ value }) => String(value));
    this.names = [...new Set([...this.kept, ...given])];
  }

  /** Whether a tool that goes by any of these is to be passed over. */
  covers(...aliases: string[]): boolean {
    const found = this.names.filter((name) =>
      aliases.some((alias) => alias.toLowerCase() === name.toLowerCase()),
    );
    for (const name of found) this.used.add(name);
    return found.length > 0;
  }

  /** To call last. It plans to keep the new names, and gives all that stood for something. */
  settle(): string[] {
    const { plan, own } = this.site;
    const stray = this.given.find((name) => !this.used.has(name) && !this.kept.includes(name));
    if (stray !== undefined)
      throw new UserError(
        `init asks nothing of ${JSON.stringify(stray)} here. Give --skip a name as init prints it. Nothing was changed.`,
      );
    if (this.names.length > this.kept.length)
      plan.change(
        own.path,
        setProperty(plan.json(own.path), PLACE, this.names),
        `"keyed-by": { "skip": ${spell(this.names)} }`,
      );
    return this.names.filter((name) => this.used.has(name));
  }
}
