import { type AnyCollection, TRAITS } from "./collection-protocol.js";
import { describe, isFunction, naming, refusal, tagOf } from "./describe.js";
import { familyOf, isTuple } from "./family.js";
import { type Fields, type HandWritten, isPlainDate, Kind, kindOf, symbolsOf, unhashable } from "./kinds.js";
import {
  hashFraction,
  hashString,
  hashSymbol,
  keptHash,
  identities,
  mix,
  Salt,
  seedOf,
  withFamily,
} from "./mixing.js";
import { HASHED, HASHES_FAMILY, type HashingWalk, type Members } from "./protocol.js";
import { temporalKey } from "./temporal.js";
import { count, leadsToShared, type Level, NARROW, type Tally } from "./walk.js";

const LONE_SEED = seedOf(Salt.Lone);
const LIST_SEED = seedOf(Salt.List);
const LENGTH_FACTOR = seedOf(Salt.List, 1) | 1;
const DATE_SEED = seedOf(Salt.Date);
const CONSTANT_SEED = seedOf(Salt.Constant);

/** Collections may hold each other as values, in a cycle. Below so many levels of that, only their sizes count. */
export const MAX_NESTED_VALUES = 8;

/**
 * A 32-bit hash, the same for equal keys, and for a keyed instance and its bare key. It is seeded anew in
 * each process: never store it.
 */
export function hash(value: unknown): number {
  try {
    return HASHING.hash(value);
  } catch (error) {
    throw naming(value, error);
  }
}

export class Hashing implements Level, HashingWalk {
  /** The shared level of an instance's fields, and that of its only one. */
  private readonly next: Hashing | undefined;
  private readonly lone: Hashing | undefined;

  /** `values` is the number of collections whose values, not keys, the walk has entered. */
  constructor(
    readonly depth: number,
    readonly tally?: Tally,
    readonly isPart: boolean = depth > 0,
    private readonly values: number = 0,
  ) {
    this.next = leadsToShared(this) ? new Hashing(depth + 1, tally, true) : undefined;
    this.lone = leadsToShared(this) ? new Hashing(depth + 1, tally, false) : undefined;
  }

  enter(): Hashing {
    return this.next ?? this.deeper();
  }

  enterFor(field: unknown): Hashing {
    return isTuple(field) ? this : (this.lone ?? this.deeper(false));
  }

  private deeper(isPart: boolean = true): Hashing {
    return new Hashing(this.depth + 1, count(this), isPart, this.values);
  }

  hash(value: unknown): number {
    return typeof value === "object" && value !== null ? this.ofObject(value) : this.fold(LONE_SEED, value);
  }

  seed(count: number): number {
    return LIST_SEED ^ Math.imul(count, LENGTH_FACTOR);
  }

  /** Small enough for V8 to inline for each field, with strings kept apart. */
  fold(hash: number, part: unknown): number {
    // Not `typeof`, which would let fractions reach the next test, and V8 would then make it in floating point.
    const isWord = Number.isInteger(part) && ((part as number) | 0) === part;
    // With each `| 0`, the two ways meet as integers, unboxed.
    return mix(hash ^ (isWord ? (part as number) | 0 : this.wordOf(part) | 0));
  }

  /** Among a collection's values a hash may be cut short, and once a node has been left for later it is wrong. */
  get known(): WeakMap<object, number> | undefined {
    return this.values === 0 && !this.tally?.nodes?.length ? identities : undefined;
  }

  private wordOf(part: unknown): number {
    if (typeof part === "string") return hashString(part);
    if (typeof part === "object" && part !== null) return this.ofObject(part);
    if (typeof part === "boolean") return CONSTANT_SEED ^ (part ? 1 : 0);
    if (part === undefined || part === null) return CONSTANT_SEED ^ (part === null ? 3 : 2);
    if (typeof part === "number") return hashFraction(part);
    if (typeof part === "bigint") return seedOf(Salt.BigInt, hashString(`${part}`));
    return typeof part === "symbol" ? hashSymbol(part) : keptHash(part);
  }

  private ofObject(value: object): number {
    if (isTuple(value)) return this.ofTuple(value);
    return isPlainDate(value) ? hashDate(value) : ((value as Members)[HASHED]?.(this) ?? this.ofKind(value));
  }

