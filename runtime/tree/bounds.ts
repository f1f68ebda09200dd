import { argumentError } from "../keys/describe.js";
import { isObject, isTuple, keyOf } from "../keys/family.js";
import { Kind, kindOf } from "../keys/kinds.js";
import { snapshot } from "../keys/snapshot.js";
import type { KeyOf, Lookup, Prefix } from "../keys/types.js";
import { toStoreKey } from "../store/entry-layout.js";
import { SearchMode, retryUntilStable } from "../store/store.js";
import { bareKeyError, type KeyedTree } from "./keyed-tree.js";

/** Which keys a range holds: those that meet every bound given. A bound may be a bare key. */
export interface Bounds<K, By = unknown> {
  /** Keys after this one, in the collection's order. */
  readonly gt?: Lookup<K> | undefined;
  /** This key and those after it. */
  readonly gte?: Lookup<K> | undefined;
  /** Keys before this one. */
  readonly lt?: Lookup<K> | undefined;
  /** This key and those before it. */
  readonly lte?: Lookup<K> | undefined;
  /** Composite keys whose first fields are these or come after them. Not together with `gt` or `gte`. */
  readonly from?: PrefixOf<K, By> | undefined;
  /** Composite keys whose first fields are these or come before them. Not together with `lt` or `lte`. */
  readonly to?: PrefixOf<K, By> | undefined;
  /**
   * Composite keys that begin with these fields. Under the `key` option, they are the fields of its result.
   */
  readonly prefix?: PrefixOf<K, By> | undefined;
  /** String keys that start with this. For composite keys it applies to the first field after `prefix`. */
  readonly startsWith?: string | undefined;
  /** Iterates from the last key to the first. */
  readonly reverse?: boolean | undefined;
}

/**
 * This is written in two steps because TypeScript 5.0 would treat one conditional type as invariant, and with
 * it every sorted collection.
 */
type PrefixOf<K, By> = Prefix<KeyOf<K>> | Prefix<KeyOf<ResultOf<K, By>>>;

/**
 * `By` is `unknown` if the user wrote only `K`. An object type with no bare key is then assumed to have a
 * `key` option.
 */
type ResultOf<K, By> = [keyof By] extends [never]
  ? KeyOf<K> extends readonly unknown[] | string | number | bigint | boolean | null | undefined | Date
    ? never
    : readonly unknown[]
  : By;

const NAMES = ["gt", "gte", "lt", "lte", "from", "to", "prefix", "startsWith", "reverse"];

/**
 * Bounds that have been checked, and copied so that the range stays put if the caller changes them.
 *
 * @internal
 */
export class KeyRange {
  /** The ranks of the range when `measure` last ran. `low` is included and `high` is not. */
  low: number = 0;
  high: number = 0;
  readonly isReversed: boolean;
  private readonly gt: unknown;
  private readonly gte: unknown;
  private readonly lt: unknown;
  private readonly lte: unknown;
  private readonly from: unknown[] | undefined;
  private readonly to: unknown[] | undefined;
  private readonly prefix: unknown[] | undefined;
  private readonly text: string | undefined;

  constructor(
    private readonly tree: KeyedTree,
    bounds: Bounds<unknown>,
  ) {
    // A misspelt bound, or a key passed in place of bounds, would otherwise be ignored, and `deleteRange`
    // would delete everything.
    if (!areBounds(bounds))
      throw argumentError("The bounds", `an object with some of ${NAMES.join(", ")}`, bounds);
    const { gt, gte, lt, lte, from, to, prefix, startsWith: text } = bounds;
    if (conflicts(from, gt, gte) || conflicts(to, lt, lte))
      throw new TypeError("from cannot be used with gt or gte, nor to with lt or lte.");
    this.from = this.copyFields(from, "from");
    this.to = this.copyFields(to, "to");
    this.prefix = this.copyFields(prefix, "prefix");
    if (text !== undefined && typeof text !== "string") throw argumentError("startsWith", "a string", text);
    if (text !== undefined && tree.order.comparator) throw bareKeyError(text);
    if (text !== undefined && tree.order.sign(prefix?.length ?? 0) === 0) {
      throw new TypeError("startsWith cannot go by a field that has a function in order. Use gte and lt.");
    }
    this.gt = this.copyBound(gt);
    this.gte = this.copyBound(gte);
    this.lt = this.copyBound(lt);
    this.lte = this.copyBound(lte);
    this.text = text;
    this.isReversed = !!bounds.reverse;
    retryUntilStable(tree, () => this.measure());
  }

