// To record expected/ again, see record.ts.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { FOLDER, linesOf, PORTABLE, PROGRAMS, run, start, text } from "./run.ts";

const read = (...path) => Deno.readTextFileSync(join(FOLDER, ...path));
const write = (name, content) => Deno.writeTextFileSync(join(FOLDER, name), content);

for (const name of PORTABLE) {
  // Windows reports other causes for some failures.
  const ignore = name === "files" && Deno.build.os === "windows";
  Deno.test(`${name} behave as under glibc`, { ignore }, async () => {
    const expected = text(Deno.readFileSync(new URL(`expected/${name}.txt`, import.meta.url)));
    assert.deepEqual(await linesOf([name]), expected.trimEnd().split("\n"));
    // A checked run has an allocator of its own, which memory_test.ts covers.
    if (name === "heap") return;
    const checked = await linesOf([name], { flags: ["--sanitize"] });
    assert.deepEqual(checked, expected.trimEnd().split("\n"));
  });
}

Deno.test("containers, settings files and distances", async () => {
  write("settings", 'a\t "b # c"  d # note\r\n\none \\\r\ntwo\\\n three\n"" "open');
  assert.deepEqual(await linesOf(["support"]), [
    "0 wrong",
    "line 1, 3: <a> <b # c> <d>",
    "line 2, 0:",
    "line 5, 3: <one> <two> <three>",
    "line 6, 2: <> <open>",
    "c",
    "111195 20015087",
  ]);
});

Deno.test("MD5 is right at every length around a block's end", async () => {
  const large = "0123456789".repeat(3000);
  write("large", large);
  const inputs = [...Array.from({ length: 130 }, (_, n) => "x".repeat(n)), large, ""];
  const expected = inputs.map((input) => createHash("md5").update(input).digest("hex"));
  assert.deepEqual(await linesOf(["digests"]), expected);
});

Deno.test("printf goes to the node, other output to the real streams; sleep explains", async () => {
  const { stdout, stderr } = await run(["streams"], { flags: ["-o", "text-%n"] });
  assert.equal(read("text-first"), `node ${"1".padStart(9000)}\nline\n!`);
  assert.equal(stdout, "9006 5 33 abcd");
  assert.match(stderr, /^map: No such file or directory\n[^\n]*sleep.*CNET_start_timer\n$/);
});

Deno.test("clocks are simulated, and repeat with the seed", async () => {
  const once = () => linesOf(["clocks"], { flags: ["-S", "7"] });
  const first = await once();
  assert.equal(first[0], "3000000 3 1");
  await delay(1000);
  assert.deepEqual(await once(), first);
});

Deno.test("a protocol may take names that strict C leaves free", async () => {
  assert.deepEqual(await linesOf([], { topology: "OWN_NAMES" }), ["10 2 5 4 3 library 2.72"]);
});

const MISTAKES = {
  twice: /free was given a block that has already been freed/,
  twice_large: /free was given a block that has already been freed/,
  stack: /free was given a pointer that did not come from malloc/,
  inside: /not the start of a block/,
  overrun: /the block before it was overrun/,
  after_free: /the heap is damaged/,
  assertion: /assertion failed: block == next/,
  null_copy: /memcpy was given a NULL pointer/,
  null_length: /NULL/,
  null_file: /NULL/,
  closed_file: /a FILE was used after fclose/,
  number_as_string: /%s is the number 42, not a string/,
  no_ampersand: /is an & missing/,
  leak: /out of memory: .* 100,000 bytes .* over their limit .* never freed/,
  huge: /out of memory: one request for 1,125,899,906,842,624 bytes/,
};

for (const [name, message] of Object.entries(MISTAKES)) {
  Deno.test(`the mistake "${name}" stops the run at its line, with files complete`, async () => {
    const source = Deno.readTextFileSync(join(PROGRAMS, "mistakes.c")).split("\n");
    const line = source.findIndex((text) => text.includes(`IF_NAMED(${name})`)) + 1;
    const { code, stderr } = await run(["mistake", name]);
    assert.notEqual(code, 0);
    assert.match(stderr, message);
    assert.ok(stderr.includes(`mistakes.c:${line}`), stderr);
    assert.equal(read(name), `written before ${name}`);
  });
}

Deno.test("a container refuses another kind's handle", async () => {
  const { code, stderr } = await run(["mistake", "wrong_handle"]);
  assert.equal(code, 1);
  assert.match(stderr, /^invalid QUEUE passed to queue_add\(\)/);
});

Deno.test("what a protocol wrote is in its file when the process is killed", async () => {
  const child = start(["mistake", "hang"]);
  const written = () => existsSync(join(FOLDER, "hang")) && read("hang") !== "";
  for (let tries = 0; tries < 1200 && !written(); tries++) await delay(50);
  child.kill("SIGKILL");
  await child.output();
  assert.equal(read("hang"), "written before hang");
});
