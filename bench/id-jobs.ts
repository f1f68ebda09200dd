// Whole jobs on items with one id, against a native Map by that id. Each fills a collection of 2,000, and then uses it
// 10,000 times.
import { HashMap, HashSet, keyedBy } from "keyed-by";
import { noise, PLACES } from "./data.js";
import { shuffled } from "./measure.js";
import type { Contest } from "./turns.js";

const [ITEMS, USES, ORDERS] = [2000, 10_000, 31];
const BY_ID = "Map by id";

@keyedBy("id")
class Session {
  constructor(
    readonly id: string,
    readonly size: number,
  ) {}
}
@keyedBy("id")
class Ticket {
  constructor(
    readonly id: number,
    readonly size: number,
  ) {}
}
@keyedBy("path")
class Module {
  constructor(
    readonly path: string,
    readonly size: number,
  ) {}
}
@keyedBy("name")
class Member {
  constructor(
    readonly name: string,
    readonly size: number,
  ) {}
}

const hex = (n: number, groups: number): string =>
  Array.from({ length: groups }, (_, at) =>
    noise(n + at * 7919, 65_536)
      .toString(16)
      .padStart(4, "0"),
  ).join("");
const uuidOf = (n: number): string =>
  [2, 1, 1, 1, 3].map((groups, at) => hex(n + at * ITEMS, groups)).join("-");
const nameOf = (n: number): string => [PLACES[n % PLACES.length].slice(0, 4), n].join("");
const pathOf = (n: number): string =>
  ["/home/ann/projects/shop/packages/web/src/views", hex(n % 40, 1), `${hex(n, 1)}.tsx`].join("/");

/**
 * The ids of the items, and several orders of those that are asked for. A processor learns the branches of one order
 * that is replayed, as it could not in a real program, and then runs a `Map` of integers three times as fast.
 */
function idsBy<Id>(idOf: (n: number) => Id): { ids: Id[]; orders: Id[][] } {
  const ids = Array.from({ length: ITEMS }, (_, n) => idOf(n));
  const orderFor = (seed: number): Id[] => shuffled(0, USES, seed).map((n) => ids[noise(n, ITEMS)]);
  return { ids, orders: Array.from({ length: ORDERS }, (_, n) => orderFor(n + 1)) };
}

/** Gives the next at each call. The contenders share one, so neither finds its input in the cache. */
function inTurn<T>(inputs: readonly T[]): () => T {
  let turn = 0;
  return () => inputs[turn++ % inputs.length];
}

/** Each call in a real program meets one class. So each job has its loops written out, and none are shared. */
function sessions(isParsed: boolean): Contest {
  const { ids, orders } = idsBy(uuidOf);
  const items = ids.map((id, n) => new Session(id, n));
  const text = inTurn(isParsed ? orders.map((order) => JSON.stringify(order)) : []);
  const asked = isParsed ? (): string[] => JSON.parse(text()) as string[] : inTurn(orders);
  return {
    ours() {
      const all = new HashSet(items);
      return asked().reduce((sum, id) => sum + all.get(id)!.size, 0);
    },
    [BY_ID]() {
      const all = new Map<string, Session>();
      for (const item of items) all.set(item.id, item);
      return asked().reduce((sum, id) => sum + all.get(id)!.size, 0);
    },
  };
}

function tickets(): Contest {
  const { ids, orders } = idsBy((n) => 100_000 + noise(n, 65_536) * 7);
  const asked = inTurn(orders);
  const items = ids.map((id, n) => new Ticket(id, n));
  return {
    ours() {
      const all = new HashSet(items);
      return asked().reduce((sum, id) => sum + all.get(id)!.size, 0);
    },
    [BY_ID]() {
      const all = new Map<number, Ticket>();
      for (const item of items) all.set(item.id, item);
      return asked().reduce((sum, id) => sum + all.get(id)!.size, 0);
    },
  };
}

function modules(): Contest {
  const { ids, orders } = idsBy(pathOf);
  const asked = inTurn(orders);
  const items = ids.map((path, n) => new Module(path, n));
  return {
    ours() {
      const all = new HashSet(items);
      return asked().reduce((sum, path) => sum + all.get(path)!.size, 0);
    },
    [BY_ID]() {
      const all = new Map<string, Module>();
      for (const item of items) all.set(item.path, item);
      return asked().reduce((sum, path) => sum + all.get(path)!.size, 0);
    },
  };
}

function members(): Contest {
  const { ids, orders } = idsBy(nameOf);
  const asked = inTurn(orders);
  const items = ids.map((name, n) => new Member(name, n));
  return {
    ours() {
      const all = new HashSet(items);
      return asked().reduce((sum, name) => sum + all.get(name)!.size, 0);
    },
    [BY_ID]() {
      const all = new Map<string, Member>();
      for (const item of items) all.set(item.name, item);
      return asked().reduce((sum, name) => sum + all.get(name)!.size, 0);
    },
  };
}

function visits(): Contest {
  const { orders } = idsBy((n) => new Session(uuidOf(n), n));
  const asked = inTurn(orders);
  return {
    ours() {
      const counts = new HashMap<Session, number>();
      for (const session of asked()) counts.update(session, (count = 0) => count + 1);
      return counts.size * counts.get(orders[0][0])!;
    },
    [BY_ID]() {
      const counts = new Map<string, number>();
      for (const { id } of asked()) counts.set(id, (counts.get(id) ?? 0) + 1);
      return counts.size * counts.get(orders[0][0].id)!;
    },
  };
}

function words(): Contest {
  const { orders } = idsBy(nameOf);
  const asked = inTurn(orders);
  return {
    ours() {
      const counts = new HashMap<string, number>();
      for (const word of asked()) counts.update(word, (count = 0) => count + 1);
      return counts.size * counts.get(orders[0][0])!;
    },
    [BY_ID]() {
      const counts = new Map<string, number>();
      for (const word of asked()) counts.set(word, (counts.get(word) ?? 0) + 1);
      return counts.size * counts.get(orders[0][0])!;
    },
  };
}

export const ID_JOBS = {
  "By a UUID that is held already": () => sessions(false),
  "By a UUID that was just parsed, parsing included": () => sessions(true),
  "By an integer": tickets,
  "By a path of 60 characters": modules,
  "By a short name": members,
  "Counting by instance, with `update`": visits,
  "Counting plain strings, with `update`": words,
};
