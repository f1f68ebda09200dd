const project = (displayName, testMatch, options) => ({
  displayName,
  testMatch: testMatch.map((pattern) => `<rootDir>/test/${pattern}.test.ts`),
  globals: { TRANSFORMED: "compiler" in options },
  roots: ["<rootDir>/test"],
  transform: { "\\.ts$": ["ts-jest", options] },
  // The engine tests import source files, which name each other by what they compile to.
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
});
const plain = { tsconfig: "test/tsconfig.plain.json" };

module.exports = {
  testTimeout: 180_000,
  maxWorkers: 2,
  projects: [
    project("without the transformer", ["behaviour/*"], plain),
    project("with the transformer", ["behaviour/*"], {
      compiler: "ts-patch/compiler",
      tsconfig: "test/tsconfig.json",
    }),
    project("tools", ["*", "engines/*", "transformer/*"], plain),
  ],
};
