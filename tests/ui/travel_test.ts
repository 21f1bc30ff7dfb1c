import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import type { Control } from "../../src/engine/controls/control.ts";
import { ProtocolFiles } from "../../src/ui/run/protocol_files.ts";
import type { Command, Goal, Question } from "../../src/ui/wire.ts";
import { denet, folderWith } from "../support.ts";
import { pairRunning, serve, STOP_AND_WAIT, type View } from "./harness.ts";

const EVERYTHING: Question = {
  nodes: [0, 1],
  links: [{ node: 0, link: 1 }, { node: 1, link: 1 }],
  variables: [{ node: 0 }, { node: 1 }],
  sequence: { nodes: [0, 1], messages: true, allTimers: true, otherNodes: true },
  trace: { tracedOnly: false },
  charts: true,
};
const MARKS = ["changed", "was", "changedBy"];

/** All that the page would show, apart from the marks of changes and the place in history. */
async function stateOf(view: View) {
  const { pass: _, furthest: _f, inPast: _i, idle: _d, lookRevision: _l, ...live } =
    (await view.ask(EVERYTHING)).live!;
  live.charts!.latest = undefined;
  return JSON.parse(JSON.stringify(live, (key, value) => MARKS.includes(key) ? undefined : value));
}

async function obey(view: View, ...commands: Command[]) {
  for (const command of commands) {
    assert.equal(await view.send(command), "");
    await view.until(({ phase, live }) => phase !== "running" && live);
  }
}

const until = (goal: Goal | string): Command => ({ type: "until", goal });
const goTo = (time: number): Command => ({ type: "goTo", place: { time } });
const act = (control: Control): Command => ({ type: "control", controls: [control] });
const [STEP, BACK]: Command[] = [{ type: "step" }, { type: "back" }];

Deno.test("going back and forward again gives the same state", async () => {
  await using view = await serve(["-S", "3", STOP_AND_WAIT]);
  const node = fc.constantFrom(0, 1);
  const deed = fc.oneof(
    { weight: 3, arbitrary: fc.constant(STEP) },
    { weight: 3, arbitrary: fc.integer({ min: 1, max: 4e6 }) },
    node.map((node) => act({ action: "pause", node, duration: 7e5 })),
    node.map((node) => act({ action: "set", attribute: "probframeloss", value: 1, node, link: 1 })),
    fc.constantFrom(1e5, 3e6).map((period): Command => ({ type: "updatePeriod", period })),
  );
  const story = fc.array(fc.tuple(deed, fc.nat()), { minLength: 8, maxLength: 12 });
  const property = fc.asyncProperty(story, async (story) => {
    await obey(view, { type: "restart" }, until("1s"));
    const seen = [];
    for (const [deed, rank] of story) {
      const { now } = (await view.ask()).live!;
      const command = typeof deed === "number" ? until({ kind: "time", time: now + deed }) : deed;
      await obey(view, command);
      if (command.type === "updatePeriod") continue;
      const state = await stateOf(view);
      const events = command.type === "step" ? state.statistics.events : undefined;
      seen.push({ rank, state, place: { time: state.now, events } });
    }
    for (const { place, state } of [...seen.toSorted((a, b) => a.rank - b.rank), seen.at(-1)!]) {
      await obey(view, { type: "goTo", place });
      assert.deepEqual(await stateOf(view), state);
    }
    await obey(view, STEP);
    const state = await stateOf(view);
    await obey(view, STEP, BACK);
    assert.deepEqual(await stateOf(view), state);
    assert.deepEqual((await view.ask()).notices, []);
  });
  await fc.assert(property, { seed: 18, numRuns: 6, endOnFailure: true });
});

Deno.test("a replay draws the same frames as a run that was too fast to record", async () => {
  await using view = await serve(["--workers", "per-scope", STOP_AND_WAIT]);
  const figures = async () => (await view.ask()).live!.statistics;
  // The slower the machine, the longer the recording keeps up.
  let hours = 0;
  let first;
  do {
    assert(++hours < 40, "every frame was drawn");
    await obey(view, until(`${hours}h`));
    first = await figures();
  } while ((first.eventCounts.drawFrame ?? 0) >= first.framesTransmitted - 100);
  await obey(view, goTo(1e6), goTo(hours * 36e8));
  assert.deepEqual(await figures(), first);
  await obey(view, BACK, BACK, STEP);
  assert((await figures()).events <= first.events);
  assert.deepEqual((await view.ask()).notices, []);
});

