import assert from "node:assert/strict";
import { formatSeconds } from "../../src/support/period.ts";
import { assertClosed, command, project } from "./helpers.ts";
import { MISTAKES, ROUTING_MISTAKES, shipped } from "./mistakes.ts";

/** One of each way in which a replay shows its failure. */
const REPLAYED = [
  "no_checksum.ts",
  "no_sequence.c",
  "error_ignored.ts",
  "timer_not_restarted.ts",
  "lost_ack_never_noticed.ts",
  "endless_loop.ts",
];

async function assertReplays(name, { error, sentence, replay, time }, folder) {
  const stalled = error === "STALL" || error === "SILENCE";
  let again = await command(replay + (stalled ? " -t" : ""), folder.path);
  if (stalled) {
    // The trace shows that the sender takes nothing in the minutes that follow.
    const node = /Perth|Sydney/.exec(sentence)![0];
    const offers = new RegExp(`^${node}\\(EV_APPLICATIONREADY.* @([\\d,]+)usec`, "gm");
    const last = [...again.stderr.matchAll(offers)].at(-1)![1];
    assert(Number(last.replaceAll(",", "")) <= time, name);
    assert(Number(/Simulation time +: (\d+)/.exec(again.stdout)![1]) > time + 300e6, name);
  } else if (error === "HANG") {
    // On a busy computer, the replay's -m can pass before it has got that far.
    for (const minutes of [0.1, 0.5]) {
      if (again.stderr.includes("never returned")) break;
      again = await command(replay.replace(/ -m \S+/, ` -m ${minutes}`), folder.path);
    }
    assert.match(again.stderr, /EV_PHYSICALREADY never returned/);
    assert(again.stderr.includes(formatSeconds(time)), again.stderr);
  } else if (name === "error_ignored.ts") {
    assert.match(again.stdout, /Messages incorrect +: 1\n/);
  } else {
    assert.equal(again.code, 1);
    assert(again.stderr.includes(`@${time}usec`) && again.stderr.includes(error), again.stderr);
    assert(again.stderr.includes(`\n${sentence.split(";")[0]}\n`), "the same first sentence");
  }
}

async function assertStories(t, mistakes, topology) {
  const sources = Object.entries(mistakes).map(([name, { source }]) => [`work/${name}`, source]);
  using folder = project({ ...Object.fromEntries(sources), NET: shipped(topology) });
  const options = "--protocols work/* --seeds 10 -e 1m --hang-after 1 --json";
  const { code, stdout } = await command(`check ${options} NET`, folder.path);
  assert.equal(code, 1);
  const { protocols } = JSON.parse(stdout);
  assert.equal(protocols.length, sources.length);
  for (const { protocol, evidence, detail } of protocols) {
    const name = protocol.slice("work/".length);
    await t.step(name, async () => {
      const { error, story, trigger, shows } = mistakes[name];
      assert.equal(evidence?.error, error, detail ?? evidence?.sentence);
      assert.match(evidence.sentence, story);
      if (trigger) assert.match(evidence.trigger, trigger);
      assert.match(evidence.timeline.map(({ text }) => text).join("\n"), shows);
      assertClosed(evidence.timeline);
      assert.match(evidence.replay, /^denet .* -S \d+ NET$/);
      if (REPLAYED.includes(name)) await assertReplays(name, evidence, folder);
    });
  }
}

Deno.test("mistakes on one link are caught, explained, shrunk and replayed", (t) =>
  assertStories(t, MISTAKES, "stopandwait/STOPANDWAIT"));

Deno.test("mistakes in routing are caught and explained", (t) =>
  assertStories(t, ROUTING_MISTAKES, "flooding/FLOODING"));

Deno.test("C that passes only because checked memory starts as zeros does not pass", async () => {
  using folder = project({
    "NET": `compile = "p.c" maxmessagesize = 500bytes host A { wan to B } host B { }`,
    "p.c": `#include <cnet.h>
      #include <string.h>
      typedef struct { char kind; size_t length; char seq; uint32_t sum; char text[500]; } Frame;
      static EVENT_HANDLER(down) {
        CnetAddr to; Frame f; size_t n = sizeof f;
        f.kind = 1; f.seq = 0; f.sum = 0; f.length = sizeof f.text;
        CHECK(CNET_read_application(&to, f.text, &f.length));
        f.sum = CNET_crc32(&f, n);
        CHECK(CNET_write_physical(1, &f, &n));
      }
      static EVENT_HANDLER(up) {
        int link; Frame f, copy; size_t n = sizeof f;
        CHECK(CNET_read_physical(&link, &f, &n));
        copy.kind = f.kind; copy.length = f.length; copy.seq = f.seq; copy.sum = 0;
        memcpy(copy.text, f.text, sizeof f.text);
        if (CNET_crc32(&copy, n) == f.sum) CHECK(CNET_write_application(f.text, &f.length));
      }
      EVENT_HANDLER(reboot_node) {
        CNET_set_handler(EV_APPLICATIONREADY, down, 0);
        CNET_set_handler(EV_PHYSICALREADY, up, 0);
        CNET_enable_application(ALLNODES);
      }`,
  });
  const { stdout } = await command("check -j 1 --seeds 1 -e 1m NET", folder.path);
  assert.match(
    stdout,
    /^FAIL NET: STALL on seed 0, under an ordinary build[^]*was read[^]*padding/,
  );
  assert.doesNotMatch(/denet -W.*/.exec(stdout)[0], /--sanitize/);
});

Deno.test("a frame with no fields is shown by what its drawing handler calls it", async () => {
  using folder = project({
    "stopandwait.ts": `export default function (node) {
      node.on("applicationReady", () => node.writePhysical(1, node.readApplication().data));
      node.on("drawFrame", () => ({ text: "bare message", fields: [{ colour: "red", width: 9 }] }));
      node.enableApplication();
    }`,
  });
  const { stdout } = await command("check -j 1 --seeds 1 -e 5s NET", folder.path);
  assert.match(
    stdout,
    /sends bare message to \w+\n.* receives bare message from \w+, with no handler/,
  );
});
