import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { join } from "node:path";
import { denet } from "../../support.ts";
import { Folder, PAIR, programs } from "./harness.ts";

Deno.test("a fault keeps cnet's first line, then shows the place and the calls", async () => {
  const { code, stderr } = await denet("-W -T -q -e 1s -C faults.c -R null -r 2", {
    cwd: programs().path,
  });
  strictEqual(code, 1);
  match(stderr, /caught signal number 11 while \(last\) handling \w+\.EV_TIMER3/);
  match(stderr, /NULL pointer[^]*second_of.*faults\.c:15[^]*outer.*faults\.c:20/);
});

Deno.test("two first runs at once share a cache, and leave nothing in the user's folder", async () => {
  using cache = new Folder();
  using folder = new Folder({
    NET: PAIR,
    "protocol.c": '#include <cnet.h>\nEVENT_HANDLER(reboot_node) { fprintf(stdout, "up "); }',
  });
  const run = async () => {
    const { code, stdout, stderr } = await denet("-W -T -e 1s NET", {
      cwd: folder.path,
      env: { DENET_CACHE: cache.path },
    });
    deepStrictEqual([code, stdout], [0, "up up "]);
    return stderr.includes("compiling protocol.c");
  };
  ok((await Promise.all([run(), run()])).includes(true));
  strictEqual(await run(), false);
  strictEqual([...Deno.readDirSync(folder.path)].length, 2);
});

for (
  const [example, figure, least] of [
    ["timer/TIMER", "EV_TIMER1", 119],
    ["stopandwait/STOPANDWAIT", "Messages delivered", 50],
    ["flooding/FLOODING", "Messages delivered", 150],
  ] as const
) {
  Deno.test(`the example ${example} runs without a warning`, async () => {
    const topology = join("topologies", "c", example);
    const { code, stdout, stderr } = await denet(`-W -T -q -s -e 60s ${topology}`);
    deepStrictEqual([code, stderr], [0, ""]);
    ok(Number(new RegExp(`^${figure} *: (\\d+)`, "m").exec(stdout)?.[1]) >= least, stdout);
  });
}
