// A parser's stacks, which share their parents: `cacheHash` against a `hashCode` that is written and kept by hand.
import { HashMap, keyedBy } from "keyed-by";
import { ChainedSet } from "./chained-set.js";
import { noise } from "./data.js";
import type { Contest } from "./turns.js";

@keyedBy("state", "parents", { cacheHash: true })
class Context {
  constructor(
    readonly state: number,
    readonly parents: readonly Context[],
  ) {}
}

class ByHand {
  readonly hashCode: number;

  constructor(
    readonly state: number,
    readonly parents: readonly ByHand[],
  ) {
    let hash = Math.imul(state, 0x9e3779b1);
    for (const parent of parents) hash = Math.imul(hash ^ (hash >>> 15) ^ parent.hashCode, 0x85ebca6b);
    this.hashCode = hash ^ (hash >>> 16);
  }

  equals(other: ByHand): boolean {
    if (this === other) return true;
    if (this.hashCode !== other.hashCode || this.state !== other.state) return false;
    const { parents } = other;
    return (
      parents.length === this.parents.length && this.parents.every((each, at) => each.equals(parents[at]))
    );
  }
}

/** Sets of about `size` nodes, each with two earlier ones for parents. Every node is made twice, and then sought again. */
export function graphs(size: number): Contest {
  const earlier = (n: number, which: number): number => noise(2 * n + which, n);
  return {
    ours() {
      let total = 0;
      for (let done = 0; done < 10_000; done += size) {
        const [pool, nodes] = [new HashMap<Context, Context>(), [new Context(0, [])]];
        for (let made = 2; made < 2 * size; made++) {
          const n = made >> 1;
          const node = new Context(n % 50, [nodes[earlier(n, 0)], nodes[earlier(n, 1)]]);
          nodes[n] = pool.getOrInsert(node, node);
        }
        for (let n = 1; n < size; n++) total += pool.get(nodes[n])!.state;
      }
      return total;
    },
    "a kept `hashCode` in a chained table"() {
      let total = 0;
      for (let done = 0; done < 10_000; done += size) {
        const [set, nodes] = [new ChainedSet<ByHand>(), [new ByHand(0, [])]];
        for (let made = 2; made < 2 * size; made++) {
          const n = made >> 1;
          nodes[n] = set.intern(new ByHand(n % 50, [nodes[earlier(n, 0)], nodes[earlier(n, 1)]]));
        }
        for (let n = 1; n < size; n++) total += set.intern(nodes[n]).state;
      }
      return total;
    },
  };
}
