import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildCost } from "./build-cost.js";
import { drawChart } from "./chart.js";
import { collisions, limits, literals } from "./extras.js";
import { compareSpeed, HEADLINE_SIZE } from "./speed.js";

const USAGE = `Usage: npm run bench -- [--quick] [--write] [speed] [collisions] [literals] [limits] [build]

  --quick  100,000 entries only, and three repeats
  --write  put the figures and the chart into docs/`;
const DOCS = join(__dirname, "../../docs");

const args = process.argv.slice(2);
const { values, positionals } = parseArgs({ args, strict: false });
const repeats = values.quick ? 3 : 7;

const PARTS: Record<string, () => Record<string, string>> = {
  speed() {
    const sizes = values.quick ? [HEADLINE_SIZE] : [1000, HEADLINE_SIZE, 1_000_000];
    const { tables, bars } = compareSpeed(sizes, (size) => (size === HEADLINE_SIZE ? repeats : 3));
    const chart = join(values.write ? DOCS : __dirname, "benchmark.svg");
    writeFileSync(
      chart,
      drawChart("The peer's time over ours, for set + get + delete at 100,000 entries", bars),
    );
    console.error(`The chart is in ${chart}`);
    return {
      machine: `Node ${process.version} on ${availableParallelism()} cores of an ${cpus()[0].model}.`,
      ...tables,
    };
  },
  collisions: () => ({ collisions: collisions(repeats) }),
  literals: () => ({ literals: literals(repeats) }),
  limits: () => ({ limits: limits() }),
  build: () => ({ build: buildCost(repeats) }),
};

/** Replaces what stands between a section's two marks on the benchmark's page. */
function publish(name: string, text: string): void {
  const page = join(DOCS, "benchmark.md");
  const section = new RegExp(`(?<=<!-- ${name} -->\n)[^]*?(?=<!-- end -->)`);
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(section, () => `${text}\n`),
  );
}

if (args.some((arg) => !["--quick", "--write", ...Object.keys(PARTS)].includes(arg))) {
  console.error(USAGE);
  process.exit(1);
}
for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  for (const [name, text] of Object.entries(PARTS[part]())) {
    console.log(`\n${text}`);
    if (values.write) publish(name, text);
  }
}
