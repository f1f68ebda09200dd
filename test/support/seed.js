// Runs before each test file. The runtime draws its hashes' seeds from Math.random, so this makes them the same in each run.
let state = Number(process.env.SEED);
Math.random = () => {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
  return state / 2 ** 32;
};
