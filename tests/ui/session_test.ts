import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Control } from "../../src/engine/controls/control.ts";
import { denet, folderWith } from "../support.ts";
import { outcome, PAIR, pairRunning, serve, STOP_AND_WAIT } from "./harness.ts";

Deno.test("the saved script replays what was done by hand", async () => {
  using folder = folderWith();
  await using view = await serve(
    ["-S", "7", "-e", "2m", "--json", "-o", "live", STOP_AND_WAIT],
    folder.path,
  );
  const step = async (count: number) => {
    while (count-- > 0) await view.send({ type: "step" });
  };
  await step(9);
  await view.send({
    type: "control",
    controls: [{ action: "set", attribute: "probframeloss", value: 1, node: 0, link: 1 }],
  });
  await step(9);
  await view.send({ type: "control", controls: [{ action: "pause", node: 1, duration: 9e6 }] });
  await view.send({ type: "speed", speed: "unlimited" });
  await view.send({ type: "run" });
  await view.until(({ phase }) => phase === "finished");
  Deno.writeTextFileSync(join(folder.path, "script"), await view.get("script"));
  await view.send({ type: "quit" });
  const live = await view.exit;

  const replay = (...extra: string[]) =>
    denet(["-T", "-S", "7", "-e", "2m", "--json", ...extra, STOP_AND_WAIT], { cwd: folder.path });
  const [replayed, untouched] = await Promise.all([
    replay("--script", "script", "-o", "again"),
    replay(),
  ]);
  assert.deepEqual(outcome(JSON.parse(replayed.stdout)), outcome(JSON.parse(live.stdout)));
  assert.notDeepEqual(outcome(JSON.parse(untouched.stdout)), outcome(JSON.parse(live.stdout)));
  assert.match(folder.read("live.Perth"), /timeout/);
  assert.equal(folder.read("again.Perth"), folder.read("live.Perth"));
});

Deno.test("stepping, quiet output, refusals and Ctrl-C", async (t) => {
  await using view = await serve(["-q", "-s", PAIR]);
  const live = async () => (await view.ask({ nodes: [0, 1] })).live!;

  await t.step("a step is one handler, and an idle network stays where it is", async () => {
    for (const events of [1, 2, 2]) {
      await view.send({ type: "step" });
      assert.equal((await live()).statistics.events, events);
    }
    assert.equal((await live()).now, 1);
  });
  await t.step("-q hides all text but a debug button's", async () => {
    await view.send({
      type: "control",
      controls: [{ action: "sever", node: 0, link: 1 }, { action: "press", node: 0, button: 0 }],
    });
    assert.deepEqual((await live()).nodes.map(({ text }) => text), ["hello from Perth\n", ""]);
  });
  await t.step("a timed outage ends", async () => {
    await view.send({
      type: "control",
      controls: [{ action: "repair", node: 0, link: 1, delay: 1e7 }],
    });
    assert.deepEqual((await live()).looks[1].down, [1]);
    await view.send({ type: "step" });
    assert.deepEqual((await live()).looks[1].down, []);
  });
  await t.step("a node's rates count from its reboot", async () => {
    await view.send({ type: "control", controls: [{ action: "reboot", node: 0 }] });
    await view.send({ type: "step" });
    const { nodes, now } = await live();
    assert.deepEqual(nodes.map(({ bootedAt }) => bootedAt > 1e7 && bootedAt <= now), [true, false]);
  });
  await t.step("bad commands are refused whole", async () => {
    const controls = [{ action: "crash", node: 0 }, { action: "crash", node: 9 }] as const;
    assert.equal(
      await view.send({ type: "control", controls: [...controls] }),
      "there is no node number 9",
    );
    assert.equal(await view.send({ type: "speed", speed: -1 as never }), "there is no such speed");
    await view.send({ type: "step" });
    assert.equal((await live()).looks[0].state, "running");
  });
  await t.step("a restart forgets what was done by hand", async () => {
    await view.send({ type: "restart" });
    assert.equal((await live()).now, 0);
    assert.doesNotMatch(await view.get("script"), /sever/);
  });
  await t.step({
    name: "Ctrl-C prints the statistics",
    ignore: Deno.build.os === "windows",
    async fn() {
      await view.send({ type: "step" });
      view.child.kill("SIGINT");
      const { code, stdout } = await view.exit;
      assert.equal(code, 0);
      assert.match(stdout, /EV_REBOOT +: 1\n/);
    },
  });
});

