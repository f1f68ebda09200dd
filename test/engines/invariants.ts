import assert from "node:assert/strict";
import { hash } from "../../runtime";
import { BOX, withStore } from "../../runtime/collections/box";
import { familyOf, keyOf } from "../../runtime/keys/family";
import { kindOf } from "../../runtime/keys/kinds";
import { SortedStore } from "../../runtime/tree/sorted-store";

/** An empty sorted collection, given nodes of at most `width` places. */
export function tiny<C>(collection: C, width: number): C {
  const { form, order } = collection[BOX].store;
  return withStore(collection, new SortedStore(form, order, width));
}

/** Checks what a collection's engine promises. Returns the height of a tree. */
export function checkEngine(collection) {
  const { store } = collection[BOX];
  for (const index of store.indexes ?? []) (index.store.root ? checkTree : checkTable)(index.store);
  return store.root ? checkTree(store) : checkTable(store);
}

function checkTree(store): number {
  const keys: unknown[] = [];
  checkNode(store, store.root, keys, true);
  assert.equal(store.size, keys.length);
  assert.equal(store.unkeyed, keys.filter((key) => !familyOf(key)).length);
  assert(
    keys.slice(1).every((key, index) => store.order.keys(keys[index], key) < 0),
    "keys do not ascend",
  );
  return store.root.height + 1;
}

function checkNode(store, node, keys: unknown[], isLast: boolean): void {
  const { count, cells, marks, stride, height } = node;
  const least = node === store.root ? (height > 0 ? 2 : 0) : isLast ? 2 : Math.max(store.width >> 2, 2);
  assert(count >= least && count <= store.width, "a node is underfull or overfull");
  assert(
    cells.slice(count * stride).every((cell) => Object(cell) !== cell),
    "a spare place holds a reference",
  );
  assert(
    marks.slice(count).every((mark) => mark === Infinity),
    "a spare mark would be counted",
  );
  assert(
    marks.slice(0, count).every((mark, index) => mark >= (marks[index - 1] ?? -Infinity)),
    "marks fall, or are NaN",
  );

  for (let index = 0; index < count; index++) {
    const key = node.cell(index, 0);
    assert(
      !store.marking.tellsApart || marks[index] === store.marking.of(key),
      "a mark is not that of its key",
    );
    if (height === 0) {
      keys.push(key);
      continue;
    }
    const before = keys.length;
    assert.equal(node.child(index).height, height - 1, "leaves differ in depth");
    checkNode(store, node.child(index), keys, isLast && index === count - 1);
    assert.equal(node.sizeOf(index), keys.length - before);
    assert(Object.is(key, keys.at(-1)), "a branch's key is not its child's greatest");
  }
}

function checkTable(store): void {
  const { index, names, mask, start, end, size } = store;
  const places = Array.from({ length: end }, (_, place) => place).filter((place) => store.hashAt(place) >= 0);
  assert.equal(places.length, size);
  assert(size === 0 || places[0] >= start, "an entry lies before the start");
  assert(end <= store.room && store.room * 2 <= mask + 1, "the room is not in the index");
  for (const place of places) {
    const key = store.key(place);
    assert.equal(
      names ? names.get(keyOf(key)) : store.first(hash(key), (each) => each === place),
      place,
      "a search would miss an entry",
    );
    assert(
      store.kind < 0 || (kindOf(key) === store.kind && familyOf(key) === store.family),
      "a key is of another kind",
    );
  }
  if (names) {
    const gone = new Set(store.gone);
    assert(!index && store.gone.length <= 32 + size / 7, "too many names are kept");
    assert(
      [...names].every(([name, place]) => place >= 0 || gone.has(name)),
      "a name would be kept for good",
    );
    assert.deepEqual(
      new Map([...names].filter(([, place]) => place >= 0)),
      new Map(places.map((place) => [store.tokenAt(place), place])),
    );
  }
  if (!index) return;
  const buckets = [...index].filter((word) => word !== 0);
  assert(
    buckets.length <= end + store.relinks && buckets.length * 4 <= index.length * 3,
    "too many buckets are spent",
  );
  const linked = buckets.map((word) => (word & mask) - 1).filter((place) => place >= 0);
  assert.deepEqual(
    linked.sort((a, b) => a - b),
    places,
  );
}
