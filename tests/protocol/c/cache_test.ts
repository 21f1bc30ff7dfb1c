import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { join } from "node:path";
import { Cache, cacheFolder } from "../../../src/support/cache.ts";
import { Folder } from "./harness.ts";

Deno.test("the cache is in each system's usual place, unless DENET_CACHE says otherwise", () => {
  const on = (os: string, env: Record<string, string>) => cacheFolder(os, (name) => env[name]);
  strictEqual(on("linux", { HOME: "h" }), join("h", ".cache", "denet"));
  strictEqual(on("linux", { HOME: "h", XDG_CACHE_HOME: "x" }), join("x", "denet"));
  strictEqual(on("darwin", { HOME: "h" }), join("h", "Library", "Caches", "denet"));
  strictEqual(on("windows", { LOCALAPPDATA: "l", HOME: "h" }), join("l", "denet"));
  strictEqual(on("linux", { HOME: "h", DENET_CACHE: "mine" }), "mine");
  strictEqual(on("linux", {}), undefined);
});

Deno.test("a damaged entry reads as missing, and can be replaced", async () => {
  using folder = new Folder();
  const cache = new Cache("test", folder.path);
  const content = Uint8Array.of(1, 2, 3);
  await cache.write("key", content);
  const [{ name }] = Deno.readDirSync(folder.at("test"));
  const whole = Deno.readFileSync(folder.at(`test/${name}`));
  for (const damaged of [new Uint8Array(), whole.subarray(0, -1), whole.with(-1, 9)]) {
    folder.write(`test/${name}`, damaged);
    strictEqual(await cache.read("key"), undefined);
    await cache.write("key", content);
    deepStrictEqual(await cache.read("key"), content);
  }
});

Deno.test("a cache that cannot be written is no error", async () => {
  using folder = new Folder({ file: "" });
  const cache = new Cache("test", folder.at("file"));
  await cache.write("key", Uint8Array.of(1));
  strictEqual(await cache.read("key"), undefined);
});

Deno.test("simultaneous writers leave one whole entry", async () => {
  using folder = new Folder();
  const cache = new Cache("test", folder.path);
  await Promise.all([1, 2, 3].map((n) => cache.write("key", new Uint8Array(n * 1000).fill(n))));
  const entry = (await cache.read("key"))!;
  ok(entry.every((byte) => byte * 1000 === entry.length));
  strictEqual([...Deno.readDirSync(folder.at("test"))].length, 1);
});

Deno.test("a full cache drops its oldest entries", async () => {
  using folder = new Folder();
  for (let age = 0; age < 2000; age++) {
    folder.write(`test/${age}`, "");
    Deno.utimeSync(folder.at(`test/${age}`), 0, 1e9 - age);
  }
  const cache = new Cache("test", folder.path);
  await cache.write("key", Uint8Array.of(1));
  const left = new Set(Array.from(Deno.readDirSync(folder.at("test")), ({ name }) => name));
  deepStrictEqual([left.size, left.has("999"), left.has("1000")], [1001, true, false]);
  ok(await cache.read("key"));
});
