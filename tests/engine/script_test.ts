import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatScript, parseScript } from "../../src/engine/controls/script.ts";
import { InputError } from "../../src/support/errors.ts";
import { parseTopology } from "../../src/topology/mod.ts";

const network = parseTopology(`host Perth { wan to Hub wlan { } } router Hub { wan to Sydney }
  host Sydney { } mobile Walker { wlan { } }`);
const parse = (text: string) => parseScript(text, network, "plan");

const EVERYTHING = `# denet script 1
  5s sever perth HUB   # names and actions ignore case
  1.5 s Repair Hub 2
  2m crash Sydney
  1h reboot Sydney
  7us restart Hub
  1s pause Perth 250ms
  1s type Perth “curly # text”
  1s press Hub 4
  1s move Walker 10 20.5
  1s set loss 3 Perth Hub
  1s set probframecorrupt 2 Hub 1
  1s rate 20 ms
  1s set maxmessagesize 1KB Perth
  1s set ber 1e-7
  1s set trace true Hub
  0s lose Sydney 2, 5..7
  0s corrupt Perth 3 byte 0 to Walker
  0s delay Hub 1 to Sydney 500 milliseconds
  0s spare
  1s partition Perth, Hub|Sydney
  2s heal
  1s set loss 2.5 % Hub
  1s set queuelimit 20 frames Hub 1
  1s set bandwidth 2 Mbps Hub 1
  1s set delay 5ms
  1s set probframereorder 100%
  0s duplicate Hub 4 to Perth
  1s show Hub`;

Deno.test("a script names nodes and links, and prints back as itself", () => {
  const controls = parse(EVERYTHING);
  assert.deepEqual(controls.slice(0, 2), [
    { time: 5e6, action: "sever", node: 0, link: 1 },
    { time: 1.5e6, action: "repair", node: 1, link: 2 },
  ]);
  assert.deepEqual(controls[6], { time: 1e6, action: "type", node: 0, text: "curly # text" });
  assert.deepEqual(controls.slice(9, 11).map((control) => control.node), [0, 1]);
  assert.equal(controls.length, 30);
  assert.deepEqual(controls[21], { time: 1e6, action: "partition", groups: [[0, 1], [2]] });
  assert.deepEqual(controls.slice(23, 27).map(({ value }) => value), [0.025, "20frames", 2e6, 5e3]);
  assert.deepEqual(controls.slice(17, 20), [
    { time: 0, action: "lose", node: 2, frame: 5, last: 7 },
    { time: 0, action: "corrupt", node: 0, frame: 3, byte: 0, receiver: 3 },
    { time: 0, action: "delay", node: 1, frame: 1, duration: 500000, receiver: 2 },
  ]);
  assert.deepEqual(parse(formatScript(controls, network)), controls);
});

Deno.test("a bad line is reported with its place and cause", () => {
  const cases = {
    "5 sever Perth Hub": 'plan:1:1: "5" is not a time; it needs a unit, as in 5s',
    "1,5s crash Hub": 'plan:1:1: "1,5s" is not a time; write fractions with a point',
    "\n5s sevre Perth Hub": 'plan:2:4: unknown action "sevre"; did you mean "sever"?',
    "5s crash Sidney": 'plan:1:10: there is no node "Sidney"; did you mean "Sydney"?',
    "5s sever Perth Sydney": "plan:1:16: there is no WAN link from Perth to Sydney",
    "5s sever Perth 3": "plan:1:16: Perth has no link 3",
    "5s type Hub hi": "Hub has no keyboard",
    "5s move Perth 1 1": "Perth cannot move",
    "5s move Walker 9999 1": "is off the map",
    "5s press Hub 5": "there is no button 5",
    "5s set mtu 3": '"mtu" cannot be set during a run',
    "5s set queuelimit 1KB Perth 2": "only on a WAN link, and link 2 of Perth is not one",
    "5s set delay 1s Walker": "only on a WAN link, and Walker has none",
    "5s set loss 120%": "plan:1:13: probframeloss cannot be",
    "5s partition": "expected a node's name",
    "5s partition Perth | | Hub": "plan:1:22: expected a node's name",
    "5s partition Perth | perth": "Perth is in the partition twice",
    "5s partition Perth Hub Sydney Walker": "cuts nothing",
    "0s duplicate Walker 1": "only WAN links duplicate frames",
    "5s crash Hub now": 'plan:1:14: unexpected "now"',
    "5s pause Hub": "expected a time",
    "0s lose Hub": "expected the numbers of frames",
    "0s lose Hub 2nd": 'plan:1:13: expected the numbers of frames, such as 2 or 2,5..7, not "2nd"',
    "0s lose Hub 0": "there is no frame 0",
    "0s lose Hub 7..5": "the frames 7..5 are in the wrong order",
    "0s lose Perth 1 to Sydney": "no link carries frames from Perth to Sydney",
    "0s corrupt Hub 1 byte -1": "there is no byte -1",
    "0s delay Hub 1": "expected a time",
    "# denet script 2": "format 2, which needs a newer denet",
  };
  for (const [text, message] of Object.entries(cases)) {
    assert.throws(
      () => parse(text),
      (error: Error) => error instanceof InputError && error.message.includes(message),
      text,
    );
  }
});

Deno.test("any text is refused cleanly, or is a script that prints back as itself", async () => {
  const words = [
    ...new Set(EVERYTHING.split(/\s+/)),
    "-1",
    "1e999",
    "0",
    '"',
    "\\",
    "\u00a0",
    "__proto__",
  ];
  const word = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...words) },
    fc.string({ unit: "binary", maxLength: 4 }),
  );
  const mutated = fc.tuple(
    fc.constantFrom(...EVERYTHING.split("\n")),
    fc.array(fc.tuple(fc.nat(6), fc.nat(1), word), { maxLength: 3 }),
  )
    .map(([line, edits]) =>
      edits.reduce(
        (parts, [at, cut, text]) => parts.toSpliced(at, cut, text),
        line.trim().split(" "),
      ).join(" ")
    );
  await fc.assert(
    fc.property(mutated, (text) => {
      let controls;
      try {
        controls = parse(text);
      } catch (error) {
        return error instanceof InputError;
      }
      assert.deepEqual(parse(formatScript(controls, network)), controls);
    }),
    { seed: 5, numRuns: Number(Deno.env.get("FUZZ_RUNS") ?? 3000) },
  );
});
