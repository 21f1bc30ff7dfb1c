import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Locator, Page } from "playwright-core";
import { denet, ROOT } from "../support.ts";

export const RENO = ["--workers=per-scope", join(ROOT, "topologies/reno/RENO")];

/** Writes a run's report in `folder`, and returns its address. */
export async function reportOf(folder: { path: string }, ...args: string[]) {
  await denet(["-WT", "--report", "run.html", ...args], { cwd: folder.path });
  return addressOf(folder, "run.html");
}

export function addressOf(folder: { path: string }, name: string) {
  return pathToFileURL(join(folder.path, name)).href;
}

export async function download(control: Locator) {
  const [file] = await Promise.all([control.page().waitForEvent("download"), control.click()]);
  const bytes = Deno.readFileSync(await file.path());
  return { name: file.suggestedFilename(), bytes, text: new TextDecoder().decode(bytes) };
}

/** Saves from the menu of a figure in a report or the live view. */
export async function save(page: Page, title: string, kind: string) {
  await page.getByRole("button", { name: `Save ${title}`, exact: true }).click();
  return download(page.locator(":popover-open button", { hasText: kind }));
}

/** The words of an SVG file, which must be well formed and need nothing from a page. */
export async function wordsOf(page: Page, svg: string): Promise<string> {
  assert.doesNotMatch(svg, /var\(|light-dark|color-mix|currentColor/);
  assert.match(svg, /<rect [^>]*fill="#ffffff"/);
  return await page.evaluate((svg) => {
    const file = new DOMParser().parseFromString(svg, "image/svg+xml");
    if (file.querySelector("parsererror")) throw new Error(file.documentElement.textContent);
    return [...file.querySelectorAll("text")].map((text) => text.textContent).join(" ");
  }, svg);
}

/** The PNG is the SVG at twice the size, drawn on white. */
export async function assertSamePicture(page: Page, png: Uint8Array, svg: string) {
  const size = /width="(\d+)" height="(\d+)"/.exec(svg)!.slice(1).map((length) => 2 * +length);
  const found = await page.evaluate(async (data) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
    await image.decode();
    const { width, height } = image, pen = new OffscreenCanvas(width, height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const pixels = new Uint32Array(pen.getImageData(0, 0, width, height).data.buffer);
    const inked = pixels.filter((pixel) => pixel !== 0xffffffff).length / pixels.length;
    return { size: [width, height], inked };
  }, png.toBase64());
  assert.deepEqual(found.size, size);
  assert(found.inked > 0.01 && found.inked < 0.4, `${found.inked} of it has ink`);
}

/** The pairs of labels whose letters lie on one another. */
export function overprinting(drawing: Locator): Promise<string[]> {
  return drawing.evaluate((svg) => {
    const labels = [...svg.querySelectorAll("text")].map((text) => {
      const { x, y, width, height } = text.getBBox(), matrix = text.getCTM();
      const points = [];
      for (let along = 1; along < width; along += 2) {
        for (const up of [-4, 0, 4]) {
          points.push(new DOMPoint(x + along, y + height / 2 + up).matrixTransform(matrix));
        }
      }
      const covers = (point) => {
        const own = point.matrixTransform(matrix.inverse());
        return own.x > x && own.x < x + width && Math.abs(own.y - y - height / 2) < 4.5;
      };
      return { words: text.textContent, points, covers, box: text.getBoundingClientRect() };
    });
    return labels.flatMap((a, at) =>
      labels.slice(at + 1).filter((b) =>
        a.box.bottom > b.box.top && b.box.bottom > a.box.top && b.points.some(a.covers)
      ).map((b) => `${a.words} / ${b.words}`)
    );
  });
}
