// Tries the executable that DENET_EXECUTABLE names, such as the one that `deno task compile` makes.
import assert from "node:assert/strict";
import { join, resolve } from "node:path";
import { folderWith } from "../support.ts";
import { expectEverything } from "./route.ts";

Deno.test("the executable", async (t) => {
  const file = Deno.env.get("DENET_EXECUTABLE");
  assert.ok(file, "set DENET_EXECUTABLE to its path");
  using work = folderWith();
  using caches = folderWith();
  const env = { DENO_DIR: join(caches.path, "deno"), DENET_CACHE: join(caches.path, "denet") };
  await expectEverything({ command: [resolve(file)], cwd: work.path, env }, t);
});
