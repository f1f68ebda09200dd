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

  /** In insertion order it keeps its place. */
  rekey(entry, key) {
    if (!this.order) return void (entry.key = key === 0 ? 0 : key);
    this.remove((each) => each === entry);
    this.set(key, entry.value);
  }

  diff(other: Model) {
    const keys = [...this.entries, ...other.entries.filter(({ key }) => !this.find(key))].map(
      ({ key }) => key,
    );
    // Not sorted as they are, since that puts `undefined` last whatever the comparator says.
    const ordered = this.order
      ? keys
          .map((key) => [key])
          .sort(([a], [b]) => this.order!(a, b))
          .map(([key]) => key)
      : keys;
    return ordered.flatMap((key) => {
      const [mine, theirs] = [this.find(key), other.find(key)];
      const type = !mine ? "added" : !theirs ? "removed" : "changed";
      return mine && theirs && Object.is(mine.value, theirs.value)
        ? []
        : { type, key, before: mine?.value, after: theirs?.value };
    });
  }

  remove(test) {
    const removed = this.entries.filter(test);
    this.entries = this.entries.filter((entry) => !removed.includes(entry));
    return removed;
  }

  inBounds(key, { gt, gte, lt, lte, prefix, startsWith }: any, fields = (each) => each) {
    const meets = (bound, test) => bound === undefined || test(this.order!(key, bound));
    return (
      meets(gt, (sign) => sign > 0) &&
      meets(gte, (sign) => sign >= 0) &&
      meets(lt, (sign) => sign < 0) &&
      meets(lte, (sign) => sign <= 0) &&
      (prefix === undefined || compare(fields(key).slice(0, prefix.length), prefix) === 0) &&
      (startsWith === undefined ||
        !!(prefix ? fields(key)[prefix.length] : fields(key))?.startsWith?.(startsWith))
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
