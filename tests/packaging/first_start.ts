/**
 * What an executable from `deno task compile:all` must do when it unpacks itself. `cache` is the
 * folder that its route uses.
 */
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { filesUnder } from "../../src/packaging/program.js";
import { ROOT } from "../support.ts";
import { DELIVERED, start, succeed } from "./route.ts";

export const COMPILE_ALL = {
  command: [Deno.execPath(), "task", "--quiet", "compile:all"],
  cwd: ROOT,
};
export const VERSION = /^denet [\d.]+\n$/;

/** The folders that a cache holds under `programs`, drafts included. */
export function copiesIn(cache) {
  const programs = join(cache, "programs");
  return [...existsSync(programs) ? Deno.readDirSync(programs) : []]
    .filter(({ isDirectory }) => isDirectory).map(({ name }) => join(programs, name));
}

export async function expectStartsAtOnce(route, cache) {
  assert.deepEqual(copiesIn(cache), []);
  const texts = await Promise.all([1, 2, 3].map(() => succeed(route, "--version")));
  for (const text of texts) assert.match(text, VERSION);
  assert.equal(copiesIn(cache).length, 1);
}

/** Needs the project that `expectTypeScript` leaves. */
export async function expectRepair(route, cache) {
  const [copy] = copiesIn(cache);
  Deno.removeSync(join(copy, "core-wasm", "core.wasm"));
  Deno.truncateSync(join(copy, "cli.ts"));
  assert.match(await succeed(route, "-WTs -e 10s ts/TOPOLOGY"), DELIVERED);
  assert.deepEqual(copiesIn(cache), [copy]);
}

/** `kill` ends a first start as a power cut would, once it has begun to write. */
export async function expectRecovery(route, cache, kill) {
  const child = start(route, "--version");
  const ended = child.output();
  const written = () => copiesIn(cache).flatMap((copy) => filesUnder(copy, "."));
  for (let tries = 0; written().length === 0; tries++) {
    assert.ok(tries < 6000, "nothing was unpacked");
    await setTimeout(10);
  }
  await kill(child);
  assert.equal((await ended).stdout.length, 0, "it was killed before it had finished");
  assert.notDeepEqual(written(), []);

  assert.match(await succeed(route, "--version"), VERSION);
  assert.equal(copiesIn(cache).length, 1);
  assert.deepEqual(written().filter((name) => name.endsWith(".part")), []);
}
