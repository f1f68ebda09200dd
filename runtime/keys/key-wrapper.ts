/** By this the transformer knows that the file is ours, wherever it is installed. */
export type KeyedByModule = true;

/** @internal */
export const WRAPS: unique symbol = Symbol.for("keyed-by.wraps");

/**
 * Gives a key to a type that you don't own, or a second key to one that you do. Field names resolve
 * against `T`: `@keyedBy("email") class ByEmail extends KeyWrapper<User> {}`.
 */
export class KeyWrapper<T> {
  /** Keeps any other class with a `value` from passing for a wrapper in types. */
  declare private readonly "~wrapper": never;

  /** The wrapped value. */
  readonly value: T;

  constructor(value: T) {
    this.value = value;
  }

  /** @internal */
  get [WRAPS](): true {
    return true;
  }
}
