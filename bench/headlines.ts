// The README's figures are derived from the tables in docs/benchmark.md, so that the two cannot differ.
import { table } from "./format.js";

/** Matches the text between the two comments that enclose a generated table. */
export function sectionNamed(name: string): RegExp {
  return new RegExp(`(?<=<!-- ${name} -->\n)[^]*?(?=<!-- end -->)`);
}

export function headlines(page: string): string {
  /** Returns the first number in a column of each row that begins with `label`. */
  const figures = (section: string, label: string, column: number): number[] => {
    const rows = sectionNamed(section).exec(page)![0].split("\n");
    const found = rows.filter((row) => row.startsWith(`| ${label}`));
    if (found.length === 0) throw new Error(`The table "${section}" has no row "${label}".`);
    return found.map((row) => parseFloat(row.split(" | ")[column].replace(/[*,]/g, "")));
  };
  const range = (numbers: readonly number[]): string =>
    [...new Set([Math.min(...numbers), Math.max(...numbers)].map((each) => each.toFixed(1)))].join(" to ");
  const ratio = (section: string, ...labels: string[]): string =>
    range(labels.flatMap((label) => figures(section, label, 2)));
  const sorted = (column: number): string =>
    range(
      ["one", "a string", "a grid | the faster"].flatMap((key) =>
        figures("sizes", `BTreeMap, ${key}`, column),
      ),
    );
  const kilobytes = (label: string): number => Math.round(figures("limits", label, 1)[0] / 1000);
  const testRun = (label: string, column: number): string => range(figures("tests", label, column));
  const [without, withPlugin] = [2, 3].map((column) => figures("start-up", "The same, reaching", column));
  const coldSeconds = range(withPlugin.map((time, index) => (time - without[index]) / 1000));

  return table(
    ["", "Compared with", "Result"],
    [
      [
        "Composite keys",
        "A `Map` keyed by joined strings",
        `${ratio("flat", "**")} times as fast on average: ${ratio("flat", "`groupBy`")} for mixed fields, ` +
          `${ratio("nested", "Counting by two wrapped")} for wrapped ids, ${ratio("flat", "Thousands")} for tiny sets`,
      ],
      ["One id", "A `Map` keyed by that id", `${ratio("ids", "**")} times as fast on average`],
      [
        "Hierarchies",
        "Joined strings; code written by hand",
        `${ratio("hierarchies", "A set of", "Counting")} times as fast in a hash collection; ` +
          `${ratio("hierarchies", "A sorted set", "`sort")} for sorting, ${ratio("hierarchies", "`equals`")} for \`equals\``,
      ],
      [
        "Sorted",
        "The faster of sorted-btree and js-sdsl",
        `${sorted(2)} times as fast at 10 entries, ${sorted(4)} at 1,000, ${sorted(5)} at 100,000`,
      ],
      [
        "Size, gzipped",
        "",
        `${kilobytes("One keyed class")} kB with any keyed class, even with no collection; ` +
          `${kilobytes('The same, under `"helpers": "used"`')} kB for one and a \`HashMap\` under \`"helpers": "used"\``,
      ],
      [
        "A test run",
        "ts-jest; Vitest with no plugin",
        `jest takes ${testRun("`keyed-by/jest`", 2)} times as long with a warm cache, ${testRun("`keyed-by/jest`", 1)} cold, ` +
          `${testRun("`keyed-by/jest`", 4)} after a type changes. Vitest takes ${testRun("Vitest", 2)} warm; ` +
          `a cold cache adds ${coldSeconds} seconds, and more in a larger project`,
      ],
    ],
  );
}
