import assert from "node:assert/strict";
import { command, project } from "../experiment/helpers.ts";
import { MISTAKES } from "../experiment/mistakes.ts";
import { folderWith } from "../support.ts";
import {
  addressOf,
  assertSamePicture,
  download,
  overprinting,
  RENO,
  reportOf,
  save,
  wordsOf,
} from "./drawings.ts";
import { browserTest, renumbering, serve } from "./harness.ts";

browserTest("a run's charts", async (open, t) => {
  using folder = folderWith();
  const page = await open(await reportOf(folder, "-e150s", "--set=bandwidth=200Kbps", ...RENO));
  await page.emulateMedia({ colorScheme: "dark" });
  const chart = (title: string) => page.locator(`.chart:has(svg[aria-label="${title}"])`);

  await t.step("have round ticks in one unit, and give the time under the pointer", async () => {
    await chart("cwnd").waitFor();
    assert.deepEqual(
      await chart("cwnd").locator(".x-axis text").allTextContents(),
      ["0", "20 s", "40 s", "60 s", "80 s", "100 s", "120 s", "140 s"],
    );
    await chart("cwnd").locator(".readout").hover();
    const readout = await chart("cwnd").getByRole("status").textContent();
    assert.match(readout!, /^7[45]\.\d{6} sAnn [\d.]+Bob [\d.]+$/);
  });

  await t.step("draw the queue's drops, up to the table's total at the very end", async () => {
    const cells = await page.getByRole("row", { name: /^Left → Right/ }).locator("td")
      .allTextContents();
    const rows = (await save(page, "Queue drops so far", "CSV")).text.trim().split("\n");
    const column = rows[0].split(",").indexOf("Left → Right"), last = rows.at(-1)!.split(",");
    assert.deepEqual([last[0], last[column]], ["150", cells.at(-1)]);
    assert(Number(last[column]) > 0);
    await chart("Frames per second").getByText("Queue full").waitFor();
  });

  await t.step("are saved light, with a title and the lines that are shown", async () => {
    const svg = await save(page, "cwnd", "SVG");
    assert.equal(svg.name, "RENO-cwnd.svg");
    // On so slow a link Bob starves, which the report finds if it has the time.
    const stalls = await page.getByRole("heading", { name: "STALL" }).count() > 0;
    const keys = stalls ? "Ann Bob The run failed" : "Ann Bob";
    assert.match(await wordsOf(page, svg.text), new RegExp(`^cwnd RENO, seed 0 .* ${keys}$`));
    await assertSamePicture(page, (await save(page, "cwnd", "PNG")).bytes, svg.text);
    await chart("cwnd").getByRole("button", { name: "Ann" }).click();
    assert.equal(await chart("cwnd").locator(".line").count(), 1);
    assert.match(
      (await save(page, "cwnd", "CSV")).text,
      stalls ? /^seconds,Bob,failed\n10[\d.]*,\d/ : /^seconds,Bob\n10[\d.]*,\d/,
    );
  });

  await t.step("mark a failure in the live view, but not before it", async () => {
    using wrong = renumbering("typescript");
    await using view = await serve(["-g", "-T", "NET"], wrong.path);
    const page = await open(view.address);
    await page.getByRole("region", { name: "Error" }).waitFor();
    await page.keyboard.press("s");
    await page.locator(".chart .failed").nth(3).waitFor();
    const failure = /The run failed at [\d.]+ s: ER_DUPLICATEMSG/;
    assert.match(await wordsOf(page, (await save(page, "Goodput", "SVG")).text), failure);
    await page.keyboard.press("d");
    await page.locator(".mark.fault").waitFor();
    assert.match(await wordsOf(page, (await save(page, "Sequence diagram", "SVG")).text), failure);
    await page.keyboard.press("s");
    await page.locator(".chart .failed").first().waitFor();
    await view.send({ type: "back" });
    await page.locator(".chart .failed").first().waitFor({ state: "detached" });
    await page.locator(".chart .line").first().waitFor({ state: "attached" });
  });
});

browserTest("a comparison's charts", async (open, t) => {
  using folder = project({ "bad.ts": MISTAKES["no_sequence.ts"].source });
  const compare = async (options: string) => {
    await command(
      "compare --protocol stopandwait.ts --protocol bad.ts --set probframecorrupt=0 -j 1 " +
        `--seeds 4 -e 1m --html page.html ${options} NET`,
      folder.path,
    );
    const page = await open(addressOf(folder, "page.html"));
    const figure = page.locator("figure").first();
    return { page, figure, saved: (name) => download(figure.getByRole("link", { name })) };
  };

  await t.step("mark a bar whose runs failed, in every form", async () => {
    const { page, figure, saved } = await compare("--set probframeloss=2%");
    assert.match((await figure.locator(".failed").textContent())!, /^bad.ts3 of 4 runs failed/);
    const svg = await saved("SVG");
    assert.match(await wordsOf(page, svg.text), /^Goodput .* bad.ts 3 of 4 runs failed$/);
    await assertSamePicture(page, (await saved("PNG")).bytes, svg.text);
    assert.match((await saved("CSV")).text, /,ci95,runs,failed\n.*,4,0\nbad.ts,[\d.]+,,1,3\n$/);
  });

  await t.step("colour by protocol, label every setting, and mark failed points", async () => {
    const { page, figure, saved } = await compare(
      "--vary probframeloss=0,0.1%,1%,10%,100% --vary bandwidth=56Kbps,1Mbps",
    );
    assert.deepEqual(
      await figure.locator(".x-axis text").allTextContents(),
      ["0", "0.1%", "1%", "10%", "100%"],
    );
    assert.deepEqual(await overprinting(figure.locator("svg")), []);
    const looks = (name) =>
      figure.locator(".series > path:first-child").evaluateAll(
        (lines, name) => lines.map((line) => line.getAttribute(name)),
        name,
      );
    const [[one, , other], [plain, dashed]] = [
      await looks("stroke"),
      await looks("stroke-dasharray"),
    ];
    assert(one !== other && plain !== dashed);
    assert.deepEqual(await looks("stroke"), [one, one, other, other]);
    assert.deepEqual(await looks("stroke-dasharray"), [plain, dashed, plain, dashed]);
    assert.deepEqual(await figure.locator(".failed title").allTextContents(), [
      "bad.ts, bandwidth=56Kbps at 1%: 2 of 4 runs failed",
      "bad.ts, bandwidth=56Kbps at 10%: 4 of 4 runs failed",
      "bad.ts, bandwidth=1Mbps at 1%: 1 of 4 runs failed",
      "bad.ts, bandwidth=1Mbps at 10%: 4 of 4 runs failed",
    ]);
    const words = await wordsOf(page, (await saved("SVG")).text);
    assert.match(words, /bad.ts, bandwidth=56Kbps \(6 of 20 runs failed\).*Some runs failed/);
  });
});
