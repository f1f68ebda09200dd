const js = require("@eslint/js");
const { defineConfig } = require("eslint/config");
const globals = require("globals");
const tseslint = require("typescript-eslint");

module.exports = defineConfig(
  {
    ignores: [
      "dist",
      "build",
      "{derive,editor,jest,loader,metro,register,transformer,unplugin}.{js,d.ts}",
      "test/fixtures/released",
    ],
  },
  js.configs.recommended,
  { files: ["**/*.{js,cjs,mjs}"], languageOptions: { globals: globals.node } },
  { files: ["test/fixtures/pages/*.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.recommended],
    rules: {
      // `interface User extends Keyed<"id"> {}` beside `class User` is this package's own idiom.
      "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "with-single-extends" }],
      "@typescript-eslint/no-unsafe-declaration-merging": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{runtime,transformer,cli,examples,bench}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["runtime/**"],
    rules: {
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-imports": ["error", { patterns: [{ regex: "^[^.]|/transformer/" }] }],
    },
  },
  {
    // The transformer is handed its host's compiler.
    files: ["transformer/**"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        { paths: [{ name: "typescript", allowTypeImports: true }] },
      ],
    },
  },
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-explicit-any": "off", "@typescript-eslint/no-namespace": "off" },
  },
  {
    // These fixtures have code that only the transformer reads, and directives whose effect is under test.
    files: ["test/fixtures/{data,errors,inherited,strict-keys-all}/*.ts"],
    rules: {
      "no-unused-private-class-members": "off",
      "@typescript-eslint/ban-ts-comment": "off",
      "@typescript-eslint/no-unused-vars": "off",
    },
  },
);
