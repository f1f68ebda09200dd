// A map by position, which takes any object that has x and y.
import { HashMap } from "keyed-by";

interface Position {
  readonly x: number;
  readonly y: number;
}

class Player {
  readonly name = "ann";
  x = 0;
  y = 0;
}

const tiles = new HashMap<Position, string>(null, { key: (at) => [at.x, at.y] });
tiles.set({ x: 0, y: 0 }, "grass").set({ x: 1, y: 0 }, "water");

const player = new Player();
for (; player.x < 3; player.x++) console.log(`${player.name} is on ${tiles.get(player) ?? "nothing"}`);
