import assert from "node:assert/strict";
import { join } from "node:path";
import { command, lacks } from "../experiment/helpers.ts";
import { folderWith, ROOT } from "../support.ts";

const ignore = lacks("tshark");

/** The values that tshark finds for some fields, in each frame. */
async function dissect(options, files, names) {
  using folder = folderWith(files);
  const run = await command(`-W -T --pcap o.pcapng --dissector o.lua ${options}`, folder.path);
  assert.equal(run.code, 0, run.stderr);
  const args = ["-n", "-X", "lua_script:o.lua", "-r", "o.pcapng", "-T", "fields"]
    .concat(["_ws.lua.error", ...names].flatMap((name) => ["-e", name]));
  const read = await new Deno.Command("tshark", { args, cwd: folder.path }).output();
  const [text, complaints] = [read.stdout, read.stderr].map((one) => new TextDecoder().decode(one));
  assert(read.success && !/lua/i.test(complaints), complaints);
  const rows = text.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  assert.deepEqual(rows.filter(([error]) => error), []);
  return rows.map((row) => row.slice(1).join("|"));
}

const HOSTILE = `"]]) os.exit(9) --\\\n\0é%s`;

Deno.test("tshark shows TypeScript's fields, whatever they are called", { ignore }, async () => {
  const source = `import { defineFrame } from "denet";
    const odd = ${JSON.stringify(HOSTILE)};
    const Data = defineFrame({ kind: ["data", "ack"], seq: "u16", delta: "i8", cost: "f64", sum: "crc16" });
    const Hello = defineFrame({ to: "nic", from: "nic", name: { text: 4 }, seq: "bool", [odd]: [odd], "": "u8" });
    export default (node) => {
      node.on("timer1", () => {
        const data = { kind: "ack", seq: 258, delta: -2, cost: 0.5 };
        node.writePhysical(1, Data.encode({ ...data, payload: new Uint8Array([1, 2]) }));
        node.writePhysical(1, Data.encode({ ...data, kind: "data" }));
        try { node.writePhysical(9, Data.encode(data)); } catch {}
        node.writePhysical(1, new Uint8Array(20));
        const [to, from] = ["ff:ff:ff:ff:ff:ff", node.links[2].nicAddress];
        const payload = new Uint8Array(64);
        node.writePhysical(2, Hello.encode({ to, from, name: "hi", seq: true, [odd]: odd, "": 1, payload }));
      });
      if (node.number === 0) node.startTimer("timer1", 1);
    };`;
  const files = {
    "NET": "lansegment L { } host a { wan to b, lan to L } host b { lan to L }",
    "protocol.ts": source,
  };
  const names = ["kind", "seq", "delta", "cost", "to", "name", "seq_2"];
  const rows = await dissect("-e 1s NET", files, [
    ...names.map((name) => `denet.${name}`),
    "denet.os.exit_9_s",
    "denet.payload",
  ]);
  assert.deepEqual(rows.slice(0, 3), [
    "ack|258|-2|0.5|||||0102",
    "data|258|-2|0.5|||||",
    "||||||||",
  ]);
  assert.match(rows[3], /^\|{4}ff:ff:ff:ff:ff:ff\|hi\|true\|"\]\]\) os\.exit\(9\) --.*\|0{8}/);
});

Deno.test("tshark shows C's fields, bit-fields included", { ignore }, async () => {
  const programs = join(ROOT, "tests/protocol/c/programs");
  const files = Object.fromEntries(
    ["inspected.c", "inspected_too.c"].map((
      name,
    ) => [name, Deno.readTextFileSync(join(programs, name))]),
  );
  files.NET = `compile = "inspected.c inspected_too.c" host a { wan to b } host b { }`;
  const names = ["kind", "checksum", "seq", "message.data", "version", "delta", "name"];
  const rows = await dissect("-e 500ms NET", files, names.map((name) => `denet.${name}`));
  assert.deepEqual([rows[0], rows[3], rows[8], rows[11]], [
    "ACK|0x00000abc|1|000000|||",
    "||||||",
    "DATA|0x00000000|4||||",
    "||||5|-3|abc",
  ]);
});

const NUMBERS = {
  "NET": "host a { wan to b } host b { }",
  "protocol.ts": `import { defineFrame } from "denet";
    const Data = defineFrame({ kind: ["data", "ack"], seq: "u8", big: "u32", delta: "i16", cost: "f64" });
    export default (node) => {
      if (node.number > 0) return;
      node.on("timer1", () =>
        node.writePhysical(1, Data.encode({ kind: "ack", seq: 1, big: 2 ** 32 - 1, delta: -2, cost: 3 })));
      node.startTimer("timer1", 1);
    };`,
};
const INFO = "kind=ack seq=1 big=4294967295 delta=-2 cost=3";

Deno.test("tshark's Info column has whole numbers", { ignore }, async () => {
  assert.deepEqual(await dissect("-e 1s NET", NUMBERS, ["_ws.col.Info"]), [INFO]);
});

Deno.test(
  "so it has under Lua 5.4, where ^ gives a float",
  { ignore: lacks("lua5.4") },
  async () => {
    using folder = folderWith(NUMBERS);
    await command("-W -T -e 1s --pcap o.pcapng --dissector o.lua NET", folder.path);
    const frame = "0101fffffffffeff0000000000000840";
    assert(Deno.readFileSync(join(folder.path, "o.pcapng")).toHex().includes(frame));
    const args = [join(import.meta.dirname, "wireshark.lua"), "o.lua", frame];
    const run = await new Deno.Command("lua5.4", { args, cwd: folder.path }).output();
    const [text, complaints] = [run.stdout, run.stderr].map((one) => new TextDecoder().decode(one));
    assert.deepEqual([text, complaints], [`ack\n1\n4294967295\n-2\n3.0\n${INFO}\n`, ""]);
  },
);
