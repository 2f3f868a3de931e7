import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { ADDRESSED_FILES, readdress } from "./address";
import { versionAbove, versionOf, withVersion } from "./manifest-version";

/** The command itself is built beside the site, and is no part of it. */
const COMMAND_FILE = "xg.js";
const MANIFEST = "manifest.xml";

/**
 * Copies the build to `out`, addressed to `site`. An earlier XG site there is updated in place, and its old chunks
 * stay, since open workbooks may still ask for them. A folder that holds anything else is refused.
 */
export function writeSite(build: string, site: string, out: string): void {
  const fromBuild = relative(realpathSync(build), existsSync(out) ? realpathSync(out) : resolve(out));
  if (!fromBuild.startsWith("..") && !isAbsolute(fromBuild))
    throw new Error(`--out ${out} is inside XG's own build. Choose another folder.`);
  if (existsSync(out) && readdirSync(out).some((name) => !name.startsWith(".")) && idOf(out) !== idOf(build))
    throw new Error(`--out ${out} holds other files. Choose a new or empty folder, or one that xg site wrote.`);

  const earlier = existsSync(join(out, MANIFEST)) ? publishedIn(out) : undefined;
  mkdirSync(out, { recursive: true });
  for (const name of readdirSync(build)) {
    const [from, to] = [join(build, name), join(out, name)];
    if (ADDRESSED_FILES.includes(name)) writeFileSync(to, readdress(readFileSync(from, "utf8"), site));
    else if (name !== COMMAND_FILE) cpSync(from, to, { recursive: true });
  }
  if (existsSync(join(build, "workbench.html"))) cpSync(join(build, "workbench.html"), join(out, "index.html"));
  if (!earlier) return;

  // An administrator uploads the manifest when its version changes, so it does only with what Excel keeps a copy of.
  const { version, content } = publishedIn(out);
  const next = content === earlier.content ? earlier.version : versionAbove(earlier.version, version);
  writeFileSync(join(out, MANIFEST), withVersion(readFileSync(join(out, MANIFEST), "utf8"), next));
}

/** The manifest's version, and the rest of the manifest together with functions.json. */
function publishedIn(folder: string): { version: string; content: string } {
  const files = ADDRESSED_FILES.map((name) => join(folder, name)).filter(existsSync);
  const text = files.map((file) => readFileSync(file, "utf8")).join("\n");
  return { version: versionOf(text), content: withVersion(text, "") };
}

function idOf(folder: string): string | undefined {
  const manifest = join(folder, MANIFEST);
  return existsSync(manifest) ? readFileSync(manifest, "utf8").match(/<Id>(.*?)<\/Id>/)?.[1] : undefined;
}
