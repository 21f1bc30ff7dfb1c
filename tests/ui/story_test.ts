import assert from "node:assert/strict";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { StoryKeeper } from "../../src/ui/run/story_keeper.ts";
import { denet } from "../support.ts";
import {
  banner,
  browserTest,
  button,
  LOSS,
  pairRunning,
  phase,
  region,
  renumbering,
  serve,
  TIMERLESS,
  type View,
} from "./harness.ts";

const flat = (text: string) => text.replace(/\s+/g, " ").trim();

/** Checks `NET`, and starts the command that is printed for stepping through its failure. */
async function stepThrough(folder: { path: string }) {
  const { stdout } = await denet("check --seeds 1 NET", { cwd: folder.path });
  const words = /denet (--pause-at .*)/.exec(stdout)![1].match(/"[^"]*"|\S+/g)!;
  const view = await serve(words.map((word) => word.replaceAll('"', "")), folder.path);
  return Object.assign(view, { told: stdout });
}

/** The page has check's opening sentence and all of its timeline, and each line leads to its time. */
async function assertTells(page: Page, view: View & { told: string }) {
  const story = region(page, "Story");
  assert.equal(
    flat(await story.locator("p").first().innerText()),
    flat(view.told.split("\n\n")[1]),
  );
  const lines = view.told.match(/^ +\d+\.\d{6} s .*/gm)!.map(flat);
  const links = story.getByRole("table").getByRole("button");
  assert.deepEqual((await links.allInnerTexts()).map(flat), lines);
  for (const index of [0, lines.length - 1, 1]) {
    await links.nth(index).click();
    await view.until(({ live }) => live?.now === Math.round(parseFloat(lines[index]) * 1e6));
    await links.nth(index).and(page.locator("[aria-current]")).waitFor();
  }
}

browserTest("--pause-at shows check's story", async (open, t) => {
  await t.step("of an error, until the protocol is mended", async () => {
    using folder = renumbering("typescript");
    await using view = await stepThrough(folder);
    const page = await open(view.address);
    await assertTells(page, view);
    await button(page, "Hide the story").click();
    await button(page, "Story").click();
    await region(page, "Story").getByText("ER_DUPLICATEMSG").first().waitFor();

    const mended = folder.read("stopandwait.ts").replace("node.writeApplication(", "void (");
    Deno.writeTextFileSync(join(folder.path, "stopandwait.ts"), mended);
    await button(page, "Rerun").click();
    await banner(page, "Paused at");
    assert.equal(await region(page, "Story").getByText("ER_DUPLICATEMSG").count(), 0);
    // Now nothing is delivered, which is another story.
    await region(page, "Story").getByText("STALL").waitFor();
  });

  await t.step("of a stall, until a control changes the run", async () => {
    using folder = pairRunning(TIMERLESS, "probframeloss = 3");
    await using view = await stepThrough(folder);
    const page = await open(view.address);
    await assertTells(page, view);
    await button(page, "Restart").click();
    await view.until(({ run }) => run === 2);
    await phase(page, "Paused");
    assert((await view.ask()).story);
    await view.send({ type: "control", controls: [{ action: "sever", node: 0, link: 1 }] });
    await region(page, "Story").waitFor({ state: "detached" });
  });

  await t.step("of an endless loop that lies just ahead", async () => {
    using folder = pairRunning(`${TIMERLESS}
      node.on("timer1", () => { while (true); });
      if (node.number === 1) node.startTimer("timer1", 3e6);`);
    await using view = await serve(["--pause-at", "3s", "NET"], folder.path);
    const story = region(await open(view.address), "Story");
    await story.getByText(/at 3 s never returned/).waitFor();
    assert.match(await story.innerText(), /HANG[^]*B starts timer[^]*while \(true\)/);
  });

  await t.step("or why there is none, and writes no file twice", async () => {
    using folder = pairRunning(
      `${TIMERLESS} Deno.writeTextFileSync("log", "x", { append: true });`,
      'allow = "write=log"',
    );
    await using view = await serve(["--pause-at", "9s", ...LOSS, "NET"], folder.path);
    await (await open(view.address)).getByText(/was not checked .* use files/).waitFor();
    assert.equal(folder.read("log"), "xx");
  });
});

Deno.test("a story that comes after its run has changed is dropped", async () => {
  const [started, late, told] = [1, 2, 3].map(() => Promise.withResolvers<void>());
  const heard: unknown[] = [];
  const keeper = new StoryKeeper(() => told.resolve(void heard.push(keeper.told)));
  keeper.seek(async () => {
    started.resolve();
    await late.promise;
    return { obstacle: "old" };
  });
  await started.promise;
  keeper.seek(() => Promise.resolve({ obstacle: "new" }));
  late.resolve();
  await told.promise;
  assert.deepEqual(heard, [{ obstacle: "new" }]);
});
