module.exports = {
  rootDir: "../..",
  roots: ["<rootDir>/test/hosts"],
  testTimeout: 600_000,
  maxWorkers: 2,
  testSequencer: "<rootDir>/test/hosts/longest-first.js",
  globalSetup: "<rootDir>/test/hosts/set-up.js",
  transform: { "\\.ts$": ["ts-jest", { tsconfig: "test/tsconfig.plain.json" }] },
};
