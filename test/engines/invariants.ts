import assert from "node:assert/strict";
import { equals, hash, keyOf } from "../../runtime";
import { BOX } from "../../runtime/collections/box";
import { familyOf } from "../../runtime/keys/family";
import { Probe } from "../../runtime/keys/probe";

/** Checks what a collection's engine promises. Returns the height of a tree. */
export function checkEngine(collection) {
  const { store } = collection[BOX];
  for (const index of store.indexes ?? []) (index.store.root ? checkTree : checkTable)(index.store);
  return store.root ? checkTree(store) : checkTable(store);
}

function checkTree(store): number {
  const keys: unknown[] = [];
  const height = checkNode(store, store.root, keys);
  assert.equal(store.size, keys.length);
  assert.equal(store.unkeyed, keys.filter((key) => !familyOf(key)).length);
  assert(
    keys.slice(1).every((key, index) => store.order(keys[index], key) < 0),
    "keys do not ascend",
  );
  return height;
}

function checkNode(store, node, keys: unknown[]): number {
  const { count, cells, marks, stride } = node;
  assert(count <= store.width, "a node is overfull");
  assert(
    node === store.root ? node.isLeaf || count > 1 : count * 4 >= store.width && count > 1,
    "a node is underfull",
  );
  assert(
    cells.slice(count * stride).every((cell) => cell === undefined),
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

  const heights = new Set<number>();
  for (let index = 0; index < count; index++) {
    const key = node.key(index);
    const probe = new Probe();
    probe.read(key, familyOf(key));
    assert(marks[index] === store.marking.mark(probe), "a mark is not that of its key");
    if (node.isLeaf) {
      keys.push(key);
      continue;
    }
    const before = keys.length;
    heights.add(checkNode(store, node.child(index), keys));
    assert.equal(node.sizeOf(index), keys.length - before);
    assert(Object.is(key, keys.at(-1)), "a branch's key is not its child's greatest");
  }
  assert.equal(heights.size, node.isLeaf ? 0 : 1, "leaves differ in depth");
  return ([...heights][0] ?? 0) + 1;
}

function checkTable(store): void {
  const { index, layout, start, end, size } = store;
  const places = Array.from({ length: end }, (_, place) => place).filter((place) => !store.isHole(place));
  assert.equal(places.length, size);
  assert(size === 0 || places[0] >= start, "an entry lies before the start");
  const buckets = [...index.words.subarray(0, index.mask + 1)];
  assert(buckets.includes(0), "no bucket is empty");
  assert(buckets.filter((word) => word !== 0).length <= end + index.relinks, "a bucket is spent uncounted");
  assert(end <= store.room && store.room <= index.capacity, "the room is not in the index");
  const linked = buckets.map((_, bucket) => index.placeIn(bucket)).filter((place) => place >= 0);
  assert.deepEqual(
    linked.sort((a, b) => a - b),
    places,
  );
  for (const place of places) {
    const key = store.keyAt(place);
    assert.equal(index.hashAt(place), hash(key));
    for (
      let bucket = hash(key) & index.mask;
      index.placeIn(bucket) !== place;
      bucket = (bucket + 1) & index.mask
    )
      assert(buckets[bucket] !== 0, "a search would end before its entry");
    if (!layout) continue;
    const fields = layout.names?.map((name) => key[name]) ?? (layout.isList ? keyOf(key) : [keyOf(key)]);
    const offset = store.offsetOf(place);
    assert(
      equals(store.pageOf(place).slice(offset, offset + layout.count), fields),
      "the copies are not the key's fields",
    );
  }
}
