// A* on a grid. Points are values, so a fresh point finds what an equal one stored.
import { BTreeSet, keyedBy } from "keyed-by";

const MAZE = [
  "S..#......", //
  ".#.#.####.",
  ".#...#....",
  ".#####.###",
  ".....#...G",
];

@keyedBy()
class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  neighbours(): Point[] {
    const { x, y } = this;
    const around = [new Point(x + 1, y), new Point(x - 1, y), new Point(x, y + 1), new Point(x, y - 1)];
    return around.filter((point) => (MAZE[point.y]?.[point.x] ?? "#") !== "#");
  }
}

/** A sorted set of these is a priority queue. */
@keyedBy("estimate", "point")
class Candidate {
  constructor(
    readonly estimate: number,
    readonly point: Point,
  ) {}
}

function findPath(start: Point, goal: Point): Point[] {
  const best = Point.hashMap<{ cost: number; from?: Point }>([start, { cost: 0 }]);
  const open = new BTreeSet([new Candidate(0, start)]);
  for (let next; (next = open.popFirst()) && !next.point.equals(goal);) {
    const cost = best.get(next.point)!.cost + 1;
    for (const point of next.point.neighbours()) {
      if (cost >= (best.get(point)?.cost ?? Infinity)) continue;
      best.set(point, { cost, from: next.point });
      open.add(new Candidate(cost + Math.abs(goal.x - point.x) + Math.abs(goal.y - point.y), point));
    }
  }
  const path: Point[] = [];
  for (let at: Point | undefined = goal; at && best.has(at); at = best.get(at)!.from) path.unshift(at);
  return path;
}

const path = Point.hashSet(...findPath(new Point(0, 0), new Point(9, 4)));
console.log(`${path.size - 1} steps`);
for (const [y, row] of MAZE.entries()) {
  console.log(row.replace(/\./g, (dot, x: number) => (path.has([x, y]) ? "*" : dot)));
}
