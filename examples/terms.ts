// The terms of a small language, interned: equal terms are one object, so a term with a billion leaves takes 32 nodes.
import { HashMap, keyedBy } from "keyed-by";

@keyedBy("head", "parts", { cacheHash: true })
class Term {
  constructor(
    readonly head: string | number,
    readonly parts: readonly Term[],
  ) {}
}

const pool = new HashMap<Term, Term>();

function term(head: string | number, ...parts: Term[]): Term {
  const made = new Term(head, parts);
  return pool.getOrInsert(made, made);
}

const values = new HashMap<Term, number>();

/** Each distinct term is worked out once. */
function evaluate(whole: Term): number {
  return values.getOrInsertComputed(whole, ({ head, parts }) => {
    if (typeof head === "number") return head;
    const [left, right] = parts.map(evaluate);
    return head === "+" ? left + right : left * right;
  });
}

let doubled = term(1);
for (let step = 0; step < 30; step++) doubled = term("+", doubled, doubled);
const square = term("*", term("+", term(1), term(1)), term("+", term(1), term(1)));

console.log(`${evaluate(doubled)} and ${evaluate(square)}, from ${pool.size} terms`);
