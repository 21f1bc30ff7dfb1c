#!/usr/bin/env node
// @ts-check
/**
 * The `denet` that npm installs. Deno will not run TypeScript from under `node_modules`, and no
 * install script can be counted on to translate it, so this runs a copy kept in the user's cache.
 *
 * @module
 */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { homedir, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { handOver } from "./hand_over.js";
import { copyProgram, MANIFEST, programFiles, ROOT } from "./program.js";

const { env, platform, arch } = process;

/**
 * Where npm put a package.
 *
 * @param {string} name
 * @param {string} dependent The folder of the package that asks for it.
 * @returns {string | undefined}
 */
function packageFolder(name, dependent = ROOT) {
  const found = createRequire(join(dependent, "package.json")).resolve.paths(name)
    ?.map((folder) => join(folder, name)).find((folder) => fs.existsSync(folder));
  return found && fs.realpathSync(found);
}

/** @returns {string} The Deno that npm brought, or else the one on the PATH. */
function denoExecutable() {
  const name = `@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}`;
  const folder = packageFolder(name, packageFolder("deno"));
  return folder ? join(folder, platform === "win32" ? "deno.exe" : "deno") : "deno";
}

/** @returns {string} The folder that `support/cache.ts` chooses, which Node cannot import. */
function cacheFolder() {
  if (env.DENET_CACHE) return resolve(env.DENET_CACHE);
  if (platform === "darwin") return join(homedir(), "Library", "Caches", "denet");
  const base = platform === "win32"
    ? env.LOCALAPPDATA || join(homedir(), "AppData", "Local")
    : env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return resolve(base, "denet");
}

/**
 * Makes sure that `parent` holds a whole copy of this install. Others may be doing the same.
 *
 * @param {string} parent
 * @param {Map<string, string>} links Where each of the copy's packages leads.
 * @returns {string} The copy's folder.
 */
function copyInto(parent, links) {
  const files = programFiles();
  const dates = files.map((file) => fs.statSync(join(ROOT, file)).ctimeMs);
  const stamp = createHash("sha256").update(JSON.stringify([files, dates, ...links])).digest("hex");
  const folder = join(parent, `${MANIFEST.version}-${stamp.slice(0, 16)}`);
  const parts = [...files, ...links.keys()];
  /** @returns {boolean} */
  const isWhole = () => parts.every((part) => fs.existsSync(join(folder, part)));
  if (isWhole()) return folder;

  fs.mkdirSync(parent, { recursive: true, mode: 0o700 });
  const scratch = fs.mkdtempSync(join(parent, "draft-"));
  const draft = join(scratch, "new");
  try {
    copyProgram(draft);
    for (const [link, target] of links) {
      fs.mkdirSync(dirname(join(draft, link)), { recursive: true });
      fs.symlinkSync(target, join(draft, link), "junction");
    }
    if (!moved(draft, folder) && !isWhole()) {
      moved(folder, join(scratch, "damaged"));
      if (!moved(draft, folder) && !isWhole()) throw new Error(`cannot replace ${folder}`);
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  return folder;
}

/**
 * Moves a folder in one step, unless another process got there first.
 *
 * @param {string} from
 * @param {string} to
 * @returns {boolean}
 */
function moved(from, to) {
  try {
    fs.renameSync(from, to);
    return true;
  } catch {
    return false;
  }
}

/** @returns {string} A folder from which Deno will run the program. */
function runnableFolder() {
  // `npm link` leaves the program in its clone.
  if (!ROOT.split(/[\\/]/).includes("node_modules")) return ROOT;
  const links = new Map(
    Object.keys(MANIFEST.dependencies).map((name) => {
      const folder = packageFolder(name);
      if (!folder) throw new Error(`the package ${name} is missing; install denet again`);
      return [join("node_modules", name), folder];
    }),
  );
  try {
    return copyInto(join(cacheFolder(), "programs"), links);
  } catch {
    const temporary = fs.mkdtempSync(join(tmpdir(), "denet-"));
    process.on("exit", () => fs.rmSync(temporary, { recursive: true, force: true }));
    return copyInto(temporary, links);
  }
}

try {
  process.exit(await handOver(denoExecutable(), runnableFolder(), process.argv.slice(2)));
} catch (error) {
  const { message, syscall } = /** @type {Error & { syscall?: string }} */ (error);
  const advice = syscall === "spawn deno" ? "; npm brought no Deno, so put one on the PATH" : "";
  console.error(`denet: cannot start: ${message}${advice}`);
  process.exit(1);
}
