// The sources of the projects on which the plugin's own cost is measured.
export const IMPORTS =
  'import { collection, type HashMap, type HashSet, type Keyed, keyedBy } from "keyed-by";';

export const times = <T>(length: number, make: (n: number) => T): T[] =>
  Array.from({ length }, (_, n) => make(n));

/** With the `Keyed` line, so that the same source compiles both ways. */
export function keyedClass(n: number): string {
  return `export interface Key${n} extends Keyed<["tenant", "id"]> {}
@keyedBy("tenant", "id")
export class Key${n} {
  constructor(readonly tenant: string, readonly id: number) {}
}
export const seen${n}: HashSet<Key${n}> = collection!(new Key${n}("a", 1), new Key${n}("b", 2));`;
}

export function ordinaryModule(n: number): string {
  const parent = n >> 1;
  return `${n > 0 ? `import { Store${parent} } from "./m${parent}";\nexport const parent = new Store${parent}();` : ""}
export interface Item${n} { id: number; name: string; tags: string[]; price?: number }
export class Store${n} {
  private readonly items = new Map<number, Item${n}>();
  add(item: Item${n}): this {
    if (this.items.has(item.id)) throw new Error(\`Item \${item.id} is there already\`);
    this.items.set(item.id, item);
    return this;
  }
  tagged(tag: string): Item${n}[] {
    return [...this.items.values()].filter((item) => item.tags.includes(tag));
  }
  async total(rate: Promise<number>): Promise<number> {
    return [...this.items.values()].reduce((sum, { price = 0 }) => sum + price, 0) * (await rate);
  }
}`;
}

/** A dozen comparisons to follow `ordinaryModule(n)`. Syntax alone clears five, and the rest need their types. */
export function comparisons(n: number): string {
  return `export function review${n}(items: Item${n}[], a: Item${n}, b: Item${n} | undefined, tag: string): number {
  if (b === undefined || typeof a.price !== "number" || items.length === 0) return -1;
  if (a === b || a.id === b.id || a.name !== b.name || tag === "all" || b.price == null) return 0;
  if (a.tags.includes(tag) && new Set(b.tags).has(tag)) return items.indexOf(a);
  return [...a.tags].sort().length;
}`;
}
