import { type Family, type FieldSink, isTuple } from "./family.js";

/** A probe that has read more fields than this gives their memory back. */
const KEPT_FIELDS = 64;

/** Whether `===` says all that `equals` would of this field, and it has an order and holds on to no object. */
export function isPlain(field: unknown): boolean {
  if (typeof field === "number") return field === field;
  return (
    typeof field === "string" ||
    typeof field === "boolean" ||
    typeof field === "bigint" ||
    field === undefined ||
    field === null
  );
}

/**
 * A key taken apart into its fields, for one search. A probe is used again and again, so a search allocates
 * nothing, and an instance, its bare key and an array all look alike to the engines.
 */
export class Probe implements FieldSink<void> {
  /** That of the key, if it is a keyed instance. */
  family: Family | undefined = undefined;
  /** Whether the fields are the elements of the bare key. If not, the one field is the bare key. */
  isList: boolean = false;
  /** Whether they were taken out of an array, and not handed over one by one. */
  isSpread: boolean = false;
  count: number = 0;
  readonly fields: unknown[] = [undefined, undefined, undefined, undefined];
  /** Whether every field is plain. */
  isPlain: boolean = true;
  private spare: Probe | undefined = undefined;

  /** A second probe, to read a stored key into. */
  get twin(): Probe {
    return (this.spare ??= new Probe());
  }

  /** With no family, even an instance is read as the one field of a bare key. */
  read(key: unknown, family: Family | undefined): void {
    this.family = family;
    this.isSpread = false;
    if (family === undefined) this.take(key);
    else if (family.fields === undefined) this.take(family.key.call(key));
    else family.fields.call(key, this);
    if (this.isPlain === false && !this.isList && isTuple(this.fields[0])) this.spread(this.fields[0]);
  }

  take(a: unknown, b?: unknown, c?: unknown, d?: unknown): void {
    /* eslint-disable prefer-rest-params -- A rest parameter would be an array. */
    const { fields } = this;
    const count = (this.count = arguments.length);
    this.isList = count > 1;
    this.isPlain = isPlain(a) && (count < 2 || isPlain(b)) && (count < 3 || (isPlain(c) && isPlain(d)));
    fields[0] = a;
    if (count > 1) fields[1] = b;
    if (count > 2) fields[2] = c;
    if (count > 3) fields[3] = d;
    for (let i = 4; i < count; i++) this.put(i, arguments[i]);
    /* eslint-enable prefer-rest-params */
  }

  private spread(list: unknown[]): void {
    this.fields[0] = undefined;
    this.isList = this.isSpread = true;
    this.isPlain = (this.count = list.length) <= KEPT_FIELDS;
    for (let i = 0; i < this.count; i++) this.put(i, list[i]);
  }

  private put(index: number, field: unknown): void {
    this.fields[index] = field;
    this.isPlain &&= isPlain(field);
  }

  /** Lets go of the objects among the fields, which would otherwise outlive their collection. */
  forget(): void {
    if (this.isPlain === true) return;
    const { fields } = this;
    if (fields.length > KEPT_FIELDS) fields.length = KEPT_FIELDS;
    for (let i = 0; i < this.count && i < fields.length; i++) fields[i] = undefined;
  }
}
