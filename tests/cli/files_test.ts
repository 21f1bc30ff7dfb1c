import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { denet, folderWith } from "../support.ts";

const PROJECT = {
  NET: 'compile = "p.ts" mapimage = "map.gif"\n#include "pair.inc"',
  "pair.inc": "host a { wan to b } host b { }",
  "p.ts": 'import { word } from "./word.ts"; export default () => console.log(word);',
  "word.ts": 'export const word = "hello";',
  "broken.ts": 'import "./helper.ts"; export default (',
  "helper.ts": "export {};",
  "map.gif": "GIF89a",
  controls: "1s crash a",
  "old.xml": "old",
};

/** Each command must fail as given, and leave the folder as it was. */
async function assertRefused(cases) {
  using folder = folderWith(PROJECT);
  for (const [command, expected] of Object.entries(cases)) {
    const { code, stderr } = await denet(command, { cwd: folder.path });
    assert.match(stderr, expected, command);
    assert.notEqual(code, 0, command);
    const files = readdirSync(folder.path).map((name) => [name, folder.read(name)]);
    assert.deepEqual(Object.fromEntries(files), PROJECT, command);
  }
}

Deno.test("a run writes nothing if an output is an input or another output", () =>
  assertRefused({
    "-Ge1s -o log --report word.ts NET": /--report would overwrite word.ts, which is an input/,
    "-Ge1s --report old.xml --pcap ./NET NET": /--pcap would overwrite .\/NET/,
    "-Ge1s --pcap map.gif NET": /would overwrite map.gif/,
    "-Ge1s -o log --set tracefile=pair.inc NET": /the trace would overwrite pair.inc/,
    "-Ge1s -o p%nir.inc NET": /the nodes' output would overwrite pair.inc/,
    "-T controls -We1s --script controls NET": /the trace would overwrite controls/,
    "-Ge1s -o log --pcap log.b NET": /--pcap and the nodes' output would both write log.b/,
  }));

Deno.test("nor do check and compare, even if a protocol does not build", () =>
  assertRefused({
    "check -j1 --junit word.ts NET": /--junit would overwrite word.ts/,
    "check -j1 --protocol p.ts --protocol broken.ts --junit helper.ts NET": /overwrite helper.ts/,
    "compare -j1 --script controls --html controls NET": /--html would overwrite controls/,
    "compare -j1 --html both --save both NET": /--html and --save would both write/,
    "compare --merge --html old.xml old.xml": /--html would overwrite old.xml/,
  }));

Deno.test("check replaces its old report, even if a protocol does not build", async () => {
  using folder = folderWith(PROJECT);
  const command =
    "check -j1 --seeds 1 -e1s --protocol p.ts --protocol broken.ts --junit old.xml NET";
  await denet(command, { cwd: folder.path });
  assert.match(folder.read("old.xml"), /^<\?xml/);
});

Deno.test("a protocol cannot redirect its trace onto an input or another output", async () => {
  const source = `export default function (node) {
    for (const name of ["p.ts", "run.pcap", "free"]) {
      try { node.setTraceFile(name); console.log(name); } catch {}
    }
  }`;
  using folder = folderWith({ ...PROJECT, "p.ts": source });
  const { stderr } = await denet("-Ge1s -o log --allow write=. --pcap run.pcap NET", {
    cwd: folder.path,
  });
  assert.match(stderr, /the trace would overwrite p.ts[^]*--pcap and the trace would both/);
  assert.deepEqual([folder.read("p.ts"), folder.read("log.a")], [source, "free\n"]);
});
