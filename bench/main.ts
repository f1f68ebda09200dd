import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildCost, equalityCost } from "./build-cost.js";
import { drawChart } from "./chart.js";
import { collisions, limits } from "./extras.js";
import { headlines, sectionNamed } from "./headlines.js";
import { bySize, eachOperation, features, hierarchies, wholeJobs } from "./speed.js";
import { startUpCost } from "./start-up.js";
import { testRuns } from "./test-runs.js";

const DOCS = join(__dirname, "../../docs");
const PAGE = join(DOCS, "benchmark.md");

const args = process.argv.slice(2);
const { values, positionals } = parseArgs({ args, strict: false });
/** The time that is spent on each figure. */
const seconds = values.quick ? 0.5 : 1.5;

const PARTS: Record<string, () => Record<string, string> | Promise<Record<string, string>>> = {
  jobs() {
    const { flat, nested, ids, bars } = wholeJobs(seconds * 2);
    const chart = join(values.write ? DOCS : __dirname, "benchmark.svg");
    writeFileSync(chart, drawChart("Whole jobs: the other way's time over ours", bars));
    console.error(`The chart is in ${chart}`);
    return {
      machine: `Node ${process.version} on ${availableParallelism()} cores of an ${cpus()[0].model}.`,
      flat,
      nested,
      ids,
    };
  },
  hierarchies: () => ({ hierarchies: hierarchies(seconds * 2) }),
  sizes: () => bySize(seconds),
  operations: () => ({ operations: eachOperation(seconds) }),
  features: () => ({ features: features(seconds * 2) }),
  collisions: () => ({ collisions: collisions(seconds) }),
  limits: async () => ({ limits: await limits() }),
  "start-up": () => ({ "start-up": startUpCost(values.quick ? 3 : 7) }),
  tests: () => ({ tests: testRuns(values.quick ? 1 : 3) }),
  equality: () => ({ equality: equalityCost(values.quick ? 1 : 5) }),
  build: () => buildCost(values.quick ? 1 : 3),
};

const USAGE = `Usage: npm run bench -- [--quick] [--write] ${Object.keys(PARTS)
  .map((part) => `[${part}]`)
  .join(" ")}

  --quick  a third of the rounds
  --write  put the figures and the chart into docs/ and the README`;

/** Replaces a generated table in a page. */
function publish(page: string, name: string, text: string): void {
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(sectionNamed(name), () => `${text}\n`),
  );
}

if (args.some((arg) => !["--quick", "--write", ...Object.keys(PARTS)].includes(arg))) {
  console.error(USAGE);
  process.exit(1);
}
void (async () => {
  for (const part of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    for (const [name, text] of Object.entries(await PARTS[part]())) {
      console.log(`\n${text}`);
      if (values.write) publish(PAGE, name, text);
    }
  }
  if (values.write) publish(join(DOCS, "../README.md"), "headlines", headlines(readFileSync(PAGE, "utf8")));
})();
