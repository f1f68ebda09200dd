import { checkOrder, checkOrdered, compare, ORDERING } from "../keys/compare.js";
import { equals } from "../keys/equals.js";
import { familyOf, isTuple, keyOf } from "../keys/family.js";
import type { OrderingWalk } from "../keys/protocol.js";

export type Comparator = (a: never, b: never) => number;

/**
 * Compares a stored key with the one being searched for. It has the signature of a class's own member, so
 * that a tree can call that member directly. `undefined` means that `compare` should decide.
 */
export type Comparison = (this: unknown, sought: unknown, walk: OrderingWalk) => number | undefined;

export function signOf(stored: unknown, sought: unknown, by: Comparison): number {
  return by.call(stored, sought, ORDERING) ?? compare(stored, sought);
}

/** How one field sorts: 1 for ascending, -1 for descending, or by a user's function. */
export type Direction = 1 | -1 | Comparator;

/** The order of a tree: by the `compare` option, or else field by field. */
export class Order {
  /**
   * Whether a user's function decides which keys are equal. Such a function may compare by identity, so it
   * must be passed the original objects.
   */
  readonly isCustom: boolean;

  /** `rest` is the direction of the fields that `directions` does not reach. */
  constructor(
    readonly comparator: Comparator | undefined,
    private readonly directions: readonly Direction[],
    private readonly rest: Direction,
  ) {
    this.isCustom = [comparator, rest, ...directions].some((each) => typeof each === "function");
  }

  /** Compares two whole keys. */
  keys(a: unknown, b: unknown): number {
    if (this === NATURAL) return compare(a, b);
    if (this.comparator !== undefined) return callComparator(this.comparator, a, b, "compare");
    const family = familyOf(a);
    if (family !== familyOf(b)) return this.kinds(a, b);
    return family === undefined ? this.bare(a, b) : this.bare(family.key.call(a), family.key.call(b));
  }

  /**
   * Compares two bare keys, which are arrays of fields or single fields. An array comes before a longer one
   * that begins with it.
   */
  bare(a: unknown, b: unknown): number {
    if (this === NATURAL) return compare(a, b);
    if (!isTuple(a) || !isTuple(b)) return isTuple(a) || isTuple(b) ? this.kinds(a, b) : this.field(0, a, b);
    return this.leading(a, b) || a.length - b.length;
  }

  /** Compares the fields that both arrays have. */
  leading(a: readonly unknown[], b: readonly unknown[]): number {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const sign = this.field(i, a[i], b[i]);
      if (sign !== 0) return sign;
    }
    return 0;
  }

  field(index: number, a: unknown, b: unknown): number {
    if (this === NATURAL) return compare(a, b);
    const direction = this.direction(index);
    if (typeof direction === "function") return callComparator(direction, a, b, "a function in order");
    return direction > 0 ? compare(a, b) : compare(b, a);
  }

  /** Compares two keys that have no fields in common. Their kinds decide, in the first field's direction. */
  kinds(a: unknown, b: unknown): number {
    return this.direction(0) === -1 ? compare(b, a) : compare(a, b);
  }

  /** The direction of a field, or 0 if a function decides. */
  sign(index: number): number {
    const direction = this.comparator ?? this.direction(index);
    return typeof direction === "function" ? 0 : direction;
  }

  /** Throws for a key that has no order, even if no comparison with a stored key would show that. */
  check(key: unknown, isAlone: boolean): void {
    if (!this.isCustom) return checkOrdered(key);
    if (isAlone) this.keys(key, key);
    if (this.comparator !== undefined) return;
    const bare = keyOf(key);
    (isTuple(bare) ? bare : [bare]).forEach((field, index) => this.sign(index) && checkOrdered(field));
  }

  equals({ comparator, directions, rest }: Order): boolean {
    return equals([this.comparator, this.directions, this.rest], [comparator, directions, rest]);
  }

  private direction(index: number): Direction {
    return index < this.directions.length ? this.directions[index] : this.rest;
  }
}

export const NATURAL: Order = new Order(undefined, [], 1);

/** Calls a user's comparator, and checks its result. */
function callComparator(comparator: Comparator, a: unknown, b: unknown, subject: string): number {
  const order = comparator(a as never, b as never);
  // `a - b` is NaN for two equal infinities, also where they are fields.
  const mayBeInfinite = typeof a === "object" || a === Infinity || a === -Infinity;
  return order !== order && mayBeInfinite && equals(a, b) ? 0 : checkOrder(order, subject);
}
