import assert from "node:assert/strict";
import { command, project } from "./helpers.ts";
import { changed, shipped, STOP_AND_WAIT, STOP_AND_WAIT_C } from "./mistakes.ts";

const RARE_LOSS = "--set probframeloss=14 --set probframecorrupt=0";

async function verdictOf(options, folder) {
  const { stdout } = await command(`check -j 1 --json ${options} NET`, folder.path);
  return JSON.parse(stdout).protocols[0];
}

Deno.test("the search finds a pair of losses that no seed brings", async () => {
  // It forgets the sequence number on the second duplicate in a row.
  using folder = project({
    "stopandwait.ts": changed(
      STOP_AND_WAIT,
      ["let expected = 0;", "let expected = 0, repeats = 0;"],
      [
        "if (frame.seq === expected) {",
        "repeats = frame.seq === expected ? 0 : repeats + 1;\nif (repeats !== 1) {",
      ],
    ),
  });
  const options = `--seeds 3 -e 20s ${RARE_LOSS}`;
  assert.equal((await verdictOf(`${options} --no-search`, folder)).result, "pass");
  const { evidence } = await verdictOf(options, folder);
  assert.equal(evidence.error, "ER_DUPLICATEMSG");
  assert.equal(evidence.replay.match(/0s lose/g).length, 2);
  assert.match((await command(evidence.replay, folder.path)).stderr, /ER_DUPLICATEMSG/);
});

Deno.test("a pass says what was searched, what never ran and what never happened", async () => {
  using folder = project();
  const rare = await verdictOf(`--seeds 1 -e 20s ${RARE_LOSS}`, folder);
  assert.equal(rare.searched, "each single loss among the first 12 frames, and all 66 pairs");
  const perfect = "--set probframeloss=0 --set probframecorrupt=0 --lcov out.info";
  const { searched, unreached, unmet } = await verdictOf(`--seeds 2 -e 20s ${perfect}`, folder);
  const lineOf = (text) =>
    shipped(STOP_AND_WAIT).split("\n").findIndex((line) => line.includes(text)) + 1;
  assert.equal(searched, undefined);
  assert.match(
    unreached,
    new RegExp(`^the timer1 handler at stopandwait.ts:${lineOf('on("timer1"')};`),
  );
  assert.match(unreached, new RegExp(`stopandwait.ts:${lineOf("if (!frame)")}\\b`));
  assert.match(unmet, /^no run had a lost frame, a corrupted frame, .*; try --stress$/);
  const counts = folder.read("out.info");
  assert.match(counts, /^(TN:.*\n)?SF:.*stopandwait.ts\n[^]*\nend_of_record\n$/);
  assert.match(counts, new RegExp(`\\nDA:${lineOf('on("timer1"') + 2},0\\n`));
  assert.match(counts, new RegExp(`\\nDA:${lineOf("writeApplication")},[1-9]`));
});

Deno.test("a pass notes very poor delivery", async () => {
  using folder = project({
    "slow.ts": changed(STOP_AND_WAIT, ["3 * longestFrame +", "100e6 +"]),
  });
  const options = "--seeds 1 -e 10m --patience 3h --no-search";
  const { notes } = await verdictOf(`${options} --protocol slow.ts`, folder);
  assert.match(notes.join(), /it delivered only \d+ messages?, where these hosts and links should/);
  assert.deepEqual((await verdictOf(options, folder)).notes, []);
});

