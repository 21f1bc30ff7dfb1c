import assert from "node:assert/strict";
import { join } from "node:path";
import { folderWith, ROOT } from "../support.ts";
import {
  banner,
  browserTest,
  button,
  chooseAction,
  find,
  openLink,
  PAIR,
  pairRunning,
  phase,
  reads,
  region,
  runTo,
  serve,
  slider,
  STOP_AND_WAIT,
  toast,
  type View,
} from "./harness.ts";

const IDLE = { "p.ts": "export default function () {}" };
const network = (text: string) => folderWith({ NET: `compile = "p.ts"\n${text}`, ...IDLE });
const downLinks = async (view: View) =>
  (await view.ask()).live!.looks.map(({ down }) => down.join());

browserTest("a control shows what the run has", async (open, t) => {
  await t.step("after it is refused, and after a restart", async () => {
    using folder = pairRunning(
      `node.on("timer1", () => { throw new Error("bang"); }); node.startTimer("timer1", 1e6);`,
      "probframeloss = 3",
    );
    await using view = await serve(["NET"], folder.path);
    const page = await open(view.address);
    const a = await find(page, "A");
    await a.getByRole("tab", { name: "Settings" }).click();
    const trace = a.getByLabel("Trace events");
    const change = async () => {
      await slider(page, "Loss").press("Home");
      await trace.click();
    };
    const expectOriginal = async () => {
      await reads(page, "Loss", "1 in 8");
      await trace.and(a.locator(":not(:checked)")).waitFor();
    };
    await change();
    await view.until(({ live }) => live!.nodes[0].settings.trace, { nodes: [0] });
    await reads(page, "Loss", "never");
    await button(page, "Restart").click();
    await expectOriginal();

    await button(page, "Run").click();
    await phase(page, "Error");
    await change();
    await toast(page, "the run has ended");
    await expectOriginal();
  });

  await t.step("where values differ, until one is chosen for all", async () => {
    using folder = network(`probframeloss = 3
      host A { maxmessagesize = 500bytes, wan to B { probframeloss = 0, queuelimit = 5frames } }
      host B { maxmessagesize = 8000bytes }`);
    await using view = await serve(["NET"], folder.path);
    const page = await open(view.address);
    const link = region(page, "A – B");
    const settings = async () => (await view.ask({ everywhere: true })).live!.everywhere!;
    await reads(page, "Loss", "differs: never, 1 in 8");
    await link.getByLabel("Direction").selectOption("From B");
    await reads(page, "Loss", "1 in 8");
    await link.getByLabel("Direction").selectOption("Both ways");
    // The handle is there already.
    await slider(link, "Loss").press("Home");
    await view.until(({ live }) => live!.everywhere!.links.probframeloss!.join() === "0", {
      everywhere: true,
    });
    await reads(page, "Loss", "never");

    await button(link, "Close").click();
    await reads(page, "Queue limit", "differs: 5 frames, none");
    await reads(page, "Longest message", "differs: 500 B, 7.81 KB");
    await slider(page, "Shortest message").press("ArrowRight");
    await view.until(({ live }) => live!.everywhere!.hosts.minmessagesize!.join() === "128", {
      everywhere: true,
    });
    await slider(page, "Shortest message").press("End");
    await toast(page, "A's longest message is 500 bytes; raise that first");
    await reads(page, "Shortest message", "128 B");
    assert.deepEqual((await settings()).hosts.maxmessagesize, [500, 8000]);
  });

  await t.step("of a cable's collisions", async () => {
    await using view = await serve([join(ROOT, "topologies/csmacd/CSMACD")]);
    const page = await open(view.address);
    await runTo(page, "1.5s");
    await banner(page, "Stopped at 1.5 s");
    await openLink(page, "Bravo", "on Office");
    const panel = region(page, "Bravo, link 1");
    await slider(panel, "Segment's bandwidth").waitFor();
    await panel.getByRole("tab", { name: "Statistics" }).click();
    const { frameCollisions } = (await view.ask()).live!.statistics;
    assert(frameCollisions > 100);
    assert.equal(await panel.getByRole("cell").nth(6).textContent(), String(frameCollisions));
  });

  await t.step("of nodes that are cut off, and links that are severed", async () => {
    using folder = network(
      "host A { wan to B } host B { wan to C } host C { wan to D } host D { }",
    );
    await using view = await serve(["NET"], folder.path);
    const page = await open(view.address);
    for (const name of ["A", "D"]) {
      await chooseAction(await find(page, name), "Cut off from the rest");
      await region(page, name).getByText("cut off", { exact: true }).waitFor();
    }
    assert.deepEqual(await downLinks(view), ["1", "1", "2", "1"]);
    await openLink(page, "A", "to B");
    const link = region(page, "A – B");
    await button(link, "Repair").click();
    await toast(page, "because A is cut off");
    await chooseAction(region(page, "D"), "Heal the partition");

    await button(link, "Sever").waitFor();
    await chooseAction(link, "Sever for 10 s", "Timed outages");
    await button(link, "Repair").click();
    await button(link, "Sever").click();
    await runTo(page, "20s");
    await banner(page, "Stopped at 20 s");
    assert.deepEqual(await downLinks(view), ["1", "1", "", ""]);
    assert.doesNotMatch(await view.get("script"), /^100\d+us repair/m);
  });

  await t.step("of a mobile's height when it is dragged", async () => {
    using folder = network(
      "mapwidth = 200 mapheight = 200 mobile m { x = 100, y = 100, z = 30, wlan { } } mobile n { x = 5, y = 5, wlan { } }",
    );
    await using view = await serve(["NET"], folder.path);
    const page = await open(view.address);
    const map = page.getByRole("img", { name: "A map" });
    await map.dragTo(map, { targetPosition: { x: 420, y: 120 } });
    await view.until(({ live }) => live!.looks[0].y < 100);
    assert.match(await view.get("topology"), /z=30/);
  });

  await t.step("and keeps a line that could not be typed", async () => {
    await using view = await serve(["-O", "-e", "1s", PAIR]);
    const page = await open(view.address);
    const expectKept = async (name: string, why: string) => {
      const keyboard = region(page, name).getByLabel("Keyboard");
      await keyboard.fill("hello");
      await keyboard.press("Enter");
      await toast(page, why);
      await page.waitForFunction(
        (input) => input.value === "hello",
        await keyboard.elementHandle(),
      );
    };
    await chooseAction(region(page, "Perth"), "Crash");
    await expectKept("Perth", "Perth has crashed");
    await button(region(page, "Sydney"), "Debug button 3").click();
    await toast(page, "Sydney has no handler for EV_DEBUG3");
    await button(page, "Run").click();
    await banner(page, "The run has reached 1 s, the end that -e set");
    await expectKept("Sydney", "the run has ended");
  });
});

Deno.test("a control that can have no effect says so", async () => {
  await using view = await serve(["--at", "0s spare", STOP_AND_WAIT]);
  const act = (control) => view.send({ type: "control", controls: [control] });
  await view.until(({ live }) => live);
  assert.match(await act({ action: "heal" }), /no partition/);
  assert.match(await act({ action: "set", attribute: "probframeloss", value: 1 }), /"spare"/);
  assert.match(
    await act({ action: "type", node: 0, text: "x" }),
    /no handler for EV_KEYBOARDREADY/,
  );
  assert.match(await act({ action: "cutOff", node: 7 }), /no node number 7/);
});

Deno.test("a control that an error overtakes says so", async () => {
  using folder = pairRunning(`node.on("timer1", (n) => { if (n) throw new Error("bang"); });
    for (const n of [0, 1]) node.startTimer("timer1", 1e6, n);`);
  await using view = await serve(["--pause-at", "1s", "NET"], folder.path);
  await view.until(({ stop }) => stop);
  const controls = [{ action: "crash", node: 0 }] as const;
  assert.match(
    await view.send({ type: "control", controls: [...controls] }),
    /ended before that could act/,
  );
});
