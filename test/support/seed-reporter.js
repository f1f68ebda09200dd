module.exports = class {
  onRunComplete(_, { numFailedTests }) {
    if (numFailedTests > 0)
      console.error(`To replay with the same values and hashes, set SEED=${process.env.SEED}.`);
  }
};
