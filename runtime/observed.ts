import { type Box, BOX } from "./collections/box.js";
import { checkFunction, describe, argumentError, tagOf } from "./keys/describe.js";
import { isObject } from "./keys/family.js";
import type { Fields } from "./keys/kinds.js";

export interface Hooks {
  /** Called on each read, including reads through an iterator or an index. */
  readonly onRead?: (() => unknown) | undefined;
  /** Called once after each call that changed something, even if that call then throws. */
  readonly onChange?: (() => unknown) | undefined;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * These do not count as reads, or an effect that only changes a collection would set itself off. That goes by a member's
 * job, which the store cannot tell: `delete` may change nothing, and `getOrInsert` both reads and writes.
 */
const WRITERS = new Set<PropertyKey>(
  "add clear delete deleteRange extend freeze insert modify popFirst popLast replace retain set take update withIndex".split(
    " ",
  ),
);
const ITERATING = new Set<PropertyKey>(["keys", "values", "entries", "range", "diff", Symbol.iterator]);
/** These hand the collection to their callback. */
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
  /** The revisions that have been told of, so that a call does not answer for those within its callback. */
  let told = store.revision;

  /** The store's revision says whether `run` changed anything, whichever member it is. */
  const changing = <T>(run: () => T): T => {
    const before = store.revision - told;
    try {
      return run();
    } finally {
      const untold = store.revision - told - before;
      told += untold;
      if (untold > 0) onChange?.();
    }
  };

  /** What to call when a promise that has just been made settles. No call of ours is under way then. */
  const settling = (): (() => void) => {
    const before = store.revision;
    return () => {
      if (store.revision === before || store.revision === told) return;
      told = store.revision;
      onChange?.();
    };
  };

  /** An iterator's helpers run on the stand-in, and so read through its `next`. */
  const watchIterator = (iterator: object): object =>
    new Proxy(iterator, {
      get(target, name): unknown {
        const member: unknown = Reflect.get(target, name);
        if (!["next", "toArray", "return", "throw"].includes(name as string) || !member) return member;
        return (...args: unknown[]) => {
          onRead?.();
          const step = changing(() => (member as Method).apply(target, args));
          return tagOf(target) === "AsyncGenerator" ? (step as Promise<unknown>).finally(settling()) : step;
        };
      },
    });

  /** Functions that came from outside. None is an arrow function of the original, so a field gives it back as it is. */
  const given = new WeakSet<object>();
  const note = (value: unknown): unknown => typeof value === "function" && given.add(value);

  const call = (method: Method, self: unknown, args: unknown[]): unknown => {
    args.forEach(note);
    const result = changing(() => Reflect.apply(method, self, args));
    return isObject(result) ? follow(method, result) : result;
  };

  /** A subclass's method may go on to change the collection after it has returned. */
  const follow = (method: Method, result: object): object => {
    if (isGenerator(method)) return watchIterator(result);
    // Nobody else has this promise, so another can take its place, whose rejection is reported if it is not handled.
    if (tagOf(method) === "AsyncFunction") return (result as Promise<unknown>).finally(settling());
    // This one may be stored too, and has to stay the same object. What our own members return is only ever stored.
    if (Object.getPrototypeOf(result) === Promise.prototype && !isOurs(collection, method)) {
      const settled = settling();
      void (result as Promise<unknown>).then(settled, settled);
    }
    return result;
  };

  /** An arrow function in a field has the original for its `this`. */
  const watchField = (field: object): object => new Proxy(field as Method, { apply: call });

  /** For the collection and for each view. Members run on the original, where `#private` fields are in reach. */
  const watch = <T extends object>(original: T): T => {
    const methods = new Map<unknown, Method>();
    const standIn: T = new Proxy(original, {
      get(target, name): unknown {
        const member: unknown = changing(() => Reflect.get(target, name));
        if (member === undefined && !(name in target)) return undefined;
        if (name === "constructor" || name === Symbol.toStringTag) return member;
        if (typeof member !== "function" || Object.hasOwn(target, name)) {
          if (name === "by" && isObject(member)) return viewsOf(member);
          onRead?.();
          // A proxy has to give a frozen field as it is.
          return typeof member === "function" &&
            !given.has(member) &&
            !isClass(member) &&
            Object.getOwnPropertyDescriptor(target, name)!.configurable
            ? once(member, watchField)
            : member;
        }
        if (!methods.has(member)) methods.set(member, wrap(name, member as Method));
        return methods.get(member);
      },
      set: (target, name, value) => (note(value), changing(() => Reflect.set(target, name, value))),
    });
    const wrap = (name: PropertyKey, method: Method): Method =>
      function (...args) {
        const [callback] = args;
        if (VISITING.has(name) && typeof callback === "function") {
          args[0] = function (this: unknown, value: unknown, key: unknown): unknown {
            return callback.call(this, value, key, standIn);
          };
        }
        if (!WRITERS.has(name)) onRead?.();
        // No view is of a subclass.
        const result =
          (original as object) === collection ? call(method, original, args) : method.apply(original, args);
        if (result === original) return standIn;
        return ITERATING.has(name) && !isGenerator(method) ? watchIterator(result as object) : result;
      };
    return standIn;
  };

  const standIns = new WeakMap<object, object>();
  const once = (original: object, make: (original: object) => object): object =>
    standIns.get(original) ?? standIns.set(original, make(original)).get(original)!;
  const viewsOf = (views: object): object =>
    once(views, () =>
      Object.freeze(
        Object.fromEntries(
          Object.entries(views).map(([name, view]) => [name, isObject(view) ? once(view, watch) : view]),
        ),
      ),
    );

  return watch(collection);
}

/** Whether `method` is not a subclass's. The last prototype with a tag is that of our class. */
function isOurs(collection: object, method: Method): boolean {
  let ours = collection;
  for (
    let each: object | null = collection;
    each !== null;
    each = Object.getPrototypeOf(each) as object | null
  )
    if (Object.hasOwn(each, Symbol.toStringTag)) ours = each;
  return (ours as Fields)[method.name] === method;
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
