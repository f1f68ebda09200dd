// With no timings from an earlier run, jest goes by the size of a file, and may leave one worker a long suite at the end.
const { default: Sequencer } = require("@jest/test-sequencer");

const LONG = [
  "frameworks",
  "templates",
  "existing-projects",
  "sources",
  "packaging",
  "compile-step",
  "stand-ins",
  "programs",
  "shortcuts",
  "hierarchies",
  "errors",
  "released",
  "model",
];
const rank = ({ path }) => [...LONG, ""].findIndex((name) => path.endsWith(`${name}.test.ts`));

module.exports = class extends Sequencer {
  sort(tests) {
    return [...tests].sort((a, b) => rank(a) - rank(b));
  }
};