  /** The values of all the bounds. */
  get parts(): unknown[] {
    return [[this.gt, this.gte, this.lt, this.lte], this.from, this.to, this.prefix].flat();
  }

  private copyBound(bound: unknown): unknown {
    if (bound === undefined) return undefined;
    const { layout, order } = this.tree;
    const key = toStoreKey(layout.keyFunction, bound);
    // `undefined` means that there is no bound, so a placeholder stands for a key function's `undefined`.
    return key === undefined ? UNDEFINED_KEY : order.isCustom ? key : snapshot(key);
  }

  private copyFields(fields: unknown, name: string): unknown[] | undefined {
    if (fields === undefined) return undefined;
    const { order } = this.tree;
    if (!Array.isArray(fields)) throw argumentError(name, "an array", fields);
    if (order.comparator) throw bareKeyError(fields);
    return order.isCustom ? [...fields] : (snapshot(fields) as unknown[]);
  }

  /** Computes `low` and `high`. They are invalid if user code changes the tree meanwhile. */
  measure(): void {
    const { gt, gte, lt, lte, from, to } = this;
    let low = gte === undefined ? 0 : this.rankOf(gte, false);
    let high = lte === undefined ? this.tree.size : this.rankOf(lte, true);
    if (gt !== undefined) low = Math.max(low, this.rankOf(gt, true));
    if (lt !== undefined) high = Math.min(high, this.rankOf(lt, false));
    if (from !== undefined) low = this.tree.rankOf(this.findPrefix(from, undefined, 1));
    if (to !== undefined) high = this.tree.rankOf(this.findPrefix(to, undefined, -1));
    if ((this.prefix ?? this.text) !== undefined) {
      // With no prefix, `startsWith` applies to keys that are strings if there are any, and otherwise to the
      // first field.
      const prefix = this.prefix ?? (this.findPrefix(undefined, "", 0) < 0 ? [] : undefined);
      low = Math.max(low, this.tree.rankOf(this.findPrefix(prefix, this.text, 1)));
      high = Math.min(high, this.tree.rankOf(this.findPrefix(prefix, this.text, -1)));
    }
    this.low = low;
    this.high = high;
  }

  /** Returns the number of keys before `key`. With `inclusive`, an equal key is counted too. */
  private rankOf(key: unknown, inclusive: boolean): number {
    const position = this.tree.find(key === UNDEFINED_KEY ? undefined : key, SearchMode.Lookup);
    return this.tree.rankOf(position) + +(inclusive && position >= 0);
  }

  /**
   * Searches for the keys that begin with `prefix` and `text`. Comparing such a key gives `tie`, which
   * selects the start or the end of their range.
   */
  private findPrefix(prefix: unknown[] | undefined, text: string | undefined, tie: number): number {
    const { order, isAllKeyed } = this.tree;
    const signOf = (stored: unknown): number => {
      const key = isAllKeyed ? keyOf(stored) : stored;
      let next = key;
      if (prefix !== undefined) {
        const fields = isTuple(key) ? key : isAllKeyed ? [key] : undefined;
        if (
          fields === undefined ||
          (isAllKeyed && prefix.length === 0 && text !== undefined && fields !== key)
        )
          return order.kinds(key, prefix);
        const sign =
          order.leading(fields, prefix) || -(fields.length < prefix.length + +(text !== undefined));
        if (sign !== 0) return sign;
        next = fields[prefix.length];
      }
      if (text === undefined || (typeof next === "string" && next.startsWith(text))) return 0;
      return order.field(prefix?.length ?? 0, next, text);
    };
    return this.tree.searchByOrder(
      undefined,
      function () {
        return signOf(this) || tie;
      },
      false,
    );
  }
}

const UNDEFINED_KEY = {};

function conflicts(fields: unknown, open: unknown, closed: unknown): boolean {
  return fields !== undefined && (open !== undefined || closed !== undefined);
}

function areBounds(bounds: unknown): boolean {
  if (!isObject(bounds)) return false;
  for (const name of Object.keys(bounds)) if (!NAMES.includes(name)) return false;
  const kind = Object.getPrototypeOf(bounds) === Object.prototype ? Kind.Record : kindOf(bounds);
  return kind === Kind.Record || (kind === Kind.Identity && NAMES.some((name) => name in bounds));
}
