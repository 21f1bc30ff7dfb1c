import assert from "node:assert/strict";
import { readNetwork } from "../../mod.ts";
import { denet, folderWith } from "../support.ts";
import { RENO } from "./drawings.ts";
import { browserTest, pairRunning, serve } from "./harness.ts";

Deno.test("the charts go back with the run, and --csv still has each period once", async () => {
  using folder = folderWith();
  await using view = await serve(["-T", "-e14s", "--csv=live.csv", ...RENO], folder.path);
  const figuresAt = async (time, command) => {
    assert.equal(await view.send(command), "");
    const { live } = await view.until(
      ({ phase, live }) => phase === "paused" && live?.now === time,
      { charts: true },
    );
    const { measured, flowBytes, queueTimes, details } = live.charts;
    return { measured, flowBytes, queueTimes, details };
  };
  await view.until(({ phase }) => phase === "paused");
  const early = await figuresAt(4e6, { type: "until", goal: "4s" });
  const late = await figuresAt(12e6, { type: "until", goal: "12s" });
  const nodesOf = ({ measured }) => measured[0].lines.map(({ node }) => node);
  assert.deepEqual([early, late].map(nodesOf), [["Ann"], ["Ann", "Bob"]]);
  assert.deepEqual(late.queueTimes.map(({ name }) => name), ["Left>Right"]);
  assert.deepEqual(await figuresAt(4e6, { type: "goTo", place: { time: 4e6 } }), early);

  await view.send({ type: "run" });
  await view.until(({ phase }) => phase === "finished");
  await denet(["-WT", "-e14s", "--csv=headless.csv", ...RENO], { cwd: folder.path });
  // Drawing a frame is an event, so only the columns after the statistics are the same.
  const [live, headless] = ["live.csv", "headless.csv"].map((name) =>
    folder.read(name).split("\n").map((row) => row.split(",").slice(18).join())
  );
  assert.deepEqual([live, live.length], [headless, 142]);
});

browserTest("the link panel sets a queue and mishaps, and a name stays text", async (open) => {
  using folder = pairRunning(`node.measure("<img src=x>", -1 - node.number);`, "queuelimit = 3KB");
  await using view = await serve(["NET"], folder.path);
  const page = await open(view.address);
  const reaches = (setting, value) =>
    view.until(({ live }) => live.links[0].settings[setting] === value, {
      links: [{ node: 1, link: 1 }],
    });
  const move = async (name, key, setting, value) => {
    await page.getByRole("slider", { name }).press(key);
    await reaches(setting, value);
  };
  await move("Queue limit", "ArrowRight", "queuelimit", "5120bytes");
  await move("Bandwidth", "End", "bandwidth", 1e9);
  await move("Delay", "Home", "propagationdelay", 100);
  await page.getByRole("tab", { name: "More" }).click();
  await move("Mean burst", "ArrowRight", "lossburst", 2);
  await move("Duplication", "End", "probframeduplicate", 1);
  // The first press is echoed between the second and the third, and the page's clock stands still.
  await page.evaluate(`const now = performance.now(), later = setTimeout;
    performance.now = () => now;
    setTimeout = (work, delay) => delay > 500 ? 0 : later(work, delay);`);
  const reordering = page.getByRole("slider", { name: "Reordering" });
  const gates = [Promise.withResolvers(), Promise.withResolvers()];
  let commands = 0;
  await page.route("**/command", async (route) => {
    await gates[commands++]?.promise;
    await route.continue();
  });
  await reordering.press("ArrowRight");
  await reordering.press("ArrowRight");
  const echo = page.waitForResponse(async (response) =>
    /"probframereorder":11/.test(await response.text().catch(() => ""))
  );
  gates[0].resolve();
  await echo;
  await reordering.press("ArrowRight");
  gates[1].resolve();
  await reaches("probframereorder", 0.001);
  const [saved] = readNetwork({ text: await view.get("topology") }).nodes[1].links;
  assert.partialDeepStrictEqual(saved, {
    ...{ queueLimit: "5120bytes", bandwidth: 1e9, propagationDelay: 100 },
    ...{ lossBurst: 2, probFrameDuplicate: 1, probFrameReorder: 0.001 },
  });

  await page.getByRole("tab", { name: "Statistics" }).last().click();
  const chart = page.locator(".chart", { hasText: "<img src=x>" });
  await chart.locator(".key").first().waitFor();
  assert.deepEqual(await chart.locator(".key").allTextContents(), ["A", "B"]);
  assert.equal(await page.locator(".statistics img").count(), 0);
});
