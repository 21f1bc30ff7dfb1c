// Tries the executable that DENET_EXECUTABLE names, from either task.
import assert from "node:assert/strict";
import { join, resolve } from "node:path";
import { folderWith } from "../support.ts";
import { attempt, expectEverything } from "./route.ts";

Deno.test("the executable", async (t) => {
  const file = Deno.env.get("DENET_EXECUTABLE");
  assert.ok(file, "set DENET_EXECUTABLE to its path");
  using work = folderWith();
  using caches = folderWith();
  const env = { DENO_DIR: join(caches.path, "deno"), DENET_CACHE: join(caches.path, "denet") };
  const route = { command: [resolve(file)], cwd: work.path, env };
  // One from `deno compile` has none, and says so.
  const lacksTestRunner = /has no test runner/.test((await attempt(route, "test")).text);
  await expectEverything({ ...route, lacksTestRunner }, t);
});
