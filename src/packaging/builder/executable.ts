/**
 * Builds one executable without `deno compile`: a launcher, then an archive of Deno, the program
 * and its packages. The same sources give the same bytes.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { packTar } from "npm:modern-tar@0.8.7";
import { crc32, gzipSync } from "node:zlib";
import { quoteForPosix } from "../../support/shell.ts";
import { MANIFEST } from "../program.js";
import { cabinetOf } from "./cabinet.ts";
import type { Contents } from "./contents.ts";
import { LAUNCHER_FILE } from "./launcher.ts";
import { runtimeName, type Target } from "./targets.ts";

/** The script is padded to a multiple of this, so that `dd` can skip it and read in large blocks. */
const SCRIPT_BLOCK = 65536;
const DATE = new Date("2026-01-01T00:00:00Z");

export function executableName({ name, os }: Target): string {
  return `denet-${name}${os === "windows" ? ".exe" : ""}`;
}

/** Of the unpacked folder. Builds that differ never share one. */
function folderName(contents: Contents): string {
  const hash = createHash("sha256");
  for (const [path, bytes] of contents) hash.update(`${path}\0${bytes.length}\0`).update(bytes);
  return `${MANIFEST.version}-${hash.digest("hex").slice(0, 16)}`;
}

function script(target: Target, folder: string, contents: Contents): Uint8Array {
  const filled = [...contents].flatMap(([path, { length }]) => length ? quoteForPosix(path) : []);
  const values: Record<string, string> = {
    NAME: folder,
    FILES: filled.join(" "),
    COMPUTERS: target.computers,
    CACHE: target.os === "darwin" ? "$HOME/Library/Caches" : "${XDG_CACHE_HOME:-$HOME/.cache}",
    BLOCK: String(SCRIPT_BLOCK),
  };
  const text = Deno.readTextFileSync(new URL("unpack.sh", import.meta.url))
    .replace(/@([A-Z]+)@/g, (all, key) => values[key] ?? all);
  const blocks = Math.ceil(Buffer.byteLength(text) / SCRIPT_BLOCK);
  const padded = Buffer.alloc(blocks * SCRIPT_BLOCK, "\n");
  padded.write(text.replace("@BLOCKS@", String(blocks)));
  return padded;
}

/** Puts the `Seal` of `launcher.c` in front. */
function sealed(cabinet: Uint8Array): Uint8Array[] {
  const seal = Buffer.alloc(8);
  seal.writeUInt32LE(cabinet.length, 0);
  seal.writeUInt32LE(crc32(cabinet), 4);
  return [seal, cabinet];
}

async function tarballOf(files: Contents): Promise<Uint8Array> {
  const entries = [...files].map(([name, body]) => {
    const mode = /^[^/]+\/deno$/.test(name) ? 0o755 : 0o644;
    return { header: { name, size: body.length, mode, mtime: DATE }, body };
  });
  return gzipSync(await packTar(entries));
}

/** `runtime` is the path of Deno for `target`, which goes in unchanged, signature and all. */
export async function buildExecutable(
  target: Target,
  runtime: string,
  program: Contents,
): Promise<Uint8Array> {
  const contents = new Map([[runtimeName(target), Deno.readFileSync(runtime)], ...program]);
  const folder = folderName(contents);
  const files = new Map(contents.entries().map(([path, bytes]) => [`${folder}/${path}`, bytes]));
  return Buffer.concat(
    target.os === "windows"
      ? [Deno.readFileSync(LAUNCHER_FILE), ...sealed(cabinetOf(files))]
      : [script(target, folder, contents), await tarballOf(files)],
  );
}

/** In one step, so that an interrupted build leaves no half of a file to hand out. */
export function writeExecutable(path: string, bytes: Uint8Array): void {
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeFileSync(`${path}.part`, bytes, { mode: 0o755 });
  Deno.renameSync(`${path}.part`, path);
}
