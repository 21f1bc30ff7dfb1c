import assert from "node:assert/strict";
import { join } from "node:path";
import { command, project } from "../experiment/helpers.ts";
import { MISTAKES } from "../experiment/mistakes.ts";
import { folderWith, ROOT } from "../support.ts";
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
import { browserTest, serve, STOP_AND_WAIT } from "./harness.ts";

browserTest("the sequence diagram", async (open, t) => {
  using folder = folderWith();

  await t.step("starts with a flow's route, and is saved with its names and legend", async () => {
    const page = await open(await reportOf(folder, "-e1s", ...RENO));
    await page.locator(".arrow").first().waitFor({ state: "attached" });
    assert.deepEqual(
      await page.locator(".lane b").allTextContents(),
      ["Ann", "Left", "Right", "Cat"],
    );
    assert.deepEqual(await overprinting(page.locator(".diagram")), []);
    const svg = await save(page, "Sequence diagram", "SVG");
    assert.match(
      await wordsOf(page, svg.text),
      /^Sequence diagram RENO, seed 0, 4 of 6 nodes, .* Ann Left Right Cat .*data \d+.* Frame/,
    );
    await assertSamePicture(page, (await save(page, "Sequence diagram", "PNG")).bytes, svg.text);
  });

  await t.step("has no label on another among 200 flooding hosts", async () => {
    const protocol = join(ROOT, "topologies/flooding/flooding.ts");
    const page = await open(await reportOf(folder, "-e2s", "--protocol", protocol, "-r", "200"));
    await page.getByLabel("Other nodes").check();
    await page.locator(".arrow title", { hasText: / to host/ }).first().waitFor({
      state: "attached",
    });
    assert.deepEqual(await overprinting(page.locator(".diagram")), []);
    assert(await page.locator(".arrow text").count() > 5);
  });

  await t.step("goes to a low arrow's sending on a double click", async () => {
    await using view = await serve(["-T", STOP_AND_WAIT]);
    await view.until(({ phase }) => phase === "paused");
    await view.send({ type: "until", goal: "20s" });
    await view.until(({ phase, live }) => phase === "paused" && live?.now === 20e6);
    const page = await open(view.address);
    const arrow = page.locator(".arrow.intact").last();
    const sent = /at ([\d.]+) s$/.exec((await arrow.getAttribute("aria-label"))!)![1];
    const { x, y, width, height } = (await arrow.locator("text").boundingBox())!;
    await page.mouse.click(x + width / 2, y + height / 2);
    const detail = (await page.getByRole("region", { name: "Frame" }).boundingBox())!;
    assert(detail.y < y, "the detail covers the place that was clicked");
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await view.until(({ live }) => live?.now === Math.round(Number(sent) * 1e6));
  });

  await t.step("tells a failure's story in a student's feedback, and is saved", async () => {
    using lab = project({
      "arq.ts": MISTAKES["no_sequence.ts"].source,
      "rubric.ts": `export default { topology: "NET", seeds: 1, duration: "20s",
        tests: [{ name: "<lossy>", points: 1 }] };`,
    });
    await command("mark --protocol arq.ts --feedback back rubric.ts", lab.path);
    const [{ name }] = Deno.readDirSync(join(lab.path, "back"));
    const page = await open(addressOf(lab, `back/${name}`));
    assert.deepEqual(await overprinting(page.locator("figure > svg")), []);
    const svg = await download(page.getByRole("link", { name: "SVG" }));
    assert.match(
      await wordsOf(page, svg.text),
      /^<lossy> The run failed: ER_DUPLICATEMSG .* Perth Sydney .*refuses a message.* Frame/,
    );
    const png = await download(page.getByRole("link", { name: "PNG" }));
    assert.equal(png.name, "lossy.png");
    await assertSamePicture(page, png.bytes, svg.text);
  });
});
