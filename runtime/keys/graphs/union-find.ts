// Remembers which nodes have been found equal, by union-find. It holds only what has been proved, so all
// walks share it.

/**
 * A group represents nodes that were found equal. It holds no reference to them, so they can be garbage
 * collected.
 */
interface Group {
  parent: Group | undefined;
}

const groups = new WeakMap<object, Group>();
/** For a node, the last group that was found not to be equal to it. */
const lastUnequal = new WeakMap<object, Group>();

/** Whether two nodes are equal, or `undefined` if that has not been remembered. */
export function rememberedAnswer(a: object, b: object): boolean | undefined {
  const theirs = rootOf(groups.get(b));
  if (theirs === undefined) return undefined;
  return theirs === rootOf(groups.get(a)) || (theirs === rootOf(lastUnequal.get(a)) ? false : undefined);
}

export function remember(a: object, b: object, areEqual: boolean): void {
  const mine = areEqual ? rootOf(groups.get(a)) : undefined;
  const theirs = rootOf(groups.get(b)) ?? mine ?? { parent: undefined };
  groups.set(b, theirs);
  (areEqual ? groups : lastUnequal).set(a, theirs);
  if (mine !== undefined && mine !== theirs) mine.parent = theirs;
}

function rootOf(group: Group | undefined): Group | undefined {
  // Each step halves the way for the next time.
  while (group?.parent !== undefined) group = group.parent = group.parent.parent ?? group.parent;
  return group;
}
