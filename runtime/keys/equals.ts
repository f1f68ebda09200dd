import { withKeyInMessage } from "./describe.js";
import { familyOf, isTuple } from "./family.js";
import { type Fields, type HandWritten, hasPart, isPlainDate, Kind, kindOf, symbolsOf } from "./kinds.js";
import { type EquatingWalk, type Members, SAME } from "./protocol.js";
import { temporalKey } from "./temporal.js";
import {
  spendBudget,
  hasSharedChild,
  type WalkLevel,
  MAX_UNCOUNTED_LENGTH,
  type SizeBudget,
} from "./walk.js";

/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

/**
 * Whether two values are the same key. Primitives are equal as in `Map`; dates, bytes, arrays and plain
 * objects by content; keyed instances by family and key; objects with `equals()` by that method. Anything
 * else equals only itself.
 */
export function equals(a: unknown, b: unknown): boolean {
  try {
    return EQUATING.equals(a, b);
  } catch (error) {
    throw withKeyInMessage(a, error);
  }
}

export class Equating implements WalkLevel, EquatingWalk {
  private readonly next: Equating | undefined;

  /**
   * With `skipsSymbols`, the caller knows that the objects have no symbol properties. V8 takes longer to list
   * those than to do all the rest.
   */
  constructor(
    readonly depth: number,
    readonly tally?: SizeBudget,
    private readonly skipsSymbols: boolean = false,
  ) {
    this.next = hasSharedChild(this) ? new Equating(depth + 1, tally, skipsSymbols) : undefined;
  }

  enter(): Equating {
    return this.next ?? this.deeper();
  }

  enterFor(field: unknown): Equating {
    return isTuple(field) ? this : this.enter();
  }

  protected deeper(): Equating {
    return new Equating(this.depth + 1, spendBudget(this), this.skipsSymbols);
  }

  /** This is small enough for V8 to inline, so that primitives cost no call. */
  equals(a: unknown, b: unknown): boolean {
    if (a === b) return true;
    return typeof a === "object" && typeof b === "object" ? this.objects(a, b) : a !== a && b !== b;
  }

  private objects(a: unknown, b: unknown): boolean {
    if (isTuple(a)) return isTuple(b) && this.tuples(a, b);
    if (isPlainDate(a) && isPlainDate(b)) return Object.is(a.getTime(), b.getTime());
    return (a as Members | null)?.[SAME]?.(b, this) ?? this.byKind(a, b);
  }

  tuples(a: unknown[], b: unknown[]): boolean {
    if (a.length !== b.length) return false;
    const inner = a.length > MAX_UNCOUNTED_LENGTH ? this.deeper() : this.enter();
    for (let i = 0; i < a.length; i++) if (!inner.equals(a[i], b[i])) return false;
    return true;
  }

  private byKind(a: unknown, b: unknown): boolean {
    const kind = kindOf(a);
    if (kind !== kindOf(b)) return false;
    switch (kind) {
      case Kind.Date:
        return Object.is((a as Date).getTime(), (b as Date).getTime());
      case Kind.Temporal:
        return EQUATING.tuples(temporalKey(a), temporalKey(b));
      case Kind.Bytes:
        return EQUATING.tuples(a as unknown[], b as unknown[]);
      case Kind.Record:
        return this.deeper().records(a as Fields, b as Fields);
      case Kind.Keyed: {
        const family = familyOf(a)!;
        if (family !== familyOf(b)) return false;
        const bare = family.key.call(a);
        return this.enterFor(bare).equals(bare, family.key.call(b));
      }
      case Kind.HandWritten:
      case Kind.Unhashable:
      case Kind.Collection:
        return this.byOwnEquals(a as HandWritten, b as object);
      default:
        return false;
    }
  }

  protected byOwnEquals(a: HandWritten, b: object): boolean {
    return !!a.equals(b);
  }

  /** Compares two plain objects whose properties are at this level. */
  records(a: Fields, b: Fields): boolean {
    const names = Object.keys(b);
    let count = 0;
    for (const name in a) {
      if (!Object.prototype.hasOwnProperty.call(a, name)) continue;
      if (!(name === names[count++] || hasPart(b, name)) || !this.equals(a[name], b[name])) return false;
    }
    return count === names.length && (this.skipsSymbols || this.symbols(a, b));
  }

  private symbols(a: Fields, b: Fields): boolean {
    const names = symbolsOf(a);
    return (
      names.length === symbolsOf(b).length &&
      names.every((name) => hasPart(b, name) && this.equals(a[name], b[name]))
    );
  }
}

export const EQUATING: Equating = new Equating(0);
export const EQUATING_WITHOUT_SYMBOLS: Equating = new Equating(1, undefined, true);
