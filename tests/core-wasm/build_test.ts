import assert from "node:assert/strict";
import { compileCore } from "../../core-wasm/build.ts";

Deno.test("core.wasm is what its sources compile to", async () => {
  const committed = Deno.readFileSync(new URL("../../core-wasm/core.wasm", import.meta.url));
  const same = committed.toHex() === (await compileCore()).toHex();
  assert.ok(same, "core.wasm is out of date: run deno task build:core");
});
