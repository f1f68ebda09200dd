module.exports = {
  rootDir: "../..",
  roots: ["<rootDir>/test/hosts"],
  testTimeout: 600_000,
  maxWorkers: 2,
  testSequencer: "<rootDir>/test/support/longest-first.js",
  reporters: ["default", "<rootDir>/test/support/seed-reporter.js"],
  globalSetup: "<rootDir>/test/support/sandbox.js",
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "test/tsconfig.plain.json" }] },
};
