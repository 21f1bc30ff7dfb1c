import assert from "node:assert/strict";
import { join } from "node:path";
import { denet, folderWith } from "../support.ts";
import {
  banner,
  browserTest,
  button,
  outcome,
  PAIR,
  pairRunning,
  phase,
  region,
  runTo,
  serve,
  STOP_AND_WAIT,
} from "./harness.ts";

const ENDLESS = {
  "p.ts": `export default function (node) {
    const sum = () => { for (let n = 0; n < 3; n++) node.now; };
    for (const n of [1, 2]) sum();
    do sum(); // here
    while (true);
  }`,
  "p.c": `#include <cnet.h>
    static volatile int total;
    static void sum(void) { for (int n = 0; n < 3; n++) total += n; }
    EVENT_HANDLER(reboot_node) {
      for (int n = 0; n < 2; n++) sum();
      while (1) { // here
        sum();
      }
    }`,
};

browserTest("the page says why the run stopped", async (open, t) => {
  await t.step("at a loss, whose frame has its label and is chosen", async () => {
    await using view = await serve([
      "--at",
      "0s lose Perth 1",
      "--at",
      "1s type Perth hello",
      PAIR,
    ]);
    const page = await open(view.address);
    const runUntil = async (goal: string) => {
      await button(page, "Run until…").click();
      await button(page, `Run until ${goal}`).click();
      await page.getByRole("dialog").waitFor({ state: "hidden" });
    };
    await page.keyboard.press("t");
    await runUntil("a loss");
    await banner(page, 'the frame "talk 5" from Perth to Sydney was lost');
    await region(page, "Frame").getByText("68 65 6c 6c 6f").waitFor();
    await region(page, "Frame").getByText(/; lost/).waitFor();
    await page.locator(".arrow.lost text", { hasText: "talk 5" }).waitFor();
    assert.equal((await view.ask()).live!.now, 1e6);

    // The keys are the run's again.
    await page.keyboard.press("Space");
    await phase(page, "Running");
    assert.equal(await page.locator(".banner").count(), 0);
    await runUntil("a loss");
    await banner(page, "Nothing is left to happen");
    await button(page, "Restart").click();
    await runUntil("an event");
    await banner(page, "Stopped after Perth's EV_REBOOT handler");
  });

  await t.step("at an exit, from which it can run until an earlier time", async () => {
    using folder = pairRunning(
      `node.on("timer1", () => node.exit(0)); node.startTimer("timer1", 2e6);`,
    );
    await using view = await serve(["-T", "NET"], folder.path);
    const page = await open(view.address);
    await button(page, "Run").click();
    await banner(page, "A's EV_TIMER1 handler ended the run");
    await runTo(page, "1s");
    await banner(page, "Stopped at 1 s");
    await phase(page, "Paused");
  });

  await t.step("where check says to step through a stall", async () => {
    using folder = pairRunning(`node.on("applicationReady", () => {
        node.readApplication();
        node.disableApplication();
      });
      if (node.number === 1) node.enableApplication();`);
    const { stdout } = await denet("check --seeds 1 NET", { cwd: folder.path });
    await using view = await serve(
      /denet (--pause-at .*)/.exec(stdout)![1].split(" "),
      folder.path,
    );
    await banner(await open(view.address), /Message 0 from B to A has .*Nothing is left to happen/);
  });

  await t.step("in an endless loop, first that it is running and then where", async () => {
    using folder = folderWith({
      NET: `compile = "p.ts" host A { wan to B } host B { }`,
      ...ENDLESS,
    });
    await using view = await serve(["NET"], folder.path);
    const page = await open(view.address);
    await button(page, "Step").click();
    await banner(page, "A's EV_REBOOT handler has been running for");
    await phase(page, "In a handler");
    await region(page, "Error").locator("[aria-current=true]", { hasText: "// here" }).waitFor();
  });

  await t.step("and every Back is done, in one replay", async () => {
    // A replay waits at its start for as long as the gate is shut.
    using folder = pairRunning(
      `while (Deno.readTextFileSync("gate") === "shut");
      node.on("updateGui", () => {});
      node.on("timer1", () => node.startTimer("timer1", 3e5));
      node.startTimer("timer1", 3e5);`,
      `allow = "read=."`,
      { gate: "open" },
    );
    await using view = await serve(["--pause-at", "1h", "NET"], folder.path);
    const page = await open(view.address);
    await banner(page, "Paused at");
    const before = (await view.ask()).live!;
    let answers = 0;
    const joined = Promise.withResolvers<void>();
    page.on(
      "response",
      (response) => response.url().endsWith("command") && ++answers === 9 && joined.resolve(),
    );
    Deno.writeTextFileSync(join(folder.path, "gate"), "shut");
    for (let click = 0; click < 10; click++) await page.keyboard.press("Backspace");
    await joined.promise;
    Deno.writeTextFileSync(join(folder.path, "gate"), "open");
    const { live } = await view.until(({ live }) => live?.inPast);
    assert.equal(live!.statistics.eventCounts.timer1, before.statistics.eventCounts.timer1 - 10);
    assert.equal(live!.pass, before.pass + 1);
  });
});

Deno.test("an endless loop in C has its line", async () => {
  using folder = folderWith({ NET: `compile = "p.c" host A { wan to B } host B { }`, ...ENDLESS });
  await using view = await serve(["-g", "NET"], folder.path);
  const { line, firstLine, lines } = (await view.until(({ problem }) => problem)).problem!.source!;
  assert.match(lines[line - firstLine], /here/);
});

Deno.test("the view's events use up no count, of -e or of -f", async () => {
  const options = ["-T", "-S", "11", "-e", "1000e", "-f", "300e", "--json", STOP_AND_WAIT];
  await using view = await serve(["-g", ...options]);
  const runs = [await view.exit, await denet(options)];
  const [live, headless] = runs.map(({ stdout }) =>
    stdout.trim().split("\n").map((line) => JSON.parse(line))
  );
  assert(live.at(-1).eventCounts.drawFrame > 100 && headless.length === 4);
  assert.deepEqual(live.map(outcome), headless.map(outcome));
});
