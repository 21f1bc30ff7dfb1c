import assert from "node:assert/strict";
import { join } from "node:path";
import { parseArguments } from "../../src/cli/settings/arguments.ts";
import { ALL_OPTIONS } from "../../src/cli/settings/options.ts";
import { separateTraceFile } from "../../src/cli/settings/trace_file.ts";
import { denet, folderWith } from "../support.ts";
import { PAIR } from "../topology/helpers.ts";

Deno.test("the word after -T is a trace file only when it cannot be the topology", () => {
  using folder = folderWith({
    NET: PAIR,
    BROKEN: "host a { wan too b",
    INCLUDER: '#include "NET"',
    BINARY: new Uint8Array([1, 0, 0]),
    TRACE: "a(EV_REBOOT,t=0,data=0) @0usec\n\t{ braces }\n",
    EMPTY: "",
    NOTES: "some words\n",
  });
  const traceOf = (line) => {
    const words = line.split(" ").map((word) =>
      /^[A-Z]/.test(word) ? join(folder.path, word) : word
    );
    return separateTraceFile(parseArguments(words, ALL_OPTIONS)).traceFile !== undefined;
  };
  const traces = [
    "-T NEW -W -e 1s NET",
    "-WT NEW NET arg",
    "-T TRACE NET",
    "-T TRACE TYPO",
    "-T EMPTY NET",
    "-T NOTES BROKEN",
    "-T NEW -",
    "-T /dev/stdout NET",
  ];
  const others = [
    "-T NET",
    "-T NEW",
    "-T NET NOTES",
    "-T NET NET",
    "-T BROKEN NET",
    "-T INCLUDER NET",
    "-T BINARY NET",
    "-T - NET",
    "-T TYPO arg",
    "-T TYPO NOTES",
    "NET -T NEW NET",
    "-TW NEW NET",
    "-T -W NEW NET",
    "-T -- NEW NET",
    "--fast NEW NET",
    "-T NEW -r 3 NET",
    "-J -T NEW NET",
  ];
  assert.deepEqual(traces.filter((line) => !traceOf(line)), []);
  assert.deepEqual(others.filter(traceOf), []);
});

Deno.test("-T FILE traces at full speed, and replaces an earlier trace", async () => {
  using folder = folderWith({
    NET: PAIR,
    "protocol.ts": `export default function (node) {
      node.on("timer1", () => node.trace("tick {}\\n"));
      node.startTimer("timer1", 3000e6);
    }`,
  });
  for (const flags of ["-W", "-G"]) {
    const { code, stderr } = await denet(`${flags} -T out.trace -e 1h NET`, { cwd: folder.path });
    assert.equal(code, 0, stderr);
    assert.doesNotMatch(stderr, /EV_/);
    assert.equal(folder.read("out.trace").match(/tick/g).length, 2);
  }
});

Deno.test("-P adds to CNETPATH, but takes no physical layer", async () => {
  using folder = folderWith({
    NET: "#include <a.inc>\n#include <b.inc>",
    "one/a.inc": "host a { wan to b }",
    "two/a.inc": "hidden by the first",
    "two/b.inc": "host b { }",
  });
  const launch = { cwd: folder.path, env: { CNETPATH: "two" } };
  assert.match((await denet("-p -P one NET", launch)).stdout, /host a[^]*host b/);
  const refused = await denet(["-P", "-DX layer.c", "NET"], launch);
  assert.match(refused.stderr, /a replacement physical layer, is not supported/);
});
