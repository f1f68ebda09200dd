// A simplifier for arithmetic. Terms are interned: equal terms are one object, so one with a billion leaves takes 31 nodes.
import { HashMap, keyedBy } from "keyed-by";

@keyedBy({ cacheHash: true })
abstract class Term {}

@keyedBy()
class Literal extends Term {
  constructor(readonly value: number) {
    super();
  }
}

@keyedBy()
class Variable extends Term {
  constructor(readonly name: string) {
    super();
  }
}

abstract class Binary extends Term {
  constructor(
    readonly left: Term,
    readonly right: Term,
  ) {
    super();
  }
}

@keyedBy()
class Sum extends Binary {}

@keyedBy()
class Product extends Binary {}

const pool = new HashMap<Term, Term>();
const intern = (term: Term): Term => pool.getOrInsert(term, term);
const literal = (value: number): Term => intern(new Literal(value));

const simplified = new HashMap<Term, Term>();

/** Each distinct term is simplified once. */
function simplify(whole: Term): Term {
  if (!(whole instanceof Binary)) return whole;
  return simplified.getOrInsertComputed(whole, () => {
    // Sorted, `x + 1` and `1 + x` are the same term. Variants sort by name, so a Literal comes first.
    const [left, right] = [simplify(whole.left), simplify(whole.right)].sort((a, b) => a.compare(b));
    return whole instanceof Sum ? add(left, right) : multiply(left, right);
  });
}

function add(left: Term, right: Term): Term {
  if (left instanceof Literal && right instanceof Literal) return literal(left.value + right.value);
  if (left.equals(literal(0))) return right;
  return left.equals(right) ? multiply(literal(2), left) : intern(new Sum(left, right));
}

function multiply(left: Term, right: Term): Term {
  if (!(left instanceof Literal)) return intern(new Product(left, right));
  if (right instanceof Literal) return literal(left.value * right.value);
  if (right instanceof Product && right.left instanceof Literal)
    return multiply(literal(left.value * right.left.value), right.right);
  return left.value === 0 ? left : left.value === 1 ? right : intern(new Product(left, right));
}

function show(term: Term): string {
  if (term instanceof Binary)
    return `(${show(term.left)} ${term instanceof Sum ? "+" : "*"} ${show(term.right)})`;
  return term instanceof Literal ? `${term.value}` : (term as Variable).name;
}

const x = intern(new Variable("x"));
let doubled = x;
for (let step = 0; step < 30; step++) doubled = intern(new Sum(doubled, doubled));
console.log(`${pool.size} nodes simplify to ${show(simplify(doubled))}`);

const mirrored = new Sum(new Sum(x, literal(1)), new Sum(literal(1), x));
console.log(`${show(mirrored)} simplifies to ${show(simplify(mirrored))}`);
