import assert from "node:assert/strict";

/** Checks what the B+ tree's node type promises. Returns the tree's height. */
export function checkTree(store, node = store.root): number {
  const { count, keys, items, marks } = node;
  assert(count <= store.width, "a node is overfull");
  assert(
    node === store.root ? !node.parent && (node.isLeaf || count > 1) : count * 3 >= store.width,
    "a node is underfull",
  );
  assert(
    [...keys.slice(count), ...items.slice(count)].every((slot) => slot === undefined),
    "a spare place holds a reference",
  );
  assert(
    marks.slice(1, count).every((mark, index) => !(mark < marks[index])),
    "marks decrease",
  );
  if (node.isLeaf) {
    assert.equal(node.size, count);
    return 1;
  }
  const children = items.slice(0, count);
  for (const [index, child] of children.entries()) {
    assert(child.parent === node, "a parent pointer is stale");
    assert(Object.is(keys[index], child.keys[child.count - 1]), "a branch's key is not its child's greatest");
    assert(
      Object.is(marks[index], child.marks[child.count - 1]),
      "a branch's mark is not its child's greatest",
    );
  }
  assert.equal(
    node.size,
    children.reduce((sum, child) => sum + child.size, 0),
  );
  const heights = new Set<number>(children.map((child) => checkTree(store, child)));
  assert.equal(heights.size, 1, "leaves differ in depth");
  return [...heights][0] + 1;
}