Deno.test("files and the terminal tell one story", async (t) => {
  const files = ["out.A", "trace", "pcap", "own"];
  const prepare = () =>
    pairRunning(
      `if (node.number > 0) return;
      const say = (text) => {
        console.log(text);
        node.writeStdout(text + "\\n");
        Deno.writeTextFileSync("own", text + "\\n", { append: true });
        node.writePhysical(1, new TextEncoder().encode(text));
      };
      node.on("timer1", (n) => (say("tick " + n), node.startTimer("timer1", 1e6, n + 1)));
      node.on("debug0", () => say("pressed"));
      node.startTimer("timer1", 1e6, 1);`,
      `allow = "write=." tracefile = "trace"`,
      { own: "earlier\n" },
    );
  const options = ["-e", "5s", "-t", "-o", "out", "--pcap", "pcap", "NET"];
  const press = act({ action: "press", node: 0, button: 0 });
  const compare = async (commands: Command[], ...extra: string[]) => {
    using live = prepare();
    using plain = prepare();
    await using view = await serve(options, live.path);
    await obey(view, ...commands);
    await view.send({ type: "quit" });
    await denet(["-T", ...options, ...extra], { cwd: plain.path });
    const { stdout } = await view.exit;
    for (const name of files) {
      const [got, wanted] = [live, plain].map(({ path }) =>
        Deno.readTextFileSync(join(path, name))
      );
      assert.equal(got, wanted, name);
    }
    return stdout.trim().replaceAll("tick ", "").replaceAll("\n", " ");
  };
  await t.step("when the run goes back, and is quit in its past", async () => {
    const commands = [until("2500ms"), press, BACK, BACK, until("4s"), goTo(1e6)];
    const stdout = await compare(commands, "-e", "4s", "--at", "2500001us press A 0");
    assert.equal(stdout, "1 2 pressed 3 4");
  });
  await t.step("when a finished run is given a new future", async () => {
    const commands = [until("3500ms"), press, until("9s"), goTo(15e5), press, until("9s")];
    const stdout = await compare(commands, "--at", "1500001us press A 0");
    assert.equal(stdout, "1 2 3 pressed 4 5 pressed 2 3 4 5");
  });
});

Deno.test("a protocol's changes to files are undone, and the user's are not", () => {
  using folder = folderWith({ "p.c": "old", "logs/a": "kept" });
  const files = new ProtocolFiles();
  const announced = (
    name: string,
  ) => (files.remember(join(folder.path, name)), join(folder.path, name));
  Deno.mkdirSync(announced("."), { recursive: true });
  Deno.removeSync(announced("logs"), { recursive: true });
  Deno.mkdirSync(announced("logs"));
  for (const name of ["logs/a", "logs/b"]) Deno.writeTextFileSync(announced(name), "new");
  Deno.writeTextFileSync(join(folder.path, "p.c"), "edited");
  files.restore();
  assert.deepEqual([folder.read("p.c"), folder.read("logs/a")], ["edited", "kept"]);
  assert.throws(() => folder.read("logs/b"), Deno.errors.NotFound);
});

Deno.test("running until something happens", async (t) => {
  await using view = await serve(["-S", "1", STOP_AND_WAIT]);
  const live = async () => (await view.ask(EVERYTHING)).live!;
  await t.step("a loss", async () => {
    for (const losses of [1, 2]) {
      await obey(view, until({ kind: "loss" }));
      const { statistics, sequence, now } = await live();
      assert.equal(statistics.framesLost, losses);
      assert(
        sequence!.items.some((e) => e.kind === "frame" && e.fate === "lost" && e.time === now),
      );
    }
  });
  await t.step("a node's event", async () => {
    await obey(view, until({ kind: "event", node: 1, event: "timer1" }));
    const { node, event } = (await live()).trace!.items.at(-1)!;
    assert.deepEqual([node, event], [1, "timer1"]);
  });
  await t.step("a change in a variable, which is marked", async () => {
    const expected = async () =>
      (await live()).variables[1].variables.find(({ name }) => name === "expected")!;
    const { path, value } = await expected();
    await obey(view, until({ kind: "change", node: 1, path }));
    const after = await expected();
    assert.deepEqual([after.was, after.value, after.changed], [value, String(1 - +value), true]);
    await obey(view, BACK);
    assert.equal((await expected()).value, value);
  });
  await t.step("a time, ahead or behind", async () => {
    for (const [typed, time] of [["90", 9e7], ["1.5ms", 1500]] as const) {
      await obey(view, until(typed));
      assert.equal((await live()).now, time);
    }
  });
  await t.step("nonsense is refused, and costs the run nothing", async () => {
    const refusals: [Command, RegExp][] = [
      [until("soon"), /^"soon" is no time/],
      [until({ kind: "change", node: 0, path: "absent" }), /no such variable/],
      [until({ kind: "event", node: 7 }), /no such node/],
      [until(null as never), /no such goal/],
      [goTo(-1), /no such time/],
      [{ type: "goTo" } as never, /no such time/],
      [act({ action: "crash", node: 9 }), /no node number 9/],
    ];
    for (const [command, message] of refusals) assert.match(await view.send(command), message);
    const { now, furthest } = await live();
    assert.deepEqual([now, furthest], [1500, 9e7]);
  });
});

