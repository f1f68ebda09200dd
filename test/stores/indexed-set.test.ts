// IndexedSet against a list, with clashes, refused keys and callbacks that throw or meddle.
import assert from "node:assert/strict";
import fc from "fast-check";
import { compare, equals, IndexedSet } from "../../runtime";
import { SEED, weighted } from "../support/values";
import { checkStore } from "./invariants";

const INDEXES = {
  email: [(item) => item.email, { unique: true }],
  rank: [(item) => item.rank, { unique: true, sorted: true }],
  team: [(item) => [item.team], {}],
  due: [(item) => item.due, { sorted: true }],
} as const;

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const fields = fc.record({
  id: fc.nat(25),
  email: optional(fc.nat(60).map(String)),
  rank: optional(fc.nat(80)),
  team: fc.nat(3),
  due: optional(fc.nat(6)),
  isRefused: fc.nat(12).map((n) => n === 0),
});
const failure = new Error("the callback's own");

/** A date that is there is changed in place. */
function assign(item, { due, isRefused, ...rest }) {
  Object.assign(item, rest);
  if (isRefused) item.due = Symbol();
  else if (due !== undefined && item.due instanceof Date) item.due.setTime(due);
  else item.due = due === undefined ? undefined : new Date(due);
  return item;
}

function attempt(action) {
  try {
    return { answer: action() };
  } catch (error: any) {
    return { error };
  }
}

test("every index stays in step", () => {
  const outcomes = new Set();
  const act = weighted({
    add: 8,
    replace: 2,
    "modify keeping unique keys": 2,
    "modify all": 2,
    "modify and delete another": 1,
    "modify and throw": 1,
    take: 2,
    retain: 1,
    "clone or clear": 1,
  });
  const step = fc.record({ act, id: fc.nat(25), fields });
  const agrees = fc.property(fc.array(step, { minLength: 150, maxLength: 150 }), (steps) => {
    let real: any = new IndexedSet((item: any) => item.id);
    for (const [name, [keyOf, options]] of Object.entries(INDEXES)) real.withIndex(name, keyOf, options);
    let items: any[] = [];
    const fits = (item, among) =>
      typeof item.due !== "symbol" &&
      !among.some((each) =>
        ["id", "email", "rank"].some((name) => item[name] !== undefined && item[name] === each[name]),
      );
    const without = (item) => items.filter((each) => each !== item);
    let walk = real.by.due.values();

    for (const { act, id, fields } of steps) {
      const [fresh, found] = [assign({}, fields), items.find((item) => item.id === id)];
      const twin = items.find((item) => item.id === fresh.id);
      if (act === "add") {
        const { error } = attempt(() => real.add(fresh));
        assert.equal(!!error, !twin && !fits(fresh, items));
        if (!twin && !error) items.push(fresh);
        outcomes.add(`add ${!error}`);
      } else if (act === "replace") {
        const { error } = attempt(() => real.replace(fresh));
        assert.equal(!!error, !fits(fresh, without(twin)));
        if (!error) items = twin ? items.map((item) => (item === twin ? fresh : item)) : [...items, fresh];
        outcomes.add(`replace ${!error}`);
      } else if (act.startsWith("modify")) {
        const victim = act === "modify and delete another" ? without(found)[0] : undefined;
        const { error, answer } = attempt(() =>
          real.modify(id, (item) => {
            assign(
              item,
              act === "modify all" || act === "modify and throw"
                ? fields
                : { ...fields, id, email: item.email },
            );
            if (victim) real.delete(victim.id);
            if (act === "modify and throw") throw failure;
          }),
        );
        if (found) items = without(victim);
        const isLeftOut = !!found && !fits(found, without(found));
        if (isLeftOut) items = without(found);
        assert.equal(
          isLeftOut ? error.item : (error ?? answer),
          isLeftOut ? found : found && act === "modify and throw" ? failure : !!found,
        );
        outcomes.add(`modify ${isLeftOut}`);
      } else if (act === "take") {
        assert.equal(real.take(id), found);
        items = without(found);
      } else if (act === "retain") {
        real.retain((item) => item.id % 7 !== id);
        items = items.filter((item) => item.id % 7 !== id);
      } else if (id === 0) {
        real.clear();
        items = [];
      } else {
        real = real.clone();
        walk = real.by.due.values();
      }

      assert.deepEqual([...real], items);
      const { value, done } = walk.next();
      assert(done || items.includes(value), "a walk gave an item that has gone");
      for (const [name, [keyOf, options]] of Object.entries<any>(INDEXES)) {
        const view = real.by[name];
        const indexed = items.filter((item) => keyOf(item) !== undefined);
        const byId = (list) =>
          [list ?? []]
            .flat()
            .map((item) => item.id)
            .sort();
        assert.deepEqual([view.size, byId([...view])], [indexed.length, byId(indexed)]);
        if (options.sorted) assert.deepEqual([...view].map(keyOf), indexed.map(keyOf).sort(compare));
        const key = keyOf({ ...fresh, due: new Date(id % 7) });
        assert.deepEqual(byId(view.get(key)), byId(indexed.filter((item) => equals(keyOf(item), key))));
      }
      real.validate();
      checkStore(real);
    }
  });
  fc.assert(agrees, {
    seed: SEED,
    numRuns: 25,
    endOnFailure: true,
    unbiased: true,
  });
  expect(outcomes.size).toBe(6);
});
