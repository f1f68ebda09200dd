// The hash set that a program writes for itself, over classes that each keep a `hashCode`.

export interface ByHand {
  readonly hashCode: number;
  equals(other: ByHand): boolean;
}

export function combine(hash: number, word: number): number {
  hash = Math.imul(hash ^ word, 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

export class ChainedSet<T extends ByHand = ByHand> {
  size: number = 0;
  private buckets: (T[] | undefined)[] = new Array<T[] | undefined>(16);

  has(item: T): boolean {
    const chain = this.buckets[item.hashCode & (this.buckets.length - 1)];
    if (chain !== undefined) for (const each of chain) if (each.equals(item)) return true;
    return false;
  }

  intern(item: T): T {
    const chain = (this.buckets[item.hashCode & (this.buckets.length - 1)] ??= []);
    for (const each of chain) if (each.equals(item)) return each;
    chain.push(item);
    if (++this.size * 4 > this.buckets.length * 3) this.grow();
    return item;
  }

  private grow(): void {
    const buckets = new Array<T[] | undefined>(this.buckets.length * 2);
    for (const chain of this.buckets) {
      for (const item of chain ?? []) (buckets[item.hashCode & (buckets.length - 1)] ??= []).push(item);
    }
    this.buckets = buckets;
  }
}
