// Remembers which nodes have been found equal, by union-find. It holds only what has been proved, so all walks share it.

/** Stands for all the nodes that have been found equal to each other. It holds none of them, so they can be collected. */
interface Group {
  joined: Group | undefined;
}

const groups = new WeakMap<object, Group>();
/** For a node, the last group that was found not to be equal to it. */
const unlike = new WeakMap<object, Group>();

/** Whether two nodes are equal, or `undefined` if that has not been remembered. */
export function verdictOn(a: object, b: object): boolean | undefined {
  const theirs = rootOf(groups.get(b));
  if (theirs === undefined) return undefined;
  return theirs === rootOf(groups.get(a)) || (theirs === rootOf(unlike.get(a)) ? false : undefined);
}

export function remember(a: object, b: object, areEqual: boolean): void {
  const mine = areEqual ? rootOf(groups.get(a)) : undefined;
  const theirs = rootOf(groups.get(b)) ?? mine ?? { joined: undefined };
  groups.set(b, theirs);
  (areEqual ? groups : unlike).set(a, theirs);
  if (mine !== undefined && mine !== theirs) mine.joined = theirs;
}

function rootOf(group: Group | undefined): Group | undefined {
  // Each step halves the way for the next time.
  while (group?.joined !== undefined) group = group.joined = group.joined.joined ?? group.joined;
  return group;
}
