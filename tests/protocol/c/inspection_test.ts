import assert from "node:assert/strict";
import { join } from "node:path";
import { ProtocolError } from "../../../src/engine/failure.ts";
import { Simulation } from "../../../src/engine/simulation.ts";
import { flattened, recordsOf } from "../../inspecting.ts";
import { SECOND } from "../../simulate.ts";
import { ROOT } from "../../support.ts";
import { Folder } from "./harness.ts";

const NETWORK = `compile = "inspected.c inspected_too.c" host a { wan to b } host b { }`;
const ADDRESS = /0x[0-9a-f]{6,7}\b/g;

const VALUES = {
  "ticks": "int 1",
  "only_written": "int 1",
  "is_ready": "_Bool true",
  "ratio": "double 0.25",
  "split": "struct {a: 2, whole: 2, real: 3e-45}",
  "grid[1]": "int[3] [4, 5, -6]",
  "name": 'char[16] "Perth"',
  "letter": "char 120 'x'",
  "literal": 'char * @ "a \\"b\\""',
  "kinds": "Kind[3] [ACK, BELOW, 7]",
  "header": 'Header {version: 5, delta: -3, to: 01:02:03:04:05:ff, name: "abc", cost: 0.1}',
  "ring->next->value": "int 9",
  "ring->next->next": "struct Item * (back to ring)",
  "freed": "Item * @ (freed)",
  "wild": "Item * 0x7fffffffffff (not a valid address)",
  "none": "Item * NULL",
  "heap": "Frame * @ (room for 3)",
  "heap[2].seq": "short 5",
  "queue": "QUEUE 1 item",
  "queue[0]": "byte[2] <01 02>",
  'table["key"]': "byte[1] <03>",
  "secret->code": "long 77",
  "inspected.c::twin": "int 1",
  "inspected_too.c::twin": "struct Secret {code: 77}",
  "big": "unsigned long long 18446744073709551615",
  "tick::calls": "int 2",
};

const FRAMES = [
  "kind=ACK checksum=0x00000abc seq=1 message.data=3 bytes",
  "kind=ACK checksum=0x00000abc seq=2",
  "kind=ACK checksum=0x00000abc seq=3",
  ...Array(5).fill("unknown"),
  "kind=DATA checksum=0x00000000 seq=4",
  "kind=DATA checksum=0x00000000 seq=5",
  "kind=DATA checksum=0x00000000 seq=6",
  "version=5 delta=-3 to=01:02:03:04:05:ff name=abc cost=0.1",
];

for (const sanitize of [false, true]) {
  Deno.test(`C's variables and frames are read${sanitize ? " in checked code" : ""}`, async () => {
    const folder = new Folder(join(import.meta.dirname, "programs"));
    const { scenario } = await folder.load(NETWORK, { inspect: true, sanitize });
    const frames = [];
    let fields;
    const simulation = new Simulation(scenario, {
      watch: ["frames", "fields"],
      onRecord(record) {
        if (record.type === "sent") {
          frames.push(fields?.map(({ name, text }) => `${name}=${text}`).join(" ") ?? "unknown");
        }
        fields = record.type === "fields" ? record.fields : undefined;
      },
    });
    try {
      await simulation.advance({ time: SECOND });
      assert.deepEqual(frames, FRAMES);
      const { variables, timers } = simulation.inspect(0);
      const all = flattened(variables);
      const shown = (path) =>
        `${all.get(path)?.type} ${all.get(path)?.value}`.replace(ADDRESS, "@");
      assert.deepEqual(
        Object.fromEntries(Object.keys(VALUES).map((at) => [at, shown(at)])),
        VALUES,
      );
      assert.equal(variables.filter(({ name }) => name === "ticks").length, 1);
      if (!sanitize) assert.equal(shown("dangling"), "Item * @ (a local variable)");
      assert.deepEqual(timers.map(({ due, data }) => [due, data]), [[2 * SECOND, "-5"]]);
      assert.equal(simulation.inspect(1, { only: "heap[2].seq" }).variables[0].value, "0");

      await assert.rejects(simulation.advance({ time: 9 * SECOND }), ProtocolError);
      const last = (node) => simulation.inspect(node, { only: "tick::calls" }).variables[0].value;
      assert.deepEqual([last(0), last(1)], ["6", "4"]);
    } finally {
      await simulation.close();
    }
  });
}

Deno.test("a C build for inspection, looked at after every handler, gives the same run", async () => {
  const path = join(ROOT, "topologies/c/stopandwait/STOPANDWAIT");
  const looked = await recordsOf(path, { inspect: true });
  assert.ok(looked.records.length > 300 && looked.variables > 0);
  assert.deepEqual(looked.records, (await recordsOf(path, {})).records);
});
