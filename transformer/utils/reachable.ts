/** Returns the roots and every node that `next` leads to from them. */
export function reachable<T>(roots: Iterable<T>, next: (node: T) => Iterable<T>): Set<T> {
  const reached = new Set(roots);
  for (const node of reached) for (const each of next(node)) reached.add(each);
  return reached;
}
