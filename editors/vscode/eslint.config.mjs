import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  js.configs.recommended,
  typescript.configs.recommendedTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    // tsc checks names, in the scripts too.
    rules: { "no-undef": "off" },
  },
  {
    // These are linted from the top of the project, outside the extension's tsconfig.
    files: ["scripts/release.mjs", "grammar/**/*.js"],
    extends: [typescript.configs.disableTypeChecked],
  },
  {
    files: ["**/*.ts"],
    ignores: ["**/*.test.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
);
