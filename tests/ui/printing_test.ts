import assert from "node:assert/strict";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { lacks } from "../experiment/helpers.ts";
import { folderWith } from "../support.ts";
import { RENO, reportOf } from "./drawings.ts";
import { browserTest, serve, STOP_AND_WAIT } from "./harness.ts";

/** Each page's text, and all their pixels. */
async function print(page: Page, folder: { path: string }) {
  const file = join(folder.path, "printed.pdf");
  Deno.writeFileSync(file, await page.pdf({ format: "A4", printBackground: true }));
  const [text, pixels] = await Promise.all([
    new Deno.Command("pdftotext", { args: ["-layout", file, "-"] }).output(),
    new Deno.Command("pdftoppm", { args: ["-r", "30", file] }).output(),
  ]);
  const pages = new TextDecoder().decode(text.stdout).split("\f").slice(0, -1);
  return { pages, pixels: pixels.stdout };
}

function assertLight(pixels: Uint8Array) {
  const pale = pixels.filter((value) => value > 240).length / pixels.length;
  assert(pale > 0.7, `only ${pale} of the paper is pale`);
}

if (!lacks("pdftotext")) {
  browserTest("printing", async (open, t) => {
    using folder = folderWith();

    await t.step("a report comes out whole and the same, from any window and theme", async () => {
      const page = await open(await reportOf(folder, "-e60s", "--set=bandwidth=500Kbps", ...RENO));
      await page.locator(".chart .line").first().waitFor();
      const charts = await page.locator(".chart").count();
      const { pages, pixels } = await print(page, folder);
      assertLight(pixels);
      assert.equal(pages.join("").match(/(40|55) s +60 s/g)!.length, charts);
      assert.match(pages.join(""), /^ *Statistic +Total$/m);
      // A diagram's times have no unit, as those of a story do.
      const sheets = pages.filter((text) => /\d\.\d{6}(?! s)/.test(text));
      assert(sheets.length > 1);
      for (const text of sheets) {
        assert.match(text, /Sequence diagram \(\d of \d\)[^]*Ann +Left +Right +Cat[^]*Frame/);
      }
      const messages = await page.locator(".mark text").allTextContents();
      assert(messages.length > 20);
      assert.deepEqual(new Set(sheets.join("").match(/msg \d+/g)), new Set(messages));

      for (const theme of ["dark", "light"]) {
        await page.getByRole("button", { name: "Light or dark" }).click();
        assert.equal(await page.locator("html").getAttribute("data-theme"), theme);
        for (const width of [1366, 1536, 1920]) {
          await page.setViewportSize({ width, height: 900 });
          const again = await print(page, folder);
          assert.deepEqual(again.pages, pages, `${theme} at ${width}`);
          assert(again.pixels.every((value, at) => value === pixels[at]), `${theme} at ${width}`);
        }
      }
    });

    await t.step("the live view prints the tab that is open", async () => {
      await using view = await serve(["-g", "-T", "-e20s", STOP_AND_WAIT]);
      await view.until(({ phase }) => phase === "finished");
      const page = await open(view.address);
      await page.emulateMedia({ colorScheme: "dark" });
      await page.locator(".arrow").first().waitFor({ state: "attached" });
      const diagram = await print(page, folder);
      assertLight(diagram.pixels);
      for (const text of diagram.pages) assert.match(text, /Perth +Sydney/);
      await page.keyboard.press("s");
      await page.locator(".chart .line").first().waitFor({ state: "attached" });
      const charts = await print(page, folder);
      assertLight(charts.pixels);
      assert.equal(charts.pages.join("").match(/15 s +20 s/g)!.length, 4);
      assert.match(charts.pages.join(""), /EV_REBOOT/);
    });
  });
}
