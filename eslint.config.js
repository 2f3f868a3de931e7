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
  "src/risk/limits",
  "src/risk/var",
  "src/risk/explain",
  "src/risk/reprojection",
  "src/risk/hedging",
  "src/risk/replication",
  "src/risk/curvature",
  "src/valuation",
  "src/methods",
  "src/paths",
  "src/models",
  "src/products",
  "src/market",
  "src/formula",
  "src/math",
];

const importsPointDown = LAYERS.slice(1).map((layer, i) => {
  const above = LAYERS.slice(0, i + 1).map((folder) => folder.split("/").at(-1));
  const pattern = {
    regex: `^(\\.\\./)+(src/)?(risk/)?(${above.join("|")})/`,
    message: "Imports point down the layers.",
  };
  return { files: [`${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
});

// What Safari 15.4 lacks, though TypeScript's libraries allow it and esbuild does not lower it.
const LOOKBEHIND = String.raw`/\(\?<[=!]/`;
const NEWER_METHODS =
  "/^(toSorted|toReversed|toSpliced|with|isWellFormed|toWellFormed|checkVisibility|showPicker|showPopover|requestSubmit|roundRect)$/";
const notInOldSafari = [
  `Literal[regex.pattern=${LOOKBEHIND}]`,
  `Literal[value=${LOOKBEHIND}]`,
  `TemplateElement[value.raw=${LOOKBEHIND}]`,
  "Literal[regex.flags=/v/]",
  `CallExpression > MemberExpression.callee[property.name=${NEWER_METHODS}]`,
  "MemberExpression[object.name=/^(AbortSignal|URL)$/][property.name=/^(any|timeout|canParse|parse)$/]",
  "Identifier[name=/^(requestIdleCallback|OffscreenCanvas|(Dec|C)ompressionStream|SharedArrayBuffer)$/]",
].map((selector) => ({ selector, message: "Safari 15.4, which Excel for Mac may run XG on, does not have this." }));

const CURVES_ARE_HIDDEN = "Only src/market reads its curves. Ask src/market/curves.ts.";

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
  {
    files: ["src/**", "functions/**", "taskpane/**", "workbench/**"],
    rules: { "no-restricted-syntax": ["error", ...notInOldSafari] },
  },
  // A market's reader builds its curves. A method's request has a field of the same name, which it takes apart.
  {
    files: ["src/**", "functions/**", "taskpane/simulate/**"],
    ignores: ["src/market/**", "src/tables/market/read.ts", "src/methods/**"],
    rules: { "no-restricted-properties": ["error", { property: "curves", message: CURVES_ARE_HIDDEN }] },
  },
  {
    files: ["src/methods/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...notInOldSafari,
        { selector: "MemberExpression[property.name='curves'][object.name!='request']", message: CURVES_ARE_HIDDEN },
      ],
    },
  },
  ...importsPointDown,
);
