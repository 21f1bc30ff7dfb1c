import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The programs whose output under glibc is in expected/. */
export const PORTABLE = ["strings", "formats", "fuzz", "maths", "utilities", "files", "heap"];

const CLI = fileURLToPath(new URL("../../../../cli.ts", import.meta.url));

/** Holds the folders below and the cache. All runs share them, so the C is compiled once. */
export const ROOT = Deno.realPathSync(Deno.makeTempDirSync());
export const FOLDER = join(ROOT, "work");
export const PROGRAMS = join(ROOT, "programs");
Deno.mkdirSync(FOLDER);
cpSync(fileURLToPath(new URL("programs", import.meta.url)), PROGRAMS, { recursive: true });
addEventListener("unload", () => Deno.removeSync(ROOT, { recursive: true }));

/** Starts denet on a topology in programs/, with `words` as the reboot arguments. */
export function start(words, { flags = [], env = {}, topology = "TOPOLOGY" } = {}) {
  const options = ["-W", "-T", "-q", "-e", "5s", ...flags];
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", CLI, ...options, join(PROGRAMS, topology), ...words],
    cwd: FOLDER,
    env: { DENET_CACHE: join(ROOT, "cache"), NO_COLOR: "1", ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Output is decoded as Latin-1, so that it is compared byte for byte. */
export const text = (bytes) => new TextDecoder("latin1").decode(bytes);

export async function run(words, options) {
  const { code, stdout, stderr } = await start(words, options).output();
  return { code, stdout: text(stdout), stderr: text(stderr) };
}

/** The output of a run that must succeed. */
export async function linesOf(words, options) {
  const { code, stdout, stderr } = await run(words, options);
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  return stdout.trimEnd().split("\n");
}
