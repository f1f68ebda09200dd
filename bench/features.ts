// Snapshots and indexes, against sorted-btree and against indexes kept by hand.
import { BTreeMap, BTreeSet, HashMap, IndexedSet, keyedBy } from "keyed-by";
import BTree from "sorted-btree";
import BTreeEx from "sorted-btree/extended";
import { copies } from "./copies.js";
import { showCount } from "./format.js";
import { graphs } from "./graphs.js";
import { shuffled } from "./measure.js";
import type { Contest } from "./turns.js";

function snapshots(): Contest {
  const keys = shuffled(0, 200_000, 1);
  const changed = shuffled(0, 200_000, 2).slice(0, 2000);
  const ours = new BTreeMap(keys.map((key) => [key, 0]));
  const theirs = new BTreeEx<number, number>(
    keys.map((key) => [key, 0]),
    (a, b) => a - b,
  );
  return {
    ours() {
      let total = 0;
      for (const key of changed)
        for (const difference of ours.diff(ours.clone().set(key, 1))) total += difference.key;
      return total;
    },
    "sorted-btree"() {
      let total = 0;
      const count = (key: number): void => void (total += key);
      for (const key of changed) {
        const next = theirs.clone();
        next.set(key, 1);
        theirs.diffAgainst(next, count, count, count);
      }
      return total;
    },
  };
}

interface User {
  readonly id: number;
  readonly email: string;
  due: number;
}

/** Each user is added, found by id and by email, given a new time, and deleted. One scan goes over them all. */
function indexes(size: number): Contest {
  const users = shuffled(0, size, 1).map((id): User => ({
    id,
    email: ["user", id, "@example.com"].join(""),
    due: 0,
  }));
  const sought = shuffled(0, size, 2).map((at) => users[at]);
  const times = shuffled(0, size, 3).map((time) => time >> 2);
  const repeat = (pass: () => number) => (): number => {
    let total = 0;
    for (let done = 0; done < 10_000; done += size) {
      users.forEach((user, at) => (user.due = times[at]));
      total += pass();
    }
    return total;
  };
  return {
    ours: repeat(() => {
      const set = new IndexedSet((user: User) => user.id)
        .withIndex("email", (user) => user.email, { unique: true })
        .withIndex("due", (user) => user.due, { sorted: true });
      let total = 0;
      for (const user of users) set.add(user);
      for (const { id, email } of sought) total += set.get(id)!.due + set.by.email.get(email)!.due;
      for (const { id } of sought) set.modify(id, (user) => void (user.due = times[id]));
      for (const user of set.by.due.range({ gte: 0 })) total += user.due;
      for (const { id } of sought) set.delete(id);
      return total + set.size;
    }),
    "Maps and sorted-btree by hand": repeat(() => {
      const [byId, byEmail] = [new Map<number, User>(), new Map<string, User>()];
      const byDue = new BTree<number, Set<User>>(undefined, (a, b) => a - b);
      const file = (user: User): void => {
        const group = byDue.get(user.due);
        if (group) group.add(user);
        else byDue.set(user.due, new Set<User>().add(user));
      };
      const unfile = (user: User): void => {
        const group = byDue.get(user.due)!;
        group.delete(user);
        if (group.size === 0) byDue.delete(user.due);
      };
      let total = 0;
      for (const user of users) {
        if (byId.has(user.id)) continue;
        if (byEmail.has(user.email)) throw new Error("The email is taken.");
        byId.set(user.id, user);
        byEmail.set(user.email, user);
        file(user);
      }
      for (const { id, email } of sought) total += byId.get(id)!.due + byEmail.get(email)!.due;
      for (const { id } of sought) {
        const user = byId.get(id)!;
        unfile(user);
        user.due = times[id];
        file(user);
      }
      byDue.forRange(0, Infinity, true, (_, group) => {
        for (const user of group) total += user.due;
      });
      for (const { id } of sought) {
        const user = byId.get(id)!;
        byId.delete(id);
        byEmail.delete(user.email);
        unfile(user);
      }
      return total + byId.size;
    }),
  };
}

/** Makes as many collections of `size` items as come to 10,000 items, or one. Each item is added, found and deleted. */
function rounds(size: number, round: (items: { x: number; y: number }[]) => number): () => number {
  const width = Math.ceil(Math.sqrt(size));
  const items = shuffled(0, size, 1).map((n) => ({ x: n % width, y: Math.floor(n / width) }));
  return () => {
    let total = 0;
    for (let done = 0; done < 10_000; done += size) total += round(items);
    return total;
  };
}

function byKey(size: number): Contest {
  const key = (at: { x: number; y: number }): unknown => [at.x, at.y];
  return {
    ours: rounds(size, (items) => {
      const map = new HashMap<{ x: number; y: number }, number>(null, { key });
      let sum = 0;
      for (const at of items) map.set(at, at.x);
      for (const at of items) sum += map.get(at)!;
      for (const at of items) map.delete(at);
      return sum + map.size;
    }),
    "joined strings": rounds(size, (items) => {
      const map = new Map<string, number>();
      let sum = 0;
      for (const at of items) map.set(`${at.x},${at.y}`, at.x);
      for (const at of items) sum += map.get(`${at.x},${at.y}`)!;
      for (const at of items) map.delete(`${at.x},${at.y}`);
      return sum + map.size;
    }),
  };
}

@keyedBy("x", "y")
class Score {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

function byOrder(size: number): Contest {
  const order = (a: Score, b: Score): number => b.x - a.x || a.y - b.y;
  return {
    ours: rounds(size, (items) => {
      const set = new BTreeSet<Score>(null, { order: ["desc", "asc"] });
      for (const { x, y } of items) set.add(new Score(x, y));
      let sum = set.first()!.x;
      for (const { x, y } of items) sum += +set.has(new Score(x, y));
      for (const { x, y } of items) set.delete(new Score(x, y));
      return sum + set.size;
    }),
    "sorted-btree with a comparator": rounds(size, (items) => {
      const set = new BTree<Score, undefined>(undefined, order);
      for (const { x, y } of items) set.set(new Score(x, y), undefined);
      let sum = set.minKey()!.x;
      for (const { x, y } of items) sum += +set.has(new Score(x, y));
      for (const { x, y } of items) set.delete(new Score(x, y));
      return sum + set.size;
    }),
  };
}

export const FEATURES = {
  "A clone, one change and a diff, on 200,000 entries": snapshots,
  "Interning a shared graph with `cacheHash`, in sets of 40": () => graphs(40),
  "The same in a set of 10,000": () => graphs(10_000),
  "Copying three nested `Data` values with `with`": copies,
  "Three indexes over 1,000 items": () => indexes(1000),
  "Three indexes over 100,000 items": () => indexes(100_000),
  ...Object.fromEntries(
    [100, 1000, 100_000].flatMap((size) => [
      [`A map with \`key\`, of ${showCount(size)}`, () => byKey(size)],
      [`A set with \`order\`, of ${showCount(size)}`, () => byOrder(size)],
    ]),
  ),
};
