/** By this the transformer knows that the file is ours, wherever it is installed. */
export type KeyedByModule = true;

/** @internal */
export const WRAPS: unique symbol = Symbol.for("keyed-by.wraps");

declare class Wrapper<T> {
  /** Keeps any other class with a `value` from passing for a wrapper in types. */
  private readonly "~wrapper": never;
  /** The wrapped value. */
  readonly value: T;
}

/**
 * Gives a key to a type that you don't own, or a second key to one that you do. Field names resolve
 * against `T`: `@keyedBy("email") class ByEmail extends KeyWrapper<User> {}`.
 */
export interface KeyWrapper<T> extends Wrapper<T> {}

// A function, which unlike a class can be the parent of one that is compiled to ES5.
export const KeyWrapper = /* @__PURE__ */ wrapping(function KeyWrapper(
  this: { value: unknown },
  value: unknown,
) {
  this.value = value;
});

function wrapping(Class: { prototype: object }): {
  new <T>(value: T): KeyWrapper<T>;
  /** As a generic class's is typed, since `instanceof` narrows to this. */
  readonly prototype: KeyWrapper<(typeof Wrapper)["prototype"]["value"]>;
} {
  Object.defineProperty(Class.prototype, WRAPS, { value: true });
  return Class as never;
}
