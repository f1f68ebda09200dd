// Notes, found by any of their tags.
import { IndexedSet } from "keyed-by";

interface Note {
  readonly title: string;
  tags: string[];
}

const notes = new IndexedSet((note: Note) => note.title).withIndex("tag", (note) => note.tags, {
  multiEntry: true,
  sorted: true,
});
notes.add({ title: "Soup", tags: ["food", "winter"] }).add({ title: "Skis", tags: ["winter"] });
notes.modify("Skis", (note) => note.tags.push("sport"));

for (const tag of notes.by.tag.keys())
  console.log(
    `${tag}: ${notes.by.tag
      .get(tag)
      .map(({ title }) => title)
      .join(", ")}`,
  );
