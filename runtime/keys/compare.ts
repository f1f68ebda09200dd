import { describe, isFunction, argumentError, withKeyInMessage, invalidKeyError, tagOf } from "./describe.js";
import { familyOf, isTuple } from "./family.js";
import { type Fields, type HandWritten, Kind, kindOf, symbolsOf, unhashableError } from "./kinds.js";
import { type Members, ORDERED, type OrderingWalk } from "./protocol.js";
import { temporalKey } from "./temporal.js";
import {
  spendBudget,
  hasSharedChild,
  type WalkLevel,
  MAX_UNCOUNTED_LENGTH,
  type SizeBudget,
} from "./walk.js";

/**
 * The order of two keys: -1 if `a` comes first, 1 if `b` does, 0 if they are equal. Different kinds sort as
 * `undefined`, `null`, booleans, numbers, bigints, strings, dates, Temporal values, bytes, arrays, plain
 * objects, instances.
 *
 * @throws TypeError for instances of two families, and for values that have no order.
 */
export function compare(a: unknown, b: unknown): number {
  try {
    return ORDERING.compare(a, b);
  } catch (error) {
    throw withKeyInMessage(a, error);
  }
}

/** Returns the sign of a comparator's result, and throws if that is not a number. */
export function checkOrder(order: unknown, subject: string = "compare"): number {
  if (typeof order === "number" && order === order) return compareNumbers(order, 0);
  throw argumentError(`The result of ${subject}`, "a number", order);
}

/**
 * Throws for a key that has no order or is too large, even if no comparison with another key would show that.
 */
export function checkOrdered(key: unknown): void {
  CHECKING.compare(key, key);
}

export class Ordering implements WalkLevel, OrderingWalk {
  private readonly next: Ordering | undefined;

  /** With `isChecking` a key is compared with itself, part by part, to find any that has no order. */
  constructor(
    readonly depth: number,
    readonly tally?: SizeBudget,
    private readonly isChecking: boolean = false,
  ) {
    this.next = hasSharedChild(this) ? new Ordering(depth + 1, tally, isChecking) : undefined;
  }

  enter(): Ordering {
    return this.next ?? this.deeper();
  }

  enterFor(field: unknown): Ordering {
    return isTuple(field) ? this : this.enter();
  }

  private deeper(): Ordering {
    return new Ordering(this.depth + 1, spendBudget(this), this.isChecking);
  }

  /**
   * This is small enough for V8 to inline. The two similar lines are separate so that each `<` sees one type.
   */
  compare(a: unknown, b: unknown): number {
    if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
    if (typeof a === "string" && typeof b === "string") return a === b ? 0 : a < b ? -1 : 1;
    return this.others(a, b);
  }

  skips(a: object, b: object): boolean {
    return a === b && this.isChecking === false;
  }

  private others(a: unknown, b: unknown): number {
    if (isTuple(a) && isTuple(b))
      return this.skips(a, b)
        ? 0
        : (a.length > MAX_UNCOUNTED_LENGTH ? this.deeper() : this.enter()).lists(a, b);
    return (a as Members | null | undefined)?.[ORDERED]?.(b, this) ?? this.byKind(a, b);
  }

  private byKind(a: unknown, b: unknown): number {
    const kind = kindOf(a);
    const otherKind = kindOf(b);
    if (kind === Kind.Unhashable) throw unhashableError(a);
    if (otherKind === Kind.Unhashable) throw unhashableError(b);
    if (kind !== otherKind) return kind < otherKind ? -1 : 1;
    if (a === b && kind <= (this.isChecking ? Kind.Bytes : Kind.Keyed)) return 0;
    switch (kind) {
      case Kind.Boolean:
      case Kind.BigInt:
        return (a as bigint) < (b as bigint) ? -1 : 1;
      case Kind.Date:
        return compareNumbers((a as Date).getTime(), (b as Date).getTime());
      case Kind.Temporal:
        if (tagOf(a) !== tagOf(b)) throw differentClassesError(a, b);
        return this.lists(temporalKey(a), temporalKey(b));
      case Kind.Bytes:
        return this.lists(a as unknown[], b as unknown[]);
      case Kind.Record:
        return this.deeper().records(a as Fields, b as Fields);
      case Kind.Keyed: {
        const family = familyOf(a)!;
        if (family !== familyOf(b)) throw differentClassesError(a, b);
        const [mine, theirs] = [family.key.call(a), family.key.call(b)];
        return this.enterFor(mine).compare(mine, theirs);
      }
      case Kind.HandWritten: {
        const { compare, compareTo } = a as HandWritten;
        const method = isFunction(compare) ? compare : compareTo;
        if (isFunction(method)) return checkOrder(method.call(a, b));
      }
    }
    throw invalidKeyError(`${describe(a)} has no order. Use @keyedBy, defineKey or the compare option.`);
  }

  private lists(a: unknown[], b: unknown[]): number {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = this.compare(a[i], b[i]);
      if (order !== 0) return order;
    }
    return compareNumbers(a.length, b.length);
  }

  private records(a: Fields, b: Fields): number {
    const names = namesOf(a);
    const otherNames = namesOf(b);
    for (let i = 0; i < names.length && i < otherNames.length; i++) {
      const order = compareNames(names[i], otherNames[i]);
      if (order !== 0) return order;
    }
    const valuesOf = (record: Fields): unknown[] => names.map((name) => record[name]);
    return compareNumbers(names.length, otherNames.length) || this.lists(valuesOf(a), valuesOf(b));
  }
}

export const ORDERING: Ordering = new Ordering(0);
const CHECKING: Ordering = /* @__PURE__ */ new Ordering(0, undefined, true);

function compareNumbers(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : +(a !== a) - +(b !== b);
}

function differentClassesError(a: unknown, b: unknown): TypeError {
  return invalidKeyError(
    `${describe(a)} and ${describe(b)} have no order across classes. To mix classes on purpose, use the compare option.`,
  );
}

function namesOf(record: Fields): (string | symbol)[] {
  return [...Object.keys(record).sort(), ...symbolsOf(record).sort(compareNames)];
}

/** Strings come before symbols, and symbols are ordered by their descriptions. */
function compareNames(a: string | symbol, b: string | symbol): number {
  if (a === b) return 0;
  const order = compare(typeof a, typeof b) || compare(String(a), String(b));
  if (order !== 0) return order;
  throw invalidKeyError(`Two symbols that are both ${String(a)} have no order. Use the compare option.`);
}
