// A leaderboard: one set finds a player's score, and another keeps the scores by points, and then by name in Swedish.
import { BTreeSet, keyedBy, KeyedHashSet } from "keyed-by";

@keyedBy("points", "player")
class Score {
  constructor(
    readonly player: string,
    readonly points: number,
  ) {}
}

const byPlayer = new KeyedHashSet((score: Score) => score.player);
const ranking = new BTreeSet<Score>(null, { order: ["desc", new Intl.Collator("sv").compare] });

function record(player: string, points: number): void {
  const score = new Score(player, points);
  const old = byPlayer.replace(score);
  if (old) ranking.delete(old);
  ranking.add(score);
}

record("ann", 120);
record("bob", 340);
record("Ärla", 210);
record("Åsa", 210);
record("cyd", 210);
record("ann", 400);

const players = (scores: Iterable<Score>): string => Array.from(scores, ({ player }) => player).join(", ");
console.log(`leader: ${ranking.first()?.player}`);
console.log(`runner-up: ${ranking.at(1)?.player}`);
console.log(`cyd is number ${ranking.rank(byPlayer.get("cyd")!) + 1}`);
console.log(`ahead of cyd: ${players(ranking.range({ lt: byPlayer.get("cyd")!, reverse: true }))}`);
console.log(`on 210 points: ${players(ranking.range({ prefix: [210] }))}`);
