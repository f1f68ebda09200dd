import { type AnyCollection, TRAITS } from "./collection-protocol.js";
import { describe, isFunction, withKeyInMessage, invalidKeyError, tagOf } from "./describe.js";
import { familyOf, isTuple } from "./family.js";
import {
  type Fields,
  type HandWritten,
  isPlainDate,
  Kind,
  kindOf,
  symbolsOf,
  unhashableError,
} from "./kinds.js";
import {
  hashFraction,
  hashString,
  hashSymbol,
  identityHash,
  identities,
  mix,
  Salt,
  seedOf,
  withFamily,
} from "./mixing.js";
import { HASHED, HASHES_FAMILY, type HashingWalk, type Members } from "./protocol.js";
import { temporalKey } from "./temporal.js";
import {
  spendBudget,
  hasSharedChild,
  type WalkLevel,
  MAX_UNCOUNTED_LENGTH,
  type SizeBudget,
} from "./walk.js";

const SINGLE_SEED = seedOf(Salt.Single);
const LIST_SEED = seedOf(Salt.List);
const LENGTH_FACTOR = seedOf(Salt.List, 1) | 1;
const DATE_SEED = seedOf(Salt.Date);
const CONSTANT_SEED = seedOf(Salt.Constant);

/**
 * Collections may hold each other as values, even in a cycle. Below this many levels, only their sizes are
 * hashed.
 */
export const MAX_NESTED_VALUES = 8;

/**
 * A 32-bit hash, the same for equal keys, and for a keyed instance and its bare key. It is seeded anew in
 * each process: never store it.
 */
export function hash(value: unknown): number {
  try {
    return HASHING.hash(value);
  } catch (error) {
    throw withKeyInMessage(value, error);
  }
}

export class Hashing implements WalkLevel, HashingWalk {
  /**
   * These are the shared walks one level down: for an instance with several fields, and for one with a single
   * field.
   */
  private readonly next: Hashing | undefined;
  private readonly single: Hashing | undefined;

  /** `valueDepth` is the number of collections whose values the walk has entered. */
  constructor(
    readonly depth: number,
    readonly tally?: SizeBudget,
    readonly isPart: boolean = depth > 0,
    private readonly valueDepth: number = 0,
  ) {
    this.next = hasSharedChild(this) ? new Hashing(depth + 1, tally, true) : undefined;
    this.single = hasSharedChild(this) ? new Hashing(depth + 1, tally, false) : undefined;
  }

  enter(): Hashing {
    return this.next ?? this.deeper();
  }

  enterFor(field: unknown): Hashing {
    return isTuple(field) ? this : (this.single ?? this.deeper(false));
  }

  private deeper(isPart: boolean = true): Hashing {
    return new Hashing(this.depth + 1, spendBudget(this), isPart, this.valueDepth);
  }

  hash(value: unknown): number {
    return typeof value === "object" && value !== null ? this.ofObject(value) : this.fold(SINGLE_SEED, value);
  }

  seed(count: number): number {
    return LIST_SEED ^ Math.imul(count, LENGTH_FACTOR);
  }

  /** This is small enough for V8 to inline for each field. Strings are hashed in a separate method. */
  fold(hash: number, part: unknown): number {
    // With `typeof`, fractions would reach the second test, and V8 would then compile that test in floating
    // point.
    const isWord = Number.isInteger(part) && ((part as number) | 0) === part;
    // With `| 0` on both branches, V8 keeps the result as an unboxed integer.
    return mix(hash ^ (isWord ? (part as number) | 0 : this.wordOf(part) | 0));
  }

  /**
   * A hash must not be cached if it may be incomplete. That is so inside a collection's values, and after a
   * node has been postponed.
   */
  get known(): WeakMap<object, number> | undefined {
    return this.valueDepth === 0 && !this.tally?.nodes?.length ? identities : undefined;
  }

