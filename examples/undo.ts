// Undo for a sheet of cells. A snapshot costs O(1), and an edit copies only the nodes above it.
import { BTreeMap } from "keyed-by";

let sheet = new BTreeMap<string, number>().set("A1", 10).set("B1", 20);
const history: BTreeMap<string, number>[] = [];

function edit(cell: string, value: number): void {
  history.push(sheet.clone());
  sheet.set(cell, value);
}

function undo(): void {
  const earlier = history.pop();
  if (!earlier) return;
  // Only these cells have to be drawn again.
  for (const { type, key } of earlier.diff(sheet)) console.log(`undid: ${type} ${key}`);
  sheet = earlier;
}

edit("A1", 15);
edit("C1", 35);
undo();
undo();
console.log([...sheet].map(([cell, value]) => `${cell} = ${value}`).join(", "));
