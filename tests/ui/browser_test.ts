import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { denet, folderWith } from "../support.ts";
import {
  browserTest,
  button,
  type Open,
  PAIR,
  pairRunning,
  phase,
  region,
  renumbering,
  serve,
  STOP_AND_WAIT,
} from "./harness.ts";

async function talk(page: Page) {
  const [perth, sydney] = [region(page, "Perth"), region(page, "Sydney")];
  await perth.getByText("not started").waitFor();

  // One event is one node's reboot.
  await button(page, "Step").click();
  await perth.getByRole("button", { name: "Greet" }).click();
  await perth.getByText("hello from Perth").waitFor();
  await perth.getByTitle("LED 0: red").waitFor();

  await perth.getByLabel("Keyboard").fill("g'day");
  await perth.getByLabel("Keyboard").press("Enter");
  await page.locator(".arrow.flying").waitFor();
  assert.equal(await sydney.getByLabel("Output").textContent(), "");
  await button(page, "Run").click();
  await sydney.getByText("heard g'day").waitFor();
  await page.keyboard.press("Space");
  await phase(page, "Paused");

  await page.locator(".arrow.intact text", { hasText: "talk 5" }).click();
  await region(page, "Frame").getByText("67 27 64 61 79").waitFor();
  await region(page, "Frame").getByText("Perth(EV_KEYBOARDREADY").waitFor();

  // The link runs through the middle of the map.
  await page.getByRole("img", { name: "A map of 2 nodes" }).click();
  await button(page, "Sever").click();
  await sydney.getByText("link is down").waitFor();
  await button(page, "Repair").click();
  await perth.getByText("link is up").waitFor();

  await page.reload();
  await sydney.getByText("heard g'day").waitFor();
  await page.keyboard.press("t");
  await page.getByLabel("Event", { exact: true }).selectOption("EV_LINKSTATE");
  await page.getByLabel("Node", { exact: true }).selectOption("Sydney");
  await page.locator(".calls b").nth(2).waitFor({ state: "detached" });
  await page.locator(".calls b").nth(1).waitFor();
  for (const line of await page.locator(".calls b").allTextContents()) {
    assert.match(line, /^Sydney\(EV_LINKSTATE/);
  }
}

function testTalking(open: Open, t: Deno.TestContext, protocol: string) {
  return t.step(`steps, runs, types, presses and severs with ${protocol}`, async () => {
    await using view = await serve(["-O", "--protocol", protocol, PAIR]);
    const page = await open(view.address);
    await talk(page);
    await button(page, "Quit").click();
    await page.getByText("You can close this tab").waitFor();
    assert.equal((await view.exit).code, 0);
  });
}

const MISTAKES = {
  typescript: { sender: "Perth", receiver: "Sydney", number: "sending", field: "seq" },
  c: { sender: "West", receiver: "East", number: "outgoing.sequence", field: "sequence" },
  python: { sender: "Perth", receiver: "Sydney", number: "sending", field: "seq" },
};

function testDebugging(open: Open, t: Deno.TestContext, language: keyof typeof MISTAKES) {
  return t.step(`finds a sequence-number mistake in ${language} from its error`, async () => {
    const { sender, receiver, number, field } = MISTAKES[language];
    using folder = renumbering(language);
    // Only the sender has messages, and the first acknowledgement is corrupted.
    const staging = ["--at", "0s spare", "--at", `0s corrupt ${receiver} 1`];
    Deno.writeTextFileSync(
      join(folder.path, "NET"),
      folder.read("NET").replace(`host ${receiver} {`, `$& sendto = "",`),
    );
    await using view = await serve(["-g", "-T", "-O", ...staging, "NET"], folder.path);
    const page = await open(view.address);
    const variable = (node: string, path: string) =>
      region(page, node).locator(`.variable[data-path="${path}"]`);
    // Python's call only returns False, which its protocol asserts.
    const name = language === "python" ? /Assertion failed/ : /ER_DUPLICATEMSG/;
    await region(page, "Error").getByRole("heading", { name }).waitFor();

    // The receiver is right to expect 1, so the frame must be wrong to carry it.
    await button(page, "Step back to just before it").click();
    await page.getByText("This error lies ahead").waitFor();
    await variable(receiver, "expected").locator(".value", { hasText: "1" }).waitFor();
    await region(page, sender).getByRole("tab", { name: "Variables" }).click();
    await region(page, sender).getByText("Changed by EV_TIMER1").waitFor();
    await variable(sender, number).getByText("was 0").waitFor();
    assert.equal(await variable(sender, number).locator(".value").textContent(), "1");
    await region(page, sender).getByLabel("Pending timers").getByText("EV_TIMER1").waitFor();

    await page.keyboard.press("d");
    await page.locator(".arrow.corrupted").press("Enter");
    const fields = region(page, "Frame").getByLabel("Fields");
    await fields.getByRole("row", { name: new RegExp(`^${field} 0`) }).waitFor();
    await fields.getByText("corrupted").first().waitFor();
    await button(page, "Go to sending").click();
    await variable(sender, number).locator(".value", { hasText: "0" }).waitFor();

    await button(page, `Run until ${number} changes`).first().click();
    await variable(sender, number).getByText("was 0").waitFor();
    await page.getByRole("slider", { name: "Time" }).press("Home");
    await region(page, sender).getByText("not started").waitFor();
    await button(page, "Run until…").click();
    await page.getByLabel("Time to run to").fill("1h");
    await page.keyboard.press("Enter");
    await phase(page, "Error");
    await page.keyboard.press("t");
    await page.locator(".pane .calls b", { hasText: "EV_TIMER1" }).click();
    await phase(page, "Paused");
    await variable(sender, number).getByText("was 0").waitFor();
  });
}

browserTest("the page in Firefox", async (open, t) => {
  await testTalking(open, t, "talk.ts");
  await testDebugging(open, t, "typescript");
}, "Firefox");

browserTest("the page in Chromium", async (open, t) => {
  for (const protocol of ["talk.ts", "talk.c"]) await testTalking(open, t, protocol);
  for (const language of ["typescript", "c", "python"] as const) {
    await testDebugging(open, t, language);
  }

  await t.step("shows build errors, offers a rerun, and shows the line that failed", async () => {
    using folder = pairRunning("let = = 1;");
    const save = (body: string) =>
      Deno.writeTextFileSync(
        join(folder.path, "p.ts"),
        `export default function (node) {\n${body}\n}`,
      );
    await using view = await serve(["-g", "-O", "NET"], folder.path);
    const page = await open(view.address);
    await region(page, "Error").getByText("p.ts:2:").waitFor();

    const markup = "<img src=x onerror=alert(1)>";
    save(
      `console.log("${markup}"); node.setLed(0, "url(x)"); node.setDebugString("debug0", "<img>");`,
    );
    await region(page, "A").getByText(markup).waitFor();
    await region(page, "A").getByRole("button", { name: "<img>" }).waitFor();
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(
      await region(page, "A").getByTitle("LED 0").getAttribute("style"),
      "background-color: gray;",
    );

    save(`node.startTimer("timer1", 10);\nnode.on("timer1", () => node.stopTimer(7));`);
    await button(page, "Rerun").click();
    await phase(page, "Error");
    const error = region(page, "Error");
    assert.match((await error.locator("[aria-current=true]").textContent())!, /^3.*stopTimer\(7\)/);
    await error.locator(".failed", { hasText: "ER_BADTIMERID" }).waitFor();
  });

  await t.step("a slider changes a link, and the charts and saved topology follow", async () => {
    await using view = await serve([STOP_AND_WAIT]);
    const page = await open(view.address);
    await page.getByRole("slider", { name: "Loss" }).press("End");
    await region(page, "Perth – Sydney").getByText("1 in 2", { exact: true }).waitFor();
    await page.getByLabel("Speed").selectOption("64 ×");
    await button(page, "Run").click();
    await page.locator(".arrow.lost").first().waitFor({ state: "attached" });
    await page.locator(".mark.sendingTimer").first().waitFor({ state: "attached" });
    await page.getByLabel("Find a node").fill("Perth");
    await page.keyboard.press("Enter");
    for (
      const [action, down] of [["Cut off from the rest", 1], ["Heal the partition", 0]] as const
    ) {
      await button(page, "Actions").click();
      await button(page, action).click();
      await view.until(({ live }) => live!.looks[1].down.length === down);
    }
    await page.keyboard.press("s");
    await page.locator(".chart .on-screen > svg").nth(3).waitFor();
    await page.getByLabel("Update period").selectOption("10 s");
    await view.until(({ live }) => live!.charts!.period === 1e7, { charts: true });

    await button(page, "Save").click();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("The topology").click(),
    ]);
    assert.match(Deno.readTextFileSync(await download.path()), /probframeloss += 1\n/);
  });

  await t.step("--report writes a page that needs nothing else", async () => {
    using folder = folderWith();
    const file = join(folder.path, "run.html");
    const { stdout } = await denet(["-T", "-e", "30s", "--json", "--report", file, STOP_AND_WAIT]);
    const page = await open(pathToFileURL(file).href);
    assert.equal(
      await page.locator(".tiles dd").first().textContent(),
      String(JSON.parse(stdout).messagesDelivered),
    );
    await page.locator(".chart .on-screen > svg").nth(3).waitFor();
    await page.locator(".arrow.intact", { hasText: "ack" }).last().press("Enter");
    await region(page, "Frame").getByText("CNET_write_physical").waitFor();
    assert.equal(await page.evaluate(`performance.getEntriesByType("resource").length`), 0);
  });
});
