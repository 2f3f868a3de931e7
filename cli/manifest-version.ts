// Excel keeps functions.json for up to a day, and the manifest for good, unless the manifest's version rises.

const VERSION = /<Version>(.*?)<\/Version>/;

export const versionOf = (manifest: string): string => VERSION.exec(manifest)?.[1] ?? "0";

export const withVersion = (manifest: string, version: string): string =>
  manifest.replace(VERSION, `<Version>${version}</Version>`);

/** A build's version is its time, such as 2027.104.930.5 for 4 January at 09:30:05 UTC, so nobody has to raise it. */
export function versionAt(time: Date): string {
  const [year, month, day, hour, minute, second] = time.toISOString().split(/\D/).map(Number);
  return [year, 100 * month + day, 100 * hour + minute, second].join(".");
}

/** `version` if it is above `earlier`, and otherwise the next one that is. */
export function versionAbove(earlier: string, version: string): string {
  if (version.localeCompare(earlier, "en", { numeric: true }) > 0) return version;
  return earlier.replace(/\d+$/, (last) => String(Number(last) + 1));
}