  private wordOf(part: unknown): number {
    if (typeof part === "string") return hashString(part);
    if (typeof part === "object" && part !== null) return this.ofObject(part);
    if (typeof part === "boolean") return CONSTANT_SEED ^ (part ? 1 : 0);
    if (part === undefined || part === null) return CONSTANT_SEED ^ (part === null ? 3 : 2);
    if (typeof part === "number") return hashFraction(part);
    if (typeof part === "bigint") return seedOf(Salt.BigInt, hashString(`${part}`));
    return typeof part === "symbol" ? hashSymbol(part) : identityHash(part);
  }

  private ofObject(value: object): number {
    if (isTuple(value)) return this.ofTuple(value);
    return isPlainDate(value) ? hashDate(value) : ((value as Members)[HASHED]?.(this) ?? this.ofKind(value));
  }

  ofTuple(parts: unknown[], seed: number = this.seed(parts.length)): number {
    const inner = parts.length > MAX_UNCOUNTED_LENGTH ? this.deeper() : this.enter();
    for (let i = 0; i < parts.length; i++) seed = inner.fold(seed, parts[i]);
    return seed;
  }

  private ofKind(value: object): number {
    switch (kindOf(value)) {
      case Kind.Keyed: {
        // A class's members return `undefined` until `familyOf` has seen the class, so they are asked again
        // here.
        const { find, key, prototype } = familyOf(value)!;
        const own = find && (value as Members)[HASHED]!(this);
        if (own !== undefined) return own;
        const bare = key.call(value);
        const hash = this.enterFor(bare).hash(bare);
        // The result must agree with the class's members, and those of an earlier release leave the family
        // out of the hash.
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
        if (this.valueDepth > 0) return 0;
        throw unhashableError(value);
      case Kind.Collection:
        return this.deeper().ofCollection(value as AnyCollection);
      default:
        return identityHash(value);
    }
  }

  ofHandWritten(value: HandWritten): number {
    return this.enter().hash(isFunction(value.hash) ? value.hash() : (value.hashCode as () => unknown)());
  }

  /** Hashes a plain object whose properties are at this level. */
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
    const compute = (): number => {
      const isMap = collection[TRAITS]?.isMap ?? tagOf(collection).endsWith("Map");
      const forValues = new Hashing(this.depth, this.tally, true, this.valueDepth + 1);
      let sum = seedOf(Salt.Collection, isMap ? ~collection.size : collection.size);
      for (const [key, value] of this.valueDepth < MAX_NESTED_VALUES ? collection.entries() : []) {
        const keyHash = this.hash(key);
        const valueHash = Object.is(key, value) ? keyHash : forValues.hash(value);
        sum = (sum + mix(seedOf(Salt.Collection, keyHash) ^ valueHash)) | 0;
      }
      return mix(sum);
    };
    // A collection that is a value need not be frozen, because it may equal one that is.
    if (this.valueDepth > 0) return compute();
    if (!collection.isFrozen)
      throw invalidKeyError(
        `A ${describe(collection)} that can change has no hash. Call its freeze() first.`,
      );
    const left = this.tally!.nodes?.length;
    const hash = identities.get(collection) ?? compute();
    if (left === this.tally!.nodes?.length) identities.set(collection, hash);
    return hash;
  }
}

export const HASHING: Hashing = new Hashing(0);

/** Returns the same as `hash` for a 32-bit integer, in so few steps that V8 inlines them. */
export function hashInteger(n: number): number {
  return mix(SINGLE_SEED ^ n);
}

function hashDate(date: Date): number {
  return DATE_SEED ^ hashFraction(date.getTime());
}

const recentNames: string[] = [];
const recentSeeds: number[] = [];

/**
 * Returns the seed for a property's hash. Keys of one shape have the same name at each position, so this
 * cache saves a tenth.
 */
function nameSeed(name: string, position: number): number {
  if (recentNames[(position &= 31)] !== name) {
    recentSeeds[position] = seedOf(Salt.Record, hashString(name));
    recentNames[position] = name;
  }
  return recentSeeds[position];
}
