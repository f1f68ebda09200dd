import { type Family, familyOf, type FieldSink, isObject, isTuple } from "./family.js";

/** What the fields of a key stand for: the bare key itself, its elements, or the properties of these names. */
export interface Shape {
  readonly names: readonly string[];
  readonly hashes: number[];
}

// The two below are read through the probe's own methods: in CommonJS, an exported constant costs a load.
const SINGLE: Shape = { names: [], hashes: [] };
const LIST: Shape = { names: [], hashes: [] };

/** A probe that has read more fields than this gives their memory back. */
const KEPT_FIELDS = 64;

/**
 * A key taken apart into its fields, for one search. A probe is used again and again, so a search allocates
 * nothing, and an instance, its bare key and an array all look alike to the engines.
 */
export class Probe implements FieldSink {
  /** That of the key, if it is a keyed instance. */
  family: Family | undefined = undefined;
  shape: Shape = SINGLE;
  count: number = 0;
  readonly fields: unknown[] = [undefined, undefined, undefined, undefined];
  /** Whether every field is a number or a string, and so needs no checking and runs no user's code. */
  isPlain: boolean = true;
  private spare: Probe | undefined = undefined;

  get isSingle(): boolean {
    return this.shape === SINGLE;
  }

  get isList(): boolean {
    return this.shape === LIST;
  }

  /** A second probe, to read a stored key into. */
  get twin(): Probe {
    return (this.spare ??= new Probe());
  }

  add(field: unknown): this {
    if (typeof field !== "number" && typeof field !== "string") this.isPlain = false;
    this.fields[this.count++] = field;
    return this;
  }

  read(key: unknown): void {
    this.readAs(key, familyOf(key));
  }

  /** As `read`, where the family is known. With none, an instance is read as the one field of a bare key. */
  readAs(key: unknown, family: Family | undefined): void {
    this.family = family;
    this.count = 0;
    if (family === undefined) this.add(key);
    else if (family.fields === undefined) this.add(family.key.call(key));
    else family.fields.call(key, this);

    if (this.count > 1) this.shape = LIST;
    else if (isObject(this.fields[0]) && isTuple(this.fields[0])) this.spread(this.fields[0]);
    else this.shape = SINGLE;
  }

  private spread(list: unknown[]): void {
    this.restart(LIST);
    for (let i = 0; i < list.length; i++) this.add(list[i]);
    if (list.length > KEPT_FIELDS) this.isPlain = false;
  }

  /** Drops the one field that was read, so that its parts can be added in its place. */
  restart(shape: Shape): void {
    this.shape = shape;
    this.count = 0;
    this.fields[0] = undefined;
    this.isPlain = true;
  }

  /** Lets go of the objects among the fields, which would otherwise outlive their collection. */
  forget(): void {
    if (this.isPlain) return;
    const { fields } = this;
    if (fields.length > KEPT_FIELDS) fields.length = KEPT_FIELDS;
    for (let i = 0; i < this.count && i < fields.length; i++) fields[i] = undefined;
    this.isPlain = true;
  }
}
