import type { Family } from "../keys/family.js";
import { Probe } from "../keys/probe.js";
import type { BTree } from "./btree.js";
import { type Marking, markingFor } from "./marking.js";

type Tree = BTree<unknown, unknown>;

/** A better marking for a tree's keys than `old`, with their marks in order, if there is one. It changes nothing. */
export function remark(
  tree: Tree,
  family: Family | undefined,
  old: Marking,
): { marking: Marking; marks: number[] } | undefined {
  const least = new Probe();
  const ends = [tree.key(tree.select(0)), tree.key(tree.select(tree.size - 1))];
  least.read(ends[0], family);
  least.twin.read(ends[1], family);
  const marking = markingFor(least, least.twin, () => fewStrings(tree, family));
  if (marking.equals(old)) return undefined;

  const marks: number[] = [];
  // Marks that fall come of a stored key that was changed. Under the old ones, only that key is lost.
  const isRising = everyKey(tree, family, (probe) => {
    const count = marks.push(marking.mark(probe));
    return count === 1 || marks[count - 2] <= marks[count - 1];
  });
  return isRising ? { marking, marks } : undefined;
}

/** So few that a `Map` of them weighs little beside the tree. */
function fewStrings(tree: Tree, family: Family | undefined): string[] | undefined {
  const strings: string[] = [];
  const most = Math.max(tree.size >> 3, 32);
  const areFew = everyKey(tree, family, ({ fields: [first] }) => {
    const last = strings.at(-1);
    return first === last || (typeof first === "string" && !(first < last!) && strings.push(first) <= most);
  });
  return areFew ? strings : undefined;
}

/** Whether every key passes, in order. It says no as soon as a getter changes the tree. */
function everyKey(tree: Tree, family: Family | undefined, test: (probe: Probe) => boolean): boolean {
  const probe = new Probe();
  const { version } = tree;
  for (let rank = 0; rank < tree.size;) {
    const { leaf } = tree.select(rank);
    for (let i = 0; i < leaf.count; i++, rank++) {
      probe.read(leaf.key(i), family);
      if (tree.version !== version || !test(probe)) return false;
    }
  }
  return true;
}
