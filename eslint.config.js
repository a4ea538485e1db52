import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["target/", "fuzz/target/", "**/node_modules/", "editors/vscode/dist/", "npm/dist/", "npm/generated/"] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { files: ["src/**"], languageOptions: { globals: globals.browser } },
  // Browser tests run some of their code inside the page.
  { ignores: ["src/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
