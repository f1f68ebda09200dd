import { keyedBy } from "keyed-by";

export type Field = number | string;
/** Every key class names its fields alike, so that each peer needs one adapter. */
export interface Key {
  readonly a: Field;
  readonly b?: Field;
  readonly c?: Field;
}
export type KeyClass = new (a: never, b: never, c: never) => Key;

export interface Shape {
  readonly keyed: KeyClass;
  /** The fields of the nth key. No two keys are equal. `side` is the square root of the number stored. */
  fields(n: number, side: number): readonly [Field, Field?, Field?];
  /** Whether each key gets strings of its own, as parsed input does, and not the stored key's very strings. */
  readonly newStrings?: boolean;
}

@keyedBy("a", "b")
class Cell {
  constructor(
    readonly a: number,
    readonly b: number,
  ) {}
}
@keyedBy("a", "b")
class Edge {
  constructor(
    readonly a: number,
    readonly b: number,
  ) {}
}
@keyedBy("a", "b")
class Order {
  constructor(
    readonly a: string,
    readonly b: number,
  ) {}
}
@keyedBy("a")
class Row {
  constructor(readonly a: number) {}
}
@keyedBy("a")
class Account {
  constructor(readonly a: string) {}
}
@keyedBy("a")
class Reading {
  constructor(readonly a: number) {}
}
@keyedBy("a", "b")
class Translation {
  constructor(
    readonly a: string,
    readonly b: string,
  ) {}
}
@keyedBy("a", "b", "c")
class Voxel {
  constructor(
    readonly a: number,
    readonly b: number,
    readonly c: number,
  ) {}
}

/** A bijection on 30 bits. */
const scatter = (n: number): number => Math.imul(n, 0x2545f491) & 0x3fffffff;
const name = (n: number): string => `user-${scatter(n).toString(36)}`;
const blocks = (n: number): string =>
  n
    .toString(2)
    .padStart(17, "0")
    .replace(/./g, (bit) => (+bit ? "Aa" : "BB"));
/** Each set bit of `n` flips the top bit of two neighbouring 32-bit words, which cancels in multiply-and-xor. */
const cancelling = (n: number): string =>
  Array.from({ length: 18 }, (_, i) =>
    String.fromCharCode(0x161, 0x161 | ((((n ^ (n << 1)) >> i) & 1) << 15)),
  ).join("");
const noise = (n: number, length: number, base: number): string =>
  Array.from({ length }, (_, i) => String.fromCharCode(base + ((scatter(n) >> (i % 27)) & 15))).join("");

export const SHAPES = {
  "a grid": { keyed: Cell, fields: (n, side) => [n % side, Math.floor(n / side)] },
  "two integers, one scattered": { keyed: Edge, fields: (n) => [scatter(n), n % 997] },
  "a string and an integer": { keyed: Order, fields: (n, side) => [name(n % side), Math.floor(n / side)] },
  "one integer": { keyed: Row, fields: (n) => [scatter(n)] },
  "one string": { keyed: Account, fields: (n) => [name(n)] },
  "one fraction": { keyed: Reading, fields: (n) => [n + 0.25] },
  "two strings": { keyed: Translation, fields: (n) => [name(n % 31), name(n)] },
  "three integers": {
    keyed: Voxel,
    fields: (n, side) => [n % side, Math.floor(n / side) >> 3, Math.floor(n / side) & 7],
  },

  "one newly made string": { keyed: Account, fields: (n) => [name(n)], newStrings: true },
  '"Aa" and "BB" blocks': { keyed: Order, fields: (n) => [blocks(n), 1] },
  "random text": { keyed: Order, fields: (n) => [noise(n, 34, 0x61), 1] },
  "top bits that cancel, in text": { keyed: Order, fields: (n) => [cancelling(n), 1] },
  "random wide text": { keyed: Order, fields: (n) => [noise(n, 36, 0x161), 1] },
  "multiples of 65,536": { keyed: Row, fields: (n) => [n << 16] },
  "multiples of 65,536, as strings": { keyed: Account, fields: (n) => [`${n * 2 ** 16}`] },
  "random digits": { keyed: Account, fields: (n) => [`${Math.imul(n, 0x9e3779b1) >>> 0}`] },
  "points on a diagonal": { keyed: Edge, fields: (n) => [n, n] },
  "top bits that cancel, in integers": { keyed: Edge, fields: (n) => [n << 16, n << 16] },
} satisfies Record<string, Shape>;

export type ShapeName = keyof typeof SHAPES;

/** Ends the label of a contender that is built by plain tsc. */
export const WITHOUT_TRANSFORMER = ", no transformer";

/** Eight different classes, which every process uses before it measures. */
export const WARM_UP = Object.keys(SHAPES).slice(0, 8) as ShapeName[];
