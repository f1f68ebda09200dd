// What the whole jobs share.
import { shuffled } from "./measure.js";

export const JOINED = "joined strings";

const NOISE = shuffled(0, 2 ** 16, 7);
export const noise = (n: number, below: number): number => NOISE[n & 0xffff] % below;
export const PLACES = (
  "Amsterdam Athens Barcelona Berlin Bern Brussels Budapest Copenhagen Dublin Geneva Hamburg Helsinki Krakow Lisbon " +
  "London Lyon Madrid Milan Munich Naples Oslo Paris Porto Prague Riga Rome Stockholm Vienna Warsaw Zurich"
).split(" ");