Deno.test("a value that was never set fails a check only if it is used", async () => {
  const withStart = (code) =>
    shipped(STOP_AND_WAIT_C).replace(/EVENT_HANDLER\(reboot_node\)\s*\{/, `$& ${code}`);
  using folder = project({
    "used.c": "#include <stdlib.h>\n" +
      withStart("int *busy = malloc(sizeof *busy);\nif (*busy) return;\n"),
    "copied.c": "#include <stdlib.h>\n" +
      withStart("static int kept[2]; int *spare = malloc(8); kept[0] = spare[0]; free(spare);"),
  });
  const { evidence } = await verdictOf("--seeds 2 -e 10s --protocol used.c", folder);
  assert.equal(evidence?.error, "UNSET_VALUE");
  assert.match(evidence.place, /if \(\*busy\) return/);
  const { result, notes } = await verdictOf("--seeds 2 -e 10s --protocol copied.c", folder);
  assert.deepEqual([result, notes], ["pass", []]);
});

Deno.test("a limit that is met only in the wait after a run is no failure", async () => {
  // One message goes each second, so the first for c waits minutes behind those for b.
  using folder = project({
    "NET": `compile = "p.c" messagerate = 20ms minmessagesize = 1000bytes maxmessagesize = 1000bytes
      host a { wan to b, wan to c } host b { address = 1, sendto = "" } host c { address = 2, sendto = "" }`,
    "p.c": `#include <cnet.h>
      #include <cnetsupport.h>
      #include <stdlib.h>
      static QUEUE waiting;
      static struct { CnetAddr to; char text[MAX_MESSAGE_SIZE]; } message, *next;
      static EVENT_HANDLER(down) {
        size_t length = sizeof message.text;
        CHECK(CNET_read_application(&message.to, message.text, &length));
        queue_add(waiting, &message, sizeof message);
        if (nodeinfo.time_in_usec > 15000000) CNET_enable_application(2);
      }
      static EVENT_HANDLER(tick) {
        size_t length = 1000;
        next = queue_remove(waiting, NULL);
        if (next) CHECK(CNET_write_physical(next->to, next->text, &length));
        free(next);
        CNET_start_timer(EV_TIMER1, 1000000, 0);
      }
      static EVENT_HANDLER(up) {
        int link; size_t length = sizeof message.text;
        CHECK(CNET_read_physical(&link, message.text, &length));
        CHECK(CNET_write_application(message.text, &length));
      }
      EVENT_HANDLER(reboot_node) {
        waiting = queue_new();
        CNET_set_handler(EV_APPLICATIONREADY, down, 0);
        CNET_set_handler(EV_PHYSICALREADY, up, 0);
        CNET_set_handler(EV_TIMER1, tick, 0);
        CNET_start_timer(EV_TIMER1, 1000000, 0);
        if (nodeinfo.nodenumber == 0) CNET_enable_application(1);
      }`,
  });
  const { result, notes, evidence } = await verdictOf("--seeds 1 -e 20s --max-memory 100", folder);
  assert.equal(result, "pass", evidence?.sentence);
  assert.match(notes.join(), /the run was extended to .* met its limit on memory/);
});

Deno.test("a flood that never ends is told by the message that circles", async () => {
  using folder = project({
    "NET": `compile = "p.ts" maxmessagesize = 100bytes
      host a { wan to b, wan to c, wan to d } router b { wan to c, wan to d } router c { wan to d }
      host d { }`,
    "p.ts": `export default function (node) {
      const flood = (data, from) => node.links.forEach((_, link) => {
        if (link > 0 && link !== from) node.writePhysical(link, data);
      });
      node.on("physicalReady", () => { const { data, link } = node.readPhysical(); flood(data, link); });
      if (node.name !== "a") return;
      node.on("applicationReady", () => { flood(node.readApplication().data); node.disableApplication(); });
      node.enableApplication();
    }`,
  });
  const { evidence } = await verdictOf(
    "--seeds 1 -e 5m --max-memory 50 --set propagationdelay=1ms",
    folder,
  );
  assert.match(evidence.sentence, /message 0 from a .*(gone|went) round/);
});

Deno.test("--timeline names neighbours, fields, fates and lines", async () => {
  using folder = project();
  const { stderr } = await command(
    '-W -T -q -e 2s -S 0 --at "0s spare" --at "0s lose Sydney 1" --timeline NET',
    folder.path,
  );
  assert.match(
    stderr,
    /Sydney sends data seq=0 \(\d+ bytes\) to Perth \(lost\) +stopandwait.ts:18\n/,
  );
  assert.match(stderr, /Perth delivers message 0 from Sydney +stopandwait.ts:42\n/);
});
