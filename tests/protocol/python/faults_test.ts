import assert from "node:assert/strict";
import { command, project } from "../../experiment/helpers.ts";
import { changed } from "../../experiment/mistakes.ts";
import { booting, run } from "./harness.ts";

const EXAMPLE = "python/stopandwait/stopandwait.py";

Deno.test("an exception has only the protocol's frames", async () => {
  const files = { "helper.py": "import json\ndef parse():\n  return json.loads('{')" };
  const { failure } = await run(booting("\nimport helper\nhelper.parse()"), { files });
  assert.match(failure.message, /^JSONDecodeError: /);
  assert.deepEqual(failure.stack, [
    { file: "helper.py", line: 3, function: "parse" },
    { file: "p.py", line: 4, function: "Node.reboot_node" },
  ]);
});

Deno.test("bad input has its place and cause", async () => {
  await assert.rejects(run("class Node:\n  def f(:\n"), /p\.py:2:9: SyntaxError: /);
  await assert.rejects(
    run("", { topology: 'compile = "q.py" host a { wan to b } host b { }' }),
    /'q.py'/,
  );
  for (
    const [source, message, line] of [
      ["x = 1", /p\.py has no class Node$/],
      ["class Node: pass", /has no method reboot_node$/],
      ["\nimport numpy", /No module named 'numpy'; .* standard library/, 2],
      [booting("\nassert False, 'why'"), /^Assertion failed: why$/, 3],
      [booting("\nimport time\ntime.sleep(1)"), /cannot wait/, 4],
      [booting("\nself.reboot_node()"), /^RecursionError/, 3],
      [booting("\nset_handler('timer1', print)"), /'timer1' is not an Event/, 3],
      [booting("\nexit(3)"), /exited with status 3/, 3],
      [booting("\nkept = []\nwhile True: kept.append(bytearray(2**20))"), /limit of 50 MB/, 4],
    ]
  ) {
    const { failure } = await run(source, { memoryLimit: 50 * 2 ** 20 });
    assert.match(failure?.message, message);
    assert.equal(failure.stack[0].line, line, source);
  }
});

Deno.test("check tells a Python mistake with its line and its frames' fields", async () => {
  const mistakes = {
    "endless.py": [["return  # Corrupted", "while True: pass  #"], "HANG", /while True/],
    "raises.py": [["return  # Corrupted", "return 1 // 0  #"], "CRASH", /1 \/\/ 0/],
    "silent.py": [["seq == self.sending:", "seq != self.sending:"], "STALL", /seq != self.sending/],
    "twice.py": [["if seq == self.expected", "if True"], "ER_DUPLICATEMSG", /write_application/],
  };
  using folder = project(Object.fromEntries(
    Object.entries(mistakes).map(([name, [edit]]) => [`work/${name}`, changed(EXAMPLE, edit)]),
  ));
  const options = "--protocols work/* --seeds 2 -e 1m --hang-after 2 --json";
  const { protocols } = JSON.parse((await command(`check ${options} NET`, folder.path)).stdout);
  assert.equal(protocols.length, 4);
  for (const { protocol, evidence, detail } of protocols) {
    const [, error, line] = mistakes[protocol.slice("work/".length)];
    assert.equal(evidence?.error, error, detail ?? evidence?.sentence);
    assert.match([evidence.place, ...evidence.otherPlaces ?? []].join(), line, evidence.sentence);
    assert.match(evidence.timeline.map(({ text }) => text).join("\n"), /sends (DATA|ACK) seq=[01]/);
  }
});

Deno.test("a pass names the Python that never ran", async () => {
  using folder = project({ "p.py": changed(EXAMPLE) });
  const options = "--protocol p.py --seeds 1 -e 20s --set probframeloss=0 --set probframecorrupt=0";
  const { stdout } = await command(`check ${options} NET`, folder.path);
  assert.match(
    stdout,
    /^PASS[^]*Never ran: the TIMER1 handler at p.py:41; the branch at p.py:48\./,
  );
});
