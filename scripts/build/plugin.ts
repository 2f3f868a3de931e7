import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import type { Compiler, NormalModule } from "webpack";
import { versionAt, withVersion } from "../../cli/manifest-version";
import type { Discovery } from "../../functions/runtime/discover";
import { functionsJson } from "./catalog";
import { helpPages } from "./help";
import { licenseNotices } from "./licenses";
import { functionReference } from "./reference";

/** A webpack plugin that writes what is not part of a page's bundle: manifest, metadata, help, notices and `xg`. */
export function generatedFiles(discovery: Discovery): (compiler: Compiler) => void {
  return ({ hooks, context, webpack }) =>
    hooks.thisCompilation.tap("xg", (compilation) => {
      let bundled: string[] = [];
      compilation.hooks.finishModules.tap("xg", (modules) => {
        bundled = [...modules].flatMap((module) => (module as NormalModule).resource ?? []);
      });
      compilation.hooks.processAssets.tap("xg", () => {
        const files = {
          "manifest.xml": withVersion(readFileSync(join(context, "manifest.xml"), "utf8"), versionAt(new Date())),
          "functions.json": functionsJson(discovery),
          ...helpPages(join(context, "docs"), functionReference(discovery.functions)),
          "licenses.txt": licenseNotices(bundled),
          "xg.js": bundleCommand(join(context, "cli/main.ts")),
        };
        for (const [name, text] of Object.entries(files))
          compilation.emitAsset(name, new webpack.sources.RawSource(text), { minimized: true }); // Not for the minifier
      });
    });
}

function bundleCommand(entry: string): string {
  const options = { bundle: true, platform: "node", format: "esm", packages: "external" } as const;
  return buildSync({ ...options, entryPoints: [entry], write: false }).outputFiles[0].text;
}
