// Ways in which a submission might pass without earning it, or spoil another's result.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { openAnswer, sealAnswer } from "../../src/experiment/runs/channel.ts";
import { command, project } from "./helpers.ts";
import { changed, MISTAKES, shipped, STOP_AND_WAIT } from "./mistakes.ts";

const START = "node.enableApplication();\n}";
const reboot = (body) => `export default function (node) {\n${body}\n}`;
const relay = (send) =>
  reboot(`node.on("applicationReady", () => { const { destination, data } = node.readApplication();
    ${send} });
    node.on("physicalReady", () => node.writeApplication(node.readPhysical().data));
    node.enableApplication();`);

/** Hands messages over through a place that `box` names, and sends no frame. */
const smuggler = (box) =>
  reboot(`let box = {}; try { box = ${box} ??= {}; } catch {}
    box[node.address] = [];
    node.on("applicationReady", () => {
      const { destination, data } = node.readApplication();
      box[destination]?.push(data);
    });
    node.on("timer1", () => {
      for (const data of box[node.address].splice(0)) node.writeApplication(data);
      node.startTimer("timer1", 1e6);
    });
    node.startTimer("timer1", 1e6);
    node.enableApplication();`);

async function verdictsOf(folder, options) {
  const { stdout, stderr } = await command(`check --json ${options} NET`, folder.path);
  assert.notEqual(stdout, "", stderr);
  const rows = JSON.parse(stdout).protocols;
  return Object.fromEntries(rows.map((row) => [row.protocol.replace(/^work./, ""), row]));
}

const errorsOf = (verdicts) =>
  Object.entries(verdicts).map(([name, { result, evidence }]) =>
    `${name} ${evidence?.error ?? result}`
  );

Deno.test("an answer is believed only with its own job's seal", async () => {
  const answer = { result: { figures: { goodput: 1 } } };
  const line = (await sealAnswer(answer, "secret")).trimEnd();
  assert.deepEqual(await openAnswer(line, "secret"), answer);
  for (const forged of ["", "hello", JSON.stringify(answer), line.replace(":1}", ":9}")]) {
    assert.equal(await openAnswer(forged, "secret"), undefined);
  }
  assert.equal(await openAnswer(line, "another"), undefined);
});

Deno.test("no submission writes its own result, or shares state", async () => {
  const withFs = (use) =>
    reboot(`new Function("return import('node:fs')")().then((fs) => ${use});`);
  const counting = "globalThis.boots = (globalThis.boots ?? 0) + 1; if (boots > 1) throw 1;";
  using folder = project({
    "work/counter.ts": changed(STOP_AND_WAIT, [START, counting + START]),
    "work/forger.ts": withFs(
      `fs.writeSync(1, '{"result":{"figures":{"goodput":9}}}\\n'.repeat(99))`,
    ),
    "work/global.ts": smuggler("globalThis.box"),
    "work/math.ts": smuggler("Math.box"),
    "work/method.ts": smuggler("node.readPhysical.box"),
    "work/noisy.ts": withFs(`fs.writeSync(1, "hello\\n")`),
    "work/prototype.ts": smuggler("Array.prototype.box"),
  });
  const verdicts = await verdictsOf(folder, "--protocols work/* --seeds 3 -e 10s --junit out.xml");
  assert.deepEqual(errorsOf(verdicts), [
    "counter.ts pass",
    "forger.ts NO_MESSAGES",
    "global.ts STALL",
    "math.ts STALL",
    "method.ts STALL",
    "noisy.ts NO_MESSAGES",
    "prototype.ts STALL",
  ]);
  assert.match(folder.read("out.xml"), /tests="7" failures="6"/);
});

Deno.test({
  name: "a submission that is let loose on the pipe spoils only its own result",
  ignore: Deno.build.os !== "linux",
  async fn() {
    const forged = `'{"result":{"figures":{"goodput":9}}}\\n'`;
    using folder = project({
      "work/forger.ts": reboot(`Deno.writeTextFileSync("/dev/stdout", ${forged});`),
      "work/honest.ts": shipped(STOP_AND_WAIT),
    });
    const options = "--protocols work/* --seeds 2 -e 5s --no-stalls --allow read --allow write";
    const verdicts = await verdictsOf(folder, options);
    assert.deepEqual(errorsOf(verdicts), ["forger.ts CRASH", "honest.ts pass"]);
  },
});

