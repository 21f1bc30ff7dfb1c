// @ts-check
/**
 * The files that make up an installed denet. Plain JavaScript, because Node runs it too.
 *
 * @module
 */
import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds `cli.ts`. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/**
 * @type {{
 *   version: string,
 *   files: string[],
 *   dependencies: Record<string, string>,
 *   optionalDependencies: { deno: string },
 * }}
 */
export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

export const INCLUDED = MANIFEST.files.filter((path) => !path.startsWith("!"));
/** Tools for working on denet, which need packages that an install lacks. */
export const EXCLUDED = MANIFEST.files.flatMap((path) => path.startsWith("!") ? path.slice(1) : []);

/**
 * Every file at or under `path`, relative to `root`.
 *
 * @param {string} root
 * @param {string} path
 * @returns {string[]}
 */
export function filesUnder(root, path) {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path)).sort().flatMap((name) => filesUnder(root, join(path, name)));
}

/** @returns {string[]} The program's files, relative to {@link ROOT}. */
export function programFiles() {
  // By name, since an install that npm has made lacks them already.
  const unwanted = EXCLUDED.map((path) => join(path) + sep);
  return ["package.json", ...INCLUDED].flatMap((path) => filesUnder(ROOT, path))
    .filter((file) => !unwanted.some((path) => (file + sep).startsWith(path)));
}

/**
 * Copies the program, set to take its packages from `folder/node_modules` and never to download.
 *
 * @param {string} folder
 * @returns {void}
 */
export function copyProgram(folder) {
  for (const file of programFiles()) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    if (file !== "deno.json") copyFileSync(join(ROOT, file), join(folder, file));
  }
  const configuration = JSON.parse(readFileSync(join(ROOT, "deno.json"), "utf8"));
  const installed = { ...configuration, nodeModulesDir: "manual", lock: false };
  writeFileSync(join(folder, "deno.json"), JSON.stringify(installed, null, 2));
}
