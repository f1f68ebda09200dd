/** The roots, and all that `next` leads to from them. */
export function closure(roots: Iterable<string>, next: (name: string) => Iterable<string>): Set<string> {
  const reached = new Set(roots);
  for (const name of reached) for (const each of next(name)) reached.add(each);
  return reached;
}