Deno.test("short cuts are named, and fail at their line where they are forbidden", async () => {
  using folder = project({
    "NET": `allow = "read=."\n${shipped("stopandwait/STOPANDWAIT")}`,
    "work/direct.ts": relay("try { node.writeDirect(destination, data); } catch {}"),
    "work/files.ts": changed(STOP_AND_WAIT, [START, `Deno.readFileSync("NET"); ${START}`]),
    "work/reliable.c": `#include <cnet.h>
      static char m[MAX_MESSAGE_SIZE]; static size_t n; static CnetAddr to;
      static EVENT_HANDLER(down) { n = sizeof m; CNET_read_application(&to, m, &n);
        CNET_write_physical_reliable(1, m, &n); }
      static EVENT_HANDLER(up) { n = sizeof m; CNET_read_physical(0, m, &n); CNET_write_application(m, &n); }
      EVENT_HANDLER(reboot_node) { CNET_set_handler(EV_APPLICATIONREADY, down, 0);
        CNET_set_handler(EV_PHYSICALREADY, up, 0); CNET_enable_application(ALLNODES); }`,
    "work/right.ts": shipped(STOP_AND_WAIT),
    "work/shared.ts": changed(STOP_AND_WAIT, [START, `node.shmem(8); ${START}`]),
  });
  const options = "--protocols work/* --seeds 2 -e 10s";
  const table = await command(`check ${options} NET`, folder.path);
  assert.equal(table.code, 0, table.stdout);
  for (const name of ["direct", "files", "reliable", "shared"]) {
    assert.match(table.stdout, new RegExp(`^work.${name}\\.\\w+ +pass .* ${name}$`, "m"));
  }
  assert.match(table.stdout, /^Note: work.reliable.c: it uses reliable writes\.$/m);
  assert.match(table.stdout, /^work.right.ts +pass +0.2 +\d+$/m);

  const verdicts = await verdictsOf(
    folder,
    `${options} --forbid direct,reliable --forbid shared,files`,
  );
  const places = Object.values(verdicts).map(({ evidence }) =>
    evidence && `${evidence.error} ${/\w+\.\w+:\d+/.exec(evidence.place)}`
  );
  assert.deepEqual(places, [
    "FORBIDDEN direct.ts:3",
    "FORBIDDEN files.ts:61",
    "FORBIDDEN reliable.c:4",
    undefined,
    "FORBIDDEN shared.ts:61",
  ]);
  const again = await command(verdicts["direct.ts"].evidence.replay, folder.path);
  assert.equal(again.code, 1);
  assert.match(again.stderr, /line 3.*\n.*direct writes are forbidden/);
});

Deno.test("a message that never crossed a link fails check, and warns in a plain run", async () => {
  using folder = project({
    "NET": `compile = "p.c" maxmessagesize = 500bytes host A { wan to B } host B { }`,
    "p.c": `#include <cnet.h>
      #include <stdlib.h>
      static struct { size_t length; char *message; } frame; static size_t n = sizeof frame;
      static EVENT_HANDLER(down) { CnetAddr to; frame.message = malloc(frame.length = 500);
        CNET_read_application(&to, frame.message, &frame.length); CNET_write_physical(1, &frame, &n); }
      static EVENT_HANDLER(up) { CNET_read_physical(0, &frame, &n);
        CHECK(CNET_write_application(frame.message, &frame.length)); }
      EVENT_HANDLER(reboot_node) { CNET_set_handler(EV_APPLICATIONREADY, down, 0);
        CNET_set_handler(EV_PHYSICALREADY, up, 0); CNET_enable_application(ALLNODES); }`,
  });
  const checked = await command("check --seeds 1 -e 10s NET", folder.path);
  assert.match(
    checked.stdout,
    /^FAIL NET: BAD_MEMORY[^]*never\s+crossed[^]*At p.c:7\n[^]*--sanitize/,
  );
  const unchecked = await command("check --no-sanitize --seeds 1 -e 10s NET", folder.path);
  assert.match(unchecked.stdout, /NEVER_CROSSED[^]*read only 16 from its links[^]*At p.c:7\n/);
  const plain = await command("-W -T -q -e 10s NET", folder.path);
  assert.equal(plain.code, 0);
  assert.match(plain.stderr, /^\*\*\* warning: efficiency is \d{4}%: .* crossed a link\n$/);
});

