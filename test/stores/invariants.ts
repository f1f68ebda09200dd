import assert from "node:assert/strict";
import { hash } from "../../runtime";
import { BOX, withStore } from "../../runtime/collections/box";
import { familyOf, keyOf } from "../../runtime/keys/family";
import { kindOf } from "../../runtime/keys/kinds";
import { SortedStore } from "../../runtime/tree/sorted-store";

/** An empty sorted collection, given nodes of at most `width` slots. */
export function tiny<C>(collection: C, width: number): C {
  const { layout, order } = collection[BOX].store;
  return withStore(collection, new SortedStore(layout, order, width));
}

/** Checks what a collection's store promises. Returns the height of a tree. */
export function checkStore(collection) {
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
  const { count, cells, abbreviations, stride, height } = node;
  const least = node === store.root ? (height > 0 ? 2 : 0) : isLast ? 2 : Math.max(store.width >> 2, 2);
  assert(count >= least && count <= store.width, "a node is underfull or overfull");
  assert(
    cells.slice(count * stride).every((cell) => Object(cell) !== cell),
    "a spare slot holds a reference",
  );
  assert(
    abbreviations.slice(count).every((abbreviation) => abbreviation === Infinity),
    "a spare abbreviation would be counted",
  );
  assert(
    abbreviations
      .slice(0, count)
      .every((abbreviation, index) => abbreviation >= (abbreviations[index - 1] ?? -Infinity)),
    "abbreviations fall, or are NaN",
  );

  for (let index = 0; index < count; index++) {
    const key = node.cell(index, 0);
    assert(
      !store.abbreviator.isEnabled || abbreviations[index] === store.abbreviator.of(key),
      "an abbreviation is not that of its key",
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
  const { index, stringIndex, mask, start, end, size } = store;
  const positions = Array.from({ length: end }, (_, position) => position).filter(
    (position) => store.hashAt(position) >= 0,
  );
  assert.equal(positions.length, size);
  assert(size === 0 || positions[0] >= start, "an entry lies before the start");
  assert(end <= store.limit && store.limit * 2 <= mask + 1, "the limit does not fit the index");
  for (const position of positions) {
    const key = store.key(position);
    assert.equal(
      stringIndex ? stringIndex.get(keyOf(key)) : store.first(hash(key), (each) => each === position),
      position,
      "a search would miss an entry",
    );
    assert(
      store.kind < 0 || (kindOf(key) === store.kind && familyOf(key) === store.family),
      "a key is of another kind",
    );
  }
  if (stringIndex) {
    const pendingDeletes = new Set(store.pendingDeletes);
    assert(!index && store.pendingDeletes.length <= 32 + size / 7, "too many strings are kept");
    assert(
      [...stringIndex].every(([stringKey, position]) => position >= 0 || pendingDeletes.has(stringKey)),
      "a string would be kept for good",
    );
    assert.deepEqual(
      new Map([...stringIndex].filter(([, position]) => position >= 0)),
      new Map(positions.map((position) => [store.hashOrStringAt(position), position])),
    );
  }
  if (!index) return;
  const buckets = [...index].filter((word) => word !== 0);
  assert(
    buckets.length <= end + store.reattachCount && buckets.length * 4 <= index.length * 3,
    "too many buckets are spent",
  );
  const linked = buckets.map((word) => (word & mask) - 1).filter((position) => position >= 0);
  assert.deepEqual(
    linked.sort((a, b) => a - b),
    positions,
  );
}
