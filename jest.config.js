const project = (displayName, testMatch, options, modules) => ({
  displayName,
  testMatch: testMatch.map((pattern) => `<rootDir>/test/${pattern}.test.ts`),
  globals: { TRANSFORMED: "compiler" in options },
  setupFiles: ["<rootDir>/test/support/seed.js"],
  roots: ["<rootDir>/test"],
  transform: { "(\\.ts|dist/esm/.*\\.js)$": ["ts-jest", options] },
  // The store tests import source files, which name each other by what they compile to.
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", ...modules },
});
const plain = { tsconfig: "test/tsconfig.plain.json" };

module.exports = {
  testTimeout: 180_000,
  maxWorkers: 2,
  testSequencer: "<rootDir>/test/support/longest-first.js",
  reporters: ["default", "<rootDir>/test/support/seed-reporter.js"],
  globalSetup: "<rootDir>/test/support/sandbox.js",
  projects: [
    // This one takes the ES module build and the next the CommonJS one, so that both are tested.
    project("without the transformer", ["behaviour/*"], plain, {
      "^keyed-by$": "<rootDir>/dist/esm/index.js",
    }),
    project("with the transformer", ["behaviour/*"], {
      compiler: "ts-patch/compiler",
      tsconfig: "test/tsconfig.json",
    }),
    project("tools", ["*", "stores/*", "transformer/*"], plain),
  ],
};
