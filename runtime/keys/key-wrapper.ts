/** The transformer recognises keyed-by's own files by this export, wherever they are installed. */
export type KeyedByModule = true;

/** @internal */
export const WRAPS: unique symbol = Symbol.for("keyed-by.wraps");

declare class Wrapper<T> {
  /** This stops any other class with a `value` from being assignable to a wrapper. */
  private readonly "~wrapper": never;
  /** The wrapped value. */
  readonly value: T;
}

/**
 * Gives a key to a type that you don't own, or a second key to one that you do. Field names resolve
 * against `T`: `@keyedBy("email") class ByEmail extends KeyWrapper<User> {}`.
 */
export interface KeyWrapper<T> extends Wrapper<T> {}

// It is a function because a class cannot be the parent of one that is compiled to ES5.
export const KeyWrapper = /* @__PURE__ */ wrapping(function KeyWrapper(
  this: { value: unknown },
  value: unknown,
) {
  this.value = value;
});

function wrapping(Class: { prototype: object }): {
  new <T>(value: T): KeyWrapper<T>;
  /** This is typed as a generic class's prototype is, because `instanceof` narrows to it. */
  readonly prototype: KeyWrapper<(typeof Wrapper)["prototype"]["value"]>;
} {
  Object.defineProperty(Class.prototype, WRAPS, { value: true });
  return Class as never;
}