  ofTuple(parts: unknown[], seed: number = this.seed(parts.length)): number {
    const inner = parts.length > NARROW ? this.deeper() : this.enter();
    for (let i = 0; i < parts.length; i++) seed = inner.fold(seed, parts[i]);
    return seed;
  }

  private ofKind(value: object): number {
    switch (kindOf(value)) {
      case Kind.Keyed: {
        // The members of a class that is met for the first time have declined, and will now answer.
        const { find, key, prototype } = familyOf(value)!;
        const own = find && (value as Members)[HASHED]!(this);
        if (own !== undefined) return own;
        const bare = key.call(value);
        const hash = this.enterFor(bare).hash(bare);
        // It has to agree with the class's members, and those of an earlier release leave the family out.
        return find && !Object.hasOwn(prototype, HASHES_FAMILY) ? hash : withFamily(this, key, hash);
      }
      case Kind.Date:
        return hashDate(value as Date);
      case Kind.Temporal:
        return HASHING.hash(temporalKey(value));
      case Kind.Bytes:
        return HASHING.ofTuple(value as unknown[], seedOf(Salt.Bytes, (value as unknown[]).length));
      case Kind.Record:
        return this.deeper().ofRecord(value as Fields);
      case Kind.HandWritten:
        return this.tally?.isListing ? 0 : this.ofHandWritten(value as HandWritten);
      case Kind.Unhashable:
        // A collection's value needs no hash of its own.
        if (this.values > 0) return 0;
        throw unhashable(value);
      case Kind.Collection:
        return this.deeper().ofCollection(value as AnyCollection);
      default:
        return keptHash(value);
    }
  }

  ofHandWritten(value: HandWritten): number {
    return this.enter().hash(isFunction(value.hash) ? value.hash() : (value.hashCode as () => unknown)());
  }

  /** Of a plain object whose parts lie at this level. */
  ofRecord(record: Fields): number {
    let sum = 0;
    let position = this.depth * 8;
    // Within `for…in`, V8 reads `record[name]` by its position, and knows that it is an own property.
    for (const name in record) {
      if (Object.prototype.hasOwnProperty.call(record, name))
        sum = (sum + this.fold(nameSeed(name, position++), record[name])) | 0;
    }
    for (const name of symbolsOf(record)) {
      this.tally!.hasSymbols = true;
      sum = (sum + this.fold(seedOf(Salt.Record, hashSymbol(name)), record[name])) | 0;
    }
    return mix(sum ^ CONSTANT_SEED);
  }

  private ofCollection(collection: AnyCollection): number {
    const workOut = (): number => {
      const isMap = collection[TRAITS]?.isMap ?? tagOf(collection).endsWith("Map");
      const forValues = new Hashing(this.depth, this.tally, true, this.values + 1);
      let sum = seedOf(Salt.Collection, isMap ? ~collection.size : collection.size);
      for (const [key, value] of this.values < MAX_NESTED_VALUES ? collection.entries() : []) {
        const keyHash = this.hash(key);
        const valueHash = Object.is(key, value) ? keyHash : forValues.hash(value);
        sum = (sum + mix(seedOf(Salt.Collection, keyHash) ^ valueHash)) | 0;
      }
      return mix(sum);
    };
    // As a value it need not be frozen, since it would equal one that is.
    if (this.values > 0) return workOut();
    if (!collection.isFrozen)
      throw refusal(`A ${describe(collection)} that can change has no hash. Call its freeze() first.`);
    const left = this.tally!.nodes?.length;
    const hash = identities.get(collection) ?? workOut();
    if (left === this.tally!.nodes?.length) identities.set(collection, hash);
    return hash;
  }
}

export const HASHING: Hashing = new Hashing(0);

/** What `hash` gives for a 32-bit integer, in so few steps that V8 inlines them. */
export function hashInteger(n: number): number {
  return mix(LONE_SEED ^ n);
}

function hashDate(date: Date): number {
  return DATE_SEED ^ hashFraction(date.getTime());
}

const recentNames: string[] = [];
const recentSeeds: number[] = [];

/** Where the hash of a property begins. Keys of one shape have the same name at each position, which saves a tenth. */
function nameSeed(name: string, position: number): number {
  if (recentNames[(position &= 31)] !== name) {
    recentSeeds[position] = seedOf(Salt.Record, hashString(name));
    recentNames[position] = name;
  }
  return recentSeeds[position];
}
