// A job like a parser's prediction. It keeps thousands of small maps, one for each state of an automaton, while each step
// makes short-lived ones and interns stacks. The other way has a kept `hashCode` in each class, and chained tables.
import { HashMap, HashSet, keyedBy } from "keyed-by";
import { noise } from "./data.js";
import { type ByHand, ChainedSet, combine } from "./chained-set.js";
import type { Contest } from "./turns.js";

const STATES = 4000;
const STEPS = 3000;
/** The configurations that one step looks at. */
const WIDTH = 8;

@keyedBy({ cacheHash: true })
abstract class Stack {}
@keyedBy()
class Empty extends Stack {}
@keyedBy()
class Frame extends Stack {
  constructor(
    readonly state: number,
    readonly parent: Stack,
  ) {
    super();
  }
}
@keyedBy()
class Fork extends Stack {
  constructor(
    readonly left: Stack,
    readonly right: Stack,
  ) {
    super();
  }
}
@keyedBy()
class Configuration {
  constructor(
    readonly state: number,
    readonly stack: Stack,
  ) {}
}

class EmptyByHand implements ByHand {
  readonly hashCode: number = 1;
  equals(other: ByHand): boolean {
    return other instanceof EmptyByHand;
  }
}
class FrameByHand implements ByHand {
  readonly hashCode: number;
  constructor(
    readonly state: number,
    readonly parent: ByHand,
  ) {
    this.hashCode = combine(combine(2, state), parent.hashCode);
  }
  equals(other: ByHand): boolean {
    return other instanceof FrameByHand && this.state === other.state && isSame(this.parent, other.parent);
  }
}
class ForkByHand implements ByHand {
  readonly hashCode: number;
  constructor(
    readonly left: ByHand,
    readonly right: ByHand,
  ) {
    this.hashCode = combine(combine(3, left.hashCode), right.hashCode);
  }
  equals(other: ByHand): boolean {
    return other instanceof ForkByHand && isSame(this.left, other.left) && isSame(this.right, other.right);
  }
}
class ConfigurationByHand implements ByHand {
  readonly hashCode: number;
  constructor(
    readonly state: number,
    readonly stack: ByHand,
  ) {
    this.hashCode = combine(combine(4, state), stack.hashCode);
  }
  equals(other: ByHand): boolean {
    return (
      other instanceof ConfigurationByHand && this.state === other.state && isSame(this.stack, other.stack)
    );
  }
}

function isSame(a: ByHand, b: ByHand): boolean {
  return a === b || (a.hashCode === b.hashCode && a.equals(b));
}

export function parser(): Contest {
  const earlier = <T>(stacks: readonly T[], n: number): T => stacks[noise(n, Math.min(stacks.length, 200))];
  const kept = Array.from({ length: STATES }, (_, state) =>
    new HashMap<Configuration, number>().set(new Configuration(state % 4, new Empty()), state),
  );
  const keptByHand = Array.from({ length: STATES }, (_, state) => {
    const set = new ChainedSet();
    set.intern(new ConfigurationByHand(state % 4, new EmptyByHand()));
    return set;
  });
  return {
    ours() {
      const [pool, stacks] = [new HashMap<Stack, Stack>(), [new Empty()] as Stack[]];
      let total = 0;
      for (let step = 0; step < STEPS; step++) {
        const seen = new HashSet<Configuration>();
        for (let n = step * WIDTH; n < (step + 1) * WIDTH; n++) {
          const below = earlier(stacks, n);
          const made =
            n % 4 > 0 ? new Frame(noise(n + 1, 20), below) : new Fork(below, earlier(stacks, n + 2));
          const configuration = new Configuration(n % 4, pool.getOrInsert(made, made));
          seen.add(configuration);
          if (n % WIDTH === 0) stacks.push(configuration.stack);
          total += +kept[noise(n, STATES)].has(configuration);
        }
        total += seen.size;
      }
      return total + pool.size;
    },
    "a kept `hashCode` in chained tables"() {
      const [pool, stacks] = [new ChainedSet(), [new EmptyByHand()] as ByHand[]];
      let total = 0;
      for (let step = 0; step < STEPS; step++) {
        const seen = new ChainedSet();
        for (let n = step * WIDTH; n < (step + 1) * WIDTH; n++) {
          const below = earlier(stacks, n);
          const made =
            n % 4 > 0
              ? new FrameByHand(noise(n + 1, 20), below)
              : new ForkByHand(below, earlier(stacks, n + 2));
          const configuration = new ConfigurationByHand(n % 4, pool.intern(made));
          seen.intern(configuration);
          if (n % WIDTH === 0) stacks.push(configuration.stack);
          total += +keptByHand[noise(n, STATES)].has(configuration);
        }
        total += seen.size;
      }
      return total + pool.size;
    },
  };
}
