import { compare, equals } from "../../runtime";

/** A collection as a plain list, with every operation done the slowest and plainest way. */
export class Model {
  entries: { key: any; value: any; serial: number }[] = [];
  private serial = 0;

  constructor(readonly order: ((a, b) => number) | undefined) {}

  find(key) {
    return this.entries.find((entry) => equals(entry.key, key));
  }

  set(key, value) {
    const entry = this.find(key);
    if (entry) return (entry.value = value);
    const after = this.order
      ? this.entries.filter((each) => this.order!(each.key, key) < 0).length
      : Infinity;
    this.entries.splice(after, 0, { key: key === 0 ? 0 : key, value, serial: this.serial++ });
    return value;
  }

  remove(test) {
    const removed = this.entries.filter(test);
    this.entries = this.entries.filter((entry) => !removed.includes(entry));
    return removed;
  }

  inBounds(key, { gt, gte, lt, lte, prefix }: any, fields = (each) => each) {
    const meets = (bound, test) => bound === undefined || test(this.order!(key, bound));
    return (
      meets(gt, (sign) => sign > 0) &&
      meets(gte, (sign) => sign >= 0) &&
      meets(lt, (sign) => sign < 0) &&
      meets(lte, (sign) => sign <= 0) &&
      (prefix === undefined || compare(fields(key).slice(0, prefix.length), prefix) === 0)
    );
  }

  /** A live iterator: each step looks for the first entry beyond the last one given. */
  *walk(test = (_key) => true, reverse = false) {
    for (let last; ;) {
      const beyond = (entry) =>
        !last ||
        (this.order ? this.order(entry.key, last.key) * (reverse ? -1 : 1) > 0 : entry.serial > last.serial);
      last = this.entries.filter((entry) => beyond(entry) && test(entry.key)).at(reverse ? -1 : 0);
      if (!last) return;
      yield last;
    }
  }
}
