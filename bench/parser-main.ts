// Runs the parser's job alone, so that a bundler can take this file for its entry. It prints its figures as JSON.
import { parser } from "./parser.js";
import { runContest } from "./turns.js";

console.log(JSON.stringify(runContest(parser(), Number(process.argv[2]))));