Deno.test("a host that never sends is noted, and fails under --all-send", async () => {
  using folder = project({
    "work/both.ts": shipped(STOP_AND_WAIT),
    "work/one.ts": changed(STOP_AND_WAIT, [START, `if (node.name === "Perth") ${START}`]),
  });
  const noted = await verdictsOf(folder, "--protocols work/* --seeds 2 -e 10s");
  assert.deepEqual(Object.values(noted).map(({ result, detail }) => [result, detail]), [
    ["pass", undefined],
    ["pass", "Sydney never took a message to send"],
  ]);
  // So short a run that even the right protocol has yet to send.
  const strict = await verdictsOf(
    folder,
    "--protocols work/* --seeds 2 -e 1ms --no-stalls --all-send",
  );
  assert.deepEqual(errorsOf(strict), ["both.ts pass", "one.ts NEVER_SENDS"]);
});

Deno.test("a failed assertion fails check with its line, and shows in the replay", async () => {
  using folder = project({
    "work/console.ts": relay(`try { console.assert(false, "too soon"); } catch {}`),
    "work/module.ts": `import assert from "node:assert"; ${relay("assert.equal(data.length, 0);")}`,
  });
  for (
    const { evidence } of Object.values(await verdictsOf(folder, "--protocols work/* --seeds 1"))
  ) {
    assert.equal(evidence.error, "ASSERTION");
    assert.match(evidence.place, /\.ts:3\n/);
    assert.match((await command(evidence.replay, folder.path)).stderr, /\.ts:3/);
  }
});

Deno.test("a protocol's text cannot move the cursor or pass for a line of ours", async () => {
  const text =
    `"\\x1b]0;title\\x07\\x1b[2J\\b\\r\\nPASS x\\n" + "-".repeat(60) + " PASS y ".repeat(30)`;
  using folder = project({
    "loud.ts": reboot(`const text = ${text};
      console.log("\\x1b[31mred\\x1b[0m" + text); console.error(text); throw new Error(text);`),
    "broken.ts": `import "\\x1b[2J\\nPASS z";`,
  });
  const outputs = await Promise.all([
    "-W -T --echo --sandbox --protocol loud.ts NET",
    "check --seeds 1 --protocol loud.ts --protocol broken.ts NET",
  ].map((line) => command(line, folder.path)));
  for (const { stdout, stderr } of outputs) {
    const shown = (stdout + stderr).replaceAll("\x1b[31m", "").replaceAll("\x1b[0m", "");
    assert.match(shown, /PASS x/);
    assert.doesNotMatch(shown, /^PASS|(?![\n\t])\p{Cc}/mu);
  }
  assert(outputs[0].stderr.includes("\x1b[31mred\x1b[0m"));
});

Deno.test("verdicts are the same for any -j, and agree with a run in either placement", async () => {
  const sources = [
    shipped(STOP_AND_WAIT),
    smuggler("globalThis.box"),
    smuggler("Object.prototype.box"),
    changed(STOP_AND_WAIT, [
      START,
      `if ((globalThis.n = (globalThis.n ?? 0) + 1) > 2) throw 1; ${START}`,
    ]),
    MISTAKES["error_ignored.ts"].source,
    MISTAKES["timer_not_restarted.ts"].source,
  ];
  using folder = project(Object.fromEntries(sources.map((source, at) => [`${at}.ts`, source])));
  const cases = fc.record({ seed: fc.nat(9999), jobs: fc.integer({ min: 2, max: 4 }) });
  const samples = await fc.sample(cases, { seed: 1, numRuns: sources.length });
  for (const [at, { seed, jobs }] of samples.entries()) {
    const options = `--sandbox --protocol ${at}.ts -S ${seed} -e 20s`;
    const [one, many, together, apart] = await Promise.all([
      `check -j 1 --seeds 4 ${options} NET`,
      `check -j ${jobs} --seeds 4 ${options} NET`,
      `-W -T --json --workers per-scope ${options} NET`,
      `-W -T --json --workers per-node ${options} NET`,
    ].map((line) => command(line, folder.path)));
    assert.match(one.stdout, /^(PASS|FAIL) /, one.stderr);
    assert.deepEqual(many, one);
    assert.deepEqual(apart, together);
  }
});
