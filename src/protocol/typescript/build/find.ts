/**
 * Finds the file that an import or a compilation string means.
 *
 * @module
 */
import { isFile } from "../../../support/files.ts";
import { basename, dirname, extname, resolve } from "../../../support/path.ts";
import { didYouMeanFile } from "../../../support/suggest.ts";
import { SCRIPT_SUFFIXES } from "../code.ts";

function isSpeltExactly(path: string): boolean {
  return [...Deno.readDirSync(dirname(path))].some(({ name }) => name === basename(path));
}

/**
 * Where letter case is ignored, `routing` also names the topology `ROUTING`. So a name with no suffix
 * is tried last as it stands, and only in its own case. Tests replace `exists`.
 */
export function findFile(name: string, folders: string[], exists = isFile): string | undefined {
  const isBare = ![...SCRIPT_SUFFIXES, ".json"].includes(extname(name).toLowerCase());
  for (const folder of folders) {
    const path = resolve(folder, name);
    if (!isBare && exists(path)) return path;
    const script = SCRIPT_SUFFIXES.map((suffix) => path + suffix).find((one) => exists(one));
    if (script) return script;
    if (isBare && exists(path) && isSpeltExactly(path)) return path;
  }
}

/** An ending for the message that `name` was not found, or "". */
export function hintFor(name: string, folders: string[]): string {
  const names = extname(name) ? [name] : SCRIPT_SUFFIXES.map((suffix) => name + suffix);
  const hints = names.map((one) => didYouMeanFile(one, folders));
  return hints.find((hint) => /\.m?[tj]s(on)?[."]/i.test(hint)) ?? "";
}

/** The `file:` URL of an absolute path. `node:url` would take longer to load than a short run. */
export function urlOf(path: string): string {
  const slashed = Deno.build.os === "windows" ? path.replaceAll("\\", "/") : path;
  const url = new URL("file:///");
  url.pathname = slashed.replace(/[%\\\s]/g, encodeURIComponent);
  return url.href;
}