Deno.test("with no tab open, -e and -m end the process after the shutdown handlers", async () => {
  using folder = pairRunning(`let updates = 0;
    node.on("updateGui", () => updates++);
    node.on("shutdown", () => node.writeStdout(node.name + updates));`);
  await using ended = await serve(["-g", "-T", "-e", "10s", "-u", "2s", "NET"], folder.path);
  await using limited = await serve(["-g", "-u", "1h", "-m", "0.03", "NET"], folder.path);
  const [byEnd, byLimit] = await Promise.all([ended.exit, limited.exit]);
  assert.deepEqual([byEnd.code, byEnd.stdout], [0, "A5B5"]);
  assert.deepEqual([byLimit.code, byLimit.stdout], [0, "A0B0"]);
  assert.match(byLimit.stderr, /time limit exceeded/);
});

Deno.test("signal bars and the update period", async (t) => {
  using folder = folderWith({
    NET: `compile = "p.ts" mapwidth = 1000
      mobile a { x = 10, y = 10, wlan { } }
      mobile b { x = 20, y = 10, wlan { } }
      mobile elsewhere { x = 11, y = 10, wlan { frequency = 5GHz } }`,
    "p.ts": `export default function (node) {
      node.on("updateGui", () => console.log("\\x1b[31m%d\\x1b[0m", node.now / 1000));
    }`,
  });
  await using view = await serve(["-T", "-e", "1500ms", "NET"], folder.path);
  const live = async () => (await view.ask({ nodes: [0], charts: true })).live!;

  await t.step("the bars follow the nearest working radio on the same frequency", async () => {
    const after = async (control: Control) => {
      await view.send({ type: "control", controls: [control] });
      return (await live()).nodes[0].reception;
    };
    const place = { action: "move", node: 1, y: 10, z: 0 } as const;
    // A radio carries 173.7 m.
    assert.deepEqual(await after({ ...place, x: 20 }), { bars: 5, from: 1 });
    assert.deepEqual(await after({ ...place, x: 185 }), { bars: 0 });
    assert.deepEqual(await after({ ...place, x: 183 }), { bars: 1, from: 1 });
    assert.deepEqual(await after({ action: "crash", node: 1 }), { bars: 0 });
  });
  await t.step("a new period applies to events and figures, and outlives a restart", async () => {
    const finish = async () => {
      await view.send({ type: "run" });
      await view.until(({ phase }) => phase === "finished");
      const { nodes, charts } = await live();
      return [nodes[0].text.replaceAll("\n", " "), charts!.latest!.time];
    };
    await view.send({ type: "updatePeriod", period: 400_000 });
    assert.deepEqual(await finish(), ["1000 1400 ", 400_000]);
    await view.send({ type: "restart" });
    assert.deepEqual(await finish(), ["400 800 1200 ", 400_000]);
  });
});

Deno.test("a failure too fast to record can be replayed with its events", async () => {
  using folder = pairRunning(`if (node.number > 0) return;
    node.on("timer1", (n) => node.startTimer("timer1", n < 3e5 ? 1 : -1, n + 1));
    node.startTimer("timer1", 1);`);
  await using view = await serve(["-g", "-T", "NET"], folder.path);
  const first = await view.until(({ phase }) => phase === "failed");
  await view.send({ type: "replay" });
  const { problem, live } = await view.until(({ phase, live }) =>
    phase === "failed" && live?.pass === 1
  );
  assert.equal(live!.now, first.live!.now);
  assert.match(problem!.lastCalls.at(-1)!.text, /data=300000.*ER_BADARG/s);
  assert.match(problem!.lastCalls.at(-2)!.text, /data=299999/);
  await view.send({ type: "quit" });
  assert.equal((await view.exit).code, 1);
});

Deno.test("mistakes on the command line are told without serving", async () => {
  using taken = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const [missing, busy] = await Promise.all([
    denet("--ui --no-open NO-SUCH-FILE"),
    denet(["--ui", "--no-open", "--port", String(taken.addr.port), PAIR]),
  ]);
  assert.deepEqual([missing.code, busy.code], [1, 1]);
  assert.match(missing.stderr, /^denet: cannot (read|open) NO-SUCH-FILE/);
  assert.match(busy.stderr, /^denet: cannot serve on port \d+: /);
});

Deno.test("quitting does not wait for a handler that never returns", async () => {
  using folder = pairRunning(
    `Deno.writeTextFileSync("stuck", ""); while (true);`,
    `allow = "write=."`,
  );
  await using view = await serve(["-g", "-s", "NET"], folder.path);
  const isStuck = () => existsSync(join(folder.path, "stuck"));
  for (let tries = 0; tries < 1500 && !isStuck(); tries++) await setTimeout(20);
  await view.send({ type: "quit" });
  const { code, stdout, stderr } = await view.exit;
  assert.equal(code, 0);
  assert.match(stderr, /A\.EV_REBOOT never returned/);
  assert.match(stdout, /EV_REBOOT +: 1\n/);
});
