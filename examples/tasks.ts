// A task list, indexed by id, by owner and by due date.
import { IndexedSet } from "keyed-by";

interface Task {
  readonly id: number;
  readonly title: string;
  readonly owner?: string;
  due: Date;
}

const march = (day: number): Date => new Date(Date.UTC(2027, 2, day));
const titles = (found: Iterable<Task>): string => [...found].map(({ title }) => title).join(", ");

const tasks = new IndexedSet((task: Task) => task.id)
  .withIndex("owner", (task) => task.owner)
  .withIndex("due", (task) => task.due, { sorted: true });

tasks.add({ id: 1, title: "Write the report", owner: "ann", due: march(5) });
tasks.add({ id: 2, title: "Book the room", owner: "ann", due: march(9) });
tasks.add({ id: 3, title: "Pay the invoice", due: march(2) });

console.log(`ann: ${titles(tasks.by.owner.get("ann"))}`);
console.log(`due by 5 March: ${titles(tasks.by.due.range({ lte: march(5) }))}`);

// Ann is away until the 7th, so what she has due before that moves on by a week.
for (const { id, owner } of tasks.by.due.range({ lt: march(7) })) {
  if (owner === "ann") tasks.modify(id, (task) => task.due.setUTCDate(task.due.getUTCDate() + 7));
}
console.log(`then: ${titles(tasks.by.due)}`);
