import assert from "node:assert/strict";
import { denet } from "../../support.ts";
import { Folder, PAIR } from "./harness.ts";

const child = (...args) => ({ program: Deno.execPath(), args });

/** Sources that no earlier run has left in the cache. */
function newSources(header = '#define WORD "up"') {
  return new Folder({
    "word.h": header,
    "protocol.c": `// ${crypto.randomUUID()}\n#include <cnet.h>\n#include "word.h"
      EVENT_HANDLER(reboot_node) { printf("%s ", WORD); }`,
  });
}

Deno.test("if the compiler's process fails in any way, C is compiled without it", async (t) => {
  const launches = {
    "it cannot start": { program: "no-such-program", args: [] },
    "it dies with a call under way": child("eval", "await Deno.stdin.read(new Uint8Array(1))"),
    "it talks nonsense": child("eval", "console.log('?'); setInterval(() => {}, 1000)"),
  };
  for (const [name, compilerProcess] of Object.entries(launches)) {
    await t.step(name, async () => {
      using folder = newSources();
      assert.equal((await folder.run(PAIR, { compilerProcess })).output, "up up ");
    });
  }
});

Deno.test("the compiler's process reads only what the sandbox allows", async () => {
  using secret = new Folder({ "answers.h": "#error SECRET" });
  using folder = newSources(`#include ${JSON.stringify(secret.at("answers.h"))}`);
  folder.write("NET", PAIR);
  const run = (flags) => denet(`-W -T -e 1s ${flags}NET`, { cwd: folder.path });
  const refused = await run("--sandbox ");
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /answers\.h/);
  assert.doesNotMatch(refused.stderr, /SECRET/);
  assert.match((await run("")).stderr, /error: SECRET/);
});

Deno.test("each edit runs its own code, though the last one's warms the compiler", async () => {
  using folder = newSources();
  folder.write("NET", PAIR);
  for (const word of ["first", "second", "third"]) {
    folder.write("word.h", `#define WORD "${word}${crypto.randomUUID()}"`);
    const { stderr } = await denet("-W -T -e 1s --echo NET", { cwd: folder.path });
    assert.deepEqual(stderr.match(/first|second|third/g), [word, word]);
  }
});
