import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import CopyPlugin from "copy-webpack-plugin";
import { EsbuildPlugin } from "esbuild-loader";
import HtmlPlugin from "html-webpack-plugin";
import { tsImport } from "tsx/esm/api";
import webpack from "webpack";

const { discover } = await tsImport("./functions/runtime/discover.ts", import.meta.url);
const { catalogSource } = await tsImport("./scripts/build/catalog.ts", import.meta.url);
const { generatedFiles } = await tsImport("./scripts/build/plugin.ts", import.meta.url);

const root = fileURLToPath(new URL(".", import.meta.url));

// Excel for Mac runs add-ins on the system's Safari. The linter keeps out what 15.4 lacks and esbuild cannot supply.
const TARGET = ["es2022", "safari15"];

// It comes bundled and minified.
const PLOTLY = /plotly\.js-\w+-dist-min/;

// In one file, Univer's 9 MB are parsed again for each stack trace that it takes as it starts, which costs seconds.
const UNIVER_BY_PACKAGE = {
  test: /@univerjs/,
  chunks: "initial",
  enforce: true,
  name: ({ context }) => `univer-${/@univerjs[\\/]([\w-]+)/.exec(context)?.[1] ?? "core"}`,
  filename: "chunks/[name].[contenthash:8].js",
};

/**
 * `--env only=addin` leaves out the workbench, and `--env only=workbench` the add-in's page.
 * `--env functions=DIR` takes the worksheet functions from another folder, and `--env out=DIR` writes there.
 */
export default function configure({ only, functions = "functions", out = "dist" } = {}) {
  const discovery = discover(resolve(root, functions));
  const pages = [
    { part: "addin", name: "taskpane", entry: "./taskpane/start.ts", template: "taskpane/index.html" },
    { part: "workbench", name: "workbench", entry: "./workbench/main.tsx", template: "workbench/index.html" },
  ].filter(({ part }) => !only || only === part);

  return {
    mode: "production",
    context: root,
    entry: Object.fromEntries(pages.map(({ name, entry }) => [name, entry])),
    output: {
      path: resolve(root, out),
      filename: "[name].js",
      chunkFilename: "chunks/[name].[contenthash:8].js",
      assetModuleFilename: "chunks/[name].[contenthash:8][ext]",
      clean: true,
    },
    resolve: { extensions: [".ts", ".tsx", ".js"] },
    module: {
      noParse: PLOTLY,
      rules: [
        { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: TARGET } },
        { test: /\.css$/, use: ["style-loader", "css-loader"] },
        { test: /\.(png|svg)$/, type: "asset/resource" },
        {
          include: resolve(root, "functions/runtime/catalog.ts"),
          loader: resolve(root, "scripts/build/source-loader.js"),
          options: { source: catalogSource(discovery) },
        },
      ],
    },
    plugins: [
      ...pages.map(
        ({ name, template }) => new HtmlPlugin({ template, filename: `${name}.html`, chunks: [name], hash: true }),
      ),
      new CopyPlugin({
        patterns: ["assets/*.png", { from: "docs/**/*.{png,svg}", noErrorOnMissing: true }],
      }),
      generatedFiles(discovery),
      new webpack.DefinePlugin({
        FUNCTION_IDS: JSON.stringify(discovery.functions.map(({ metadata }) => metadata.id)),
      }),
      // highs imports these only when it finds itself in Node.
      new webpack.IgnorePlugin({ resourceRegExp: /^node:/, contextRegExp: /highs/ }),
    ],
    optimization: {
      minimizer: [new EsbuildPlugin({ target: TARGET, legalComments: "eof", exclude: /chunks\/(charts|surfaces)\./ })],
      splitChunks: { cacheGroups: { univer: UNIVER_BY_PACKAGE } },
    },
    performance: false,
    stats: "errors-warnings",
  };
}
