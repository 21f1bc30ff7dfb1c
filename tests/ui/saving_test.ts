import assert from "node:assert/strict";
import { join } from "node:path";
import { denet, folderWith, ROOT } from "../support.ts";
import { banner, browserTest, button, pairRunning, phase, runTo, serve } from "./harness.ts";
import type { Page } from "playwright-core";

async function saved(page: Page, what: string) {
  await button(page, "Save").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: what }).click(),
  ]);
  return Deno.readTextFileSync(await download.path());
}

browserTest("what is saved repeats the run", async (open, t) => {
  await t.step(
    "the script holds all that the time bar shows, and each control acts once",
    async () => {
      using folder = pairRunning(`if (node.number > 0) return;
      node.on("keyboardReady", () => node.writeStdout(node.readKeyboard()));
      node.on("timer1", () => node.writePhysical(1, new Uint8Array(9)));
      node.startTimer("timer1", 3e6);`);
      const given = ["one", "two", "two"].flatMap((word) => ["--at", `1s type A ${word}`]);
      await using view = await serve([...given, "--pause-at", "2s", "NET"], folder.path);
      const page = await open(view.address);
      await banner(page, "Paused at 2 s");
      await button(page, "Sever").click();
      await runTo(page, "5s");
      await phase(page, "Error");
      await runTo(page, "500ms");
      await banner(page, "Stopped at 0.5 s");
      const script = await saved(page, "as a script");
      assert.match(script, /-e 3s/);
      Deno.writeTextFileSync(join(folder.path, "s"), script);
      for (
        const options of [[...given, "--script", "s"], ["--script", "s", ...given], [
          "--script",
          "s",
        ]]
      ) {
        const { stdout, stderr } = await denet(["-T", "-e", "3s", ...options, "NET"], {
          cwd: folder.path,
        });
        assert.equal(stdout, "onetwotwo");
        assert.match(stderr, /ER_LINKDOWN/);
      }
    },
  );

  await t.step(
    "the topology says where it must go, and walkers start where they were",
    async () => {
      const home = join(ROOT, "topologies/beacons");
      await using view = await serve(["--pause-at", "1s", join(home, "BEACONS")]);
      const page = await open(view.address);
      await banner(page, "Paused at 1 s");
      await view.send({ type: "control", controls: [{ action: "move", node: 3, x: 150, y: 50 }] });
      const places = async (of) => (await of.ask()).live.looks.map(({ x, y }) => [x, y]);
      await button(page, "Save").click();
      await page.getByText(`Put that file in ${home}`).waitFor();
      await page.keyboard.press("Escape");
      const text = await saved(page, "The topology");
      assert(text.startsWith(`// Put this file in ${home} `));

      using downloads = folderWith({ "BEACONS.saved": text });
      const { stderr } = await denet("-e 1s BEACONS.saved", { cwd: downloads.path });
      assert(stderr.includes("cannot find sourcefile") && stderr.includes(home), stderr);
      await using again = await serve(
        ["--pause-at", "1ms", join(downloads.path, "BEACONS.saved")],
        home,
      );
      await again.until(({ stop }) => stop);
      assert.deepEqual(await places(again), await places(view));
    },
  );
});
