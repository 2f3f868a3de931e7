import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import ts from "typescript-eslint";

// Top to bottom. A folder imports only from itself and from those after it.
const LAYERS = [
  "cli",
  "workbench",
  "taskpane",
  "functions",
  "src/tables",
  "src/limits",
  "src/portfolio",
  "src/reprojection",
  "src/simulation",
  "src/replication",
  "src/curvature",
  "src/valuation",
  "src/methods",
  "src/products",
  "src/market",
  "src/formula",
  "src/math",
];

const importsPointDown = LAYERS.slice(1).map((layer, i) => {
  const above = LAYERS.slice(0, i + 1).map((folder) => folder.replace("src/", ""));
  const pattern = { regex: `^(\\.\\./)+(src/)?(${above.join("|")})/`, message: "Imports point down the layers." };
  return { files: [`${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
});

export default ts.config(
  { ignores: ["dist"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: { eqeqeq: "error" } },
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["**/*.tsx", "taskpane/**/*.ts"],
    plugins: { "react-hooks": reactHooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  {
    files: ["src/**"],
    rules: { "no-restricted-globals": ["error", "window", "document", "Office", "Excel", "CustomFunctions"] },
  },
  ...importsPointDown,
);