Deno.test("--pause-at stops before a failure, which acting there can avert", async () => {
  using folder = pairRunning(`let armed = true;
    node.on("debug0", () => armed = false);
    node.on("timer1", (n) => { if (n === 2 && armed) throw new Error("bang"); });
    node.on("timer2", () => { for (let n = 0; n < 5; n++) try { node.stopTimer(99); } catch {} });
    if (node.number > 0) return;
    for (const n of [1, 2]) node.startTimer("timer1", 25e5, n);
    node.startTimer("timer2", 3e6);`);
  await using view = await serve(["--pause-at", "2500ms", "-e", "4s", "NET"], folder.path);
  const { live, problem } = await view.until(({ live }) => live?.inPast);
  assert.deepEqual([live!.now, live!.statistics.eventCounts.timer1], [25e5, 1]);
  assert.match(problem!.title, /bang/);
  await obey(view, STEP);
  assert.equal((await view.ask()).phase, "failed");

  await obey(view, goTo(1e6), act({ action: "press", node: 0, button: 0 }), until("5s"));
  const end = await view.ask();
  assert.deepEqual([end.phase, end.problem], ["finished", undefined]);
  assert.match(end.notices.join(), /ER_BADTIMERID/);
  await view.send({ type: "quit" });
  const { code, stderr } = await view.exit;
  assert.deepEqual([code, stderr.match(/^Error: bang/gm)!.length], [0, 1]);
});

Deno.test("a long journey shows its progress, and can be cancelled", async () => {
  // Only the replay is slow.
  using folder = pairRunning(
    `const isSlow = Deno.readTextFileSync("pace") === "slow";
    node.on("timer1", () => {
      for (let n = 0; isSlow && n < 300; n++) Deno.readTextFileSync("pace");
      node.startTimer("timer1", 1000);
    });
    node.startTimer("timer1", 1000);`,
    `allow = "read=."`,
    { pace: "fast" },
  );
  await using view = await serve(["NET"], folder.path);
  await obey(view, until("20s"));
  Deno.writeTextFileSync(join(folder.path, "pace"), "slow");
  const journey = view.send(BACK);
  await view.until(({ progress }) => progress! > 0);
  await view.send({ type: "cancel" });
  await journey;
  const { phase, live } = await view.ask();
  assert.deepEqual([phase, live!.inPast, live!.furthest], ["paused", true, 2e7]);
  assert(live!.now < 1e7);
});

Deno.test("frames have fields, labels and damage on any medium", async () => {
  using folder = folderWith({
    NET:
      `compile = "p.ts" mobile a { x = 10, y = 10, wlan { } } mobile b { x = 20, y = 10, wlan { } }`,
    "p.ts": `import { defineFrame } from "denet";
      const Hello = defineFrame({ kind: ["hello"], seq: "u16" });
      export default function (node) {
        node.on("timer1", () => node.writePhysical(1, Hello.encode({ kind: "hello", seq: 7 })));
        if (node.number === 0) node.startTimer("timer1", 1000);
      }`,
  });
  await using view = await serve(["--at", "0s corrupt a 1", "NET"], folder.path);
  await obey(view, until("1s"));
  const { sequence } = (await view.ask({ sequence: EVERYTHING.sequence })).live!;
  const { order } = sequence!.items.find(({ kind }) => kind === "frame")!;
  const { frame, fields, damage } = (await view.ask({ frame: order })).live!.frame!;
  assert.equal(frame.label, "hello seq=7");
  assert.deepEqual(fields!.slice(0, 2).map(({ name, text }) => name + text), ["kindhello", "seq7"]);
  assert.deepEqual(damage, [{ byte: 1, size: 2, receiver: 1 }]);
});
