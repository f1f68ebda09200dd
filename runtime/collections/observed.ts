import { type Box, BOX } from "./box.js";
import { checkFunction, describe, argumentError, tagOf } from "../keys/describe.js";
import { isObject } from "../keys/family.js";
import type { Fields } from "../keys/kinds.js";

export interface Hooks {
  /** Called on each read, including reads through an iterator or an index. */
  readonly onRead?: (() => unknown) | undefined;
  /** Called once after each call that changed something, even if that call then throws. */
  readonly onChange?: (() => unknown) | undefined;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * These methods do not count as reads, or an effect that only changes a collection would trigger itself. They
 * are listed by name because the store cannot tell: `delete` may change nothing, and `getOrInsert` both reads
 * and writes.
 */
const WRITERS = new Set<PropertyKey>(
  "add clear delete deleteRange extend freeze insert modify popFirst popLast replace retain set take update withIndex".split(
    " ",
  ),
);
const ITERATING = new Set<PropertyKey>(["keys", "values", "entries", "range", "diff", Symbol.iterator]);
/** These methods pass the collection to their callback. */
const VISITING = new Set<PropertyKey>(["forEach", "retain"]);

/**
 * A proxy of `collection`, of the same type, that calls the hooks when it is read and when it has changed. Using the
 * original collection, or a clone, does not call them.
 *
 * ```ts
 * const cells = observed(new HashSet<Cell>(), { onRead: track, onChange: trigger });
 * ```
 */
export function observed<C extends { readonly isFrozen: boolean; validate(): void }>(
  collection: C,
  hooks: Hooks = {},
): C {
  const box = isObject(collection) ? (collection as { [BOX]?: Box })[BOX] : undefined;
  if (box === undefined) throw argumentError("The first argument", "a collection of keyed-by", collection);
  checkHooks(hooks);
  const { store } = box;
  const { onRead, onChange } = hooks;
  /**
   * This counts the revisions already reported, so that a call does not report again the changes made inside
   * its callback.
   */
  let reported = store.revision;

  /** The store's revision says whether `run` changed anything, whichever member it is. */
  const reportingChanges = <T>(run: () => T): T => {
    const before = store.revision - reported;
    try {
      return run();
    } finally {
      const unreported = store.revision - reported - before;
      reported += unreported;
      if (unreported > 0) onChange?.();
    }
  };

  /**
   * Returns the function to call when a new promise settles. No call through the proxy is running at that
   * time.
   */
  const reportOnSettle = (): (() => void) => {
    const before = store.revision;
    return () => {
      if (store.revision === before || store.revision === reported) return;
      reported = store.revision;
      onChange?.();
    };
  };

  /** An iterator's helpers run on the proxy, and so read through its `next`. */
  const watchIterator = (iterator: object): object =>
    new Proxy(iterator, {
      get(target, name): unknown {
        const member: unknown = Reflect.get(target, name);
        if (!["next", "toArray", "return", "throw"].includes(name as string) || !member) return member;
        return (...args: unknown[]) => {
          onRead?.();
          const step = reportingChanges(() => (member as Method).apply(target, args));
          return tagOf(target) === "AsyncGenerator"
            ? (step as Promise<unknown>).finally(reportOnSettle())
            : step;
        };
      },
    });

  /**
   * These functions were passed in by the user. None is an arrow function bound to the original, so a field
   * returns it unwrapped.
   */
  const externalFunctions = new WeakSet<object>();
  const markExternal = (value: unknown): unknown =>
    typeof value === "function" && externalFunctions.add(value);

  const call = (method: Method, self: unknown, args: unknown[]): unknown => {
    args.forEach(markExternal);
    const result = reportingChanges(() => Reflect.apply(method, self, args));
    return isObject(result) ? watchResult(method, result) : result;
  };

  /** A subclass's method may go on to change the collection after it has returned. */
  const watchResult = (method: Method, result: object): object => {
    if (isGenerator(method)) return watchIterator(result);
    // Nobody else holds this promise, so it can be replaced by one whose unhandled rejection is still
    // reported.
    if (tagOf(method) === "AsyncFunction") return (result as Promise<unknown>).finally(reportOnSettle());
    // This promise may also be stored, so it has to stay the same object. A promise from a built-in member is
    // only a stored value.
    if (Object.getPrototypeOf(result) === Promise.prototype && !isBuiltIn(collection, method)) {
      const settled = reportOnSettle();
      void (result as Promise<unknown>).then(settled, settled);
    }
    return result;
  };

  /** An arrow function in a field has the original for its `this`. */
  const watchField = (field: object): object => new Proxy(field as Method, { apply: call });

  /**
   * Makes the proxy of the collection or of an index view. Members run on the original, where `#private`
   * fields are reachable.
   */
  const watch = <T extends object>(original: T): T => {
    const methods = new Map<unknown, Method>();
    const proxy: T = new Proxy(original, {
      get(target, name): unknown {
        const member: unknown = reportingChanges(() => Reflect.get(target, name));
        if (member === undefined && !(name in target)) return undefined;
        if (name === "constructor" || name === Symbol.toStringTag) return member;
        if (typeof member !== "function" || Object.hasOwn(target, name)) {
          if (name === "by" && isObject(member)) return viewsOf(member);
          onRead?.();
          // The language requires a proxy to return a frozen field unchanged.
          return typeof member === "function" &&
            !externalFunctions.has(member) &&
            !isClass(member) &&
            Object.getOwnPropertyDescriptor(target, name)!.configurable
            ? cached(member, watchField)
            : member;
        }
        if (!methods.has(member)) methods.set(member, wrap(name, member as Method));
        return methods.get(member);
      },
      set: (target, name, value) => (
        markExternal(value),
        reportingChanges(() => Reflect.set(target, name, value))
      ),
    });
    const wrap = (name: PropertyKey, method: Method): Method =>
      function (...args) {
        const [callback] = args;
        if (VISITING.has(name) && typeof callback === "function") {
          args[0] = function (this: unknown, value: unknown, key: unknown): unknown {
            return callback.call(this, value, key, proxy);
          };
        }
        if (!WRITERS.has(name)) onRead?.();
        // Index views have no subclasses, so their methods never change anything.
        const result =
          (original as object) === collection ? call(method, original, args) : method.apply(original, args);
        if (result === original) return proxy;
        return ITERATING.has(name) && !isGenerator(method) ? watchIterator(result as object) : result;
      };
    return proxy;
  };

  const proxies = new WeakMap<object, object>();
  const cached = (original: object, make: (original: object) => object): object =>
    proxies.get(original) ?? proxies.set(original, make(original)).get(original)!;
  const viewsOf = (views: object): object =>
    cached(views, () =>
      Object.freeze(
        Object.fromEntries(
          Object.entries(views).map(([name, view]) => [name, isObject(view) ? cached(view, watch) : view]),
        ),
      ),
    );

  return watch(collection);
}

/**
 * Whether `method` is keyed-by's own and not a subclass's. The last prototype with a tag is that of
 * keyed-by's class.
 */
function isBuiltIn(collection: object, method: Method): boolean {
  let builtIn = collection;
  for (
    let each: object | null = collection;
    each !== null;
    each = Object.getPrototypeOf(each) as object | null
  )
    if (Object.hasOwn(each, Symbol.toStringTag)) builtIn = each;
  return (builtIn as Fields)[method.name] === method;
}

function isGenerator(method: Method): boolean {
  return tagOf(method).endsWith("GeneratorFunction");
}

function isClass(member: object): boolean {
  return Object.getOwnPropertyDescriptor(member, "prototype")?.writable === false;
}

function checkHooks(hooks: unknown): void {
  if (!isObject(hooks)) throw argumentError("The hooks", "an object with onRead and onChange", hooks);
  for (const [name, hook] of Object.entries(hooks)) {
    if (name !== "onRead" && name !== "onChange")
      throw new TypeError(`There is no hook ${describe(name)}. Pass onRead or onChange.`);
    if (hook !== undefined) checkFunction(hook, name);
  }
}
