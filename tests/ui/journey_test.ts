import assert from "node:assert/strict";
import { join } from "node:path";
import type { Page } from "playwright-core";
import type { Entry, Followed, Frame, Journey } from "../../src/ui/wire.ts";
import { folderWith, ROOT } from "../support.ts";
import { reportOf, save, wordsOf } from "./drawings.ts";
import { browserTest, button, pairRunning, region, serve, type View } from "./harness.ts";

const example = (path: string) => join(ROOT, "topologies", path);
const STACK = example("stack/STACK");
const framesOf = (entries: Entry[]) => entries.filter((entry) => entry.kind === "frame");
const numbersOf = (entries: Entry[]) => framesOf(entries).map(({ number }) => number);
const messagesOf = (entries: Entry[], kind = "generated") =>
  entries.flatMap((entry) => entry.kind === kind ? [entry.message] : []);

/** Runs to a time, and gives the whole history. */
async function historyAt(view: View, seconds: number) {
  const { live } = await view.until(({ phase }) => phase === "paused");
  await view.send({ type: "until", goal: `${seconds}s` });
  await view.until(({ phase, live }) => phase === "paused" && live?.now === seconds * 1e6);
  const nodes = [...live.scene.nodes.keys()], entries: Entry[] = [];
  for (let more = true; more;) {
    const before = entries[0]?.order;
    const sequence = { nodes, messages: true, allTimers: false, otherNodes: true, before };
    const { items, hasEarlier } = (await view.ask({ sequence })).live.sequence;
    entries.unshift(...items);
    more = hasEarlier;
  }
  return entries;
}

async function follow(view: View, followed: Followed): Promise<Journey> {
  const isFound = ({ live }) => live && live.journey.title !== "Following it…";
  return (await view.until(isFound, { followed })).live.journey;
}

/** What the example stack's own headers say that a frame is. */
async function segmentIn(view: View, { order }: Frame) {
  const bytes = Uint8Array.fromHex((await view.ask({ frame: order })).live.frame.hex);
  if (bytes[0] !== 0 || bytes[9] !== 0) return "other";
  return [bytes[13] ? "receipt" : "piece", bytes[10], bytes[11], bytes[14]].join();
}

Deno.test("a journey through the stack is just the frames that its headers say", async () => {
  await using view = await serve([STACK]);
  const entries = await historyAt(view, 4), frames = framesOf(entries);
  const segments = await Promise.all(frames.map((frame) => segmentIn(view, frame)));
  const holding = (segment: string) => frames.filter((_, at) => segments[at] === segment);
  const journeys: Journey[] = [];
  for (const message of messagesOf(entries)) {
    const { source, destination, sequence } = message;
    const wanted = holding(`piece,${source},${destination},${sequence}`);
    const journey = await follow(view, { message });
    assert.deepEqual(numbersOf(journey.entries), numbersOf(wanted), journey.title);
    assert.deepEqual((await follow(view, { frame: wanted.at(-1) })).entries, journey.entries);
    journeys.push(journey);
  }
  const isHard = ({ hops }) => hops.length > 1 && hops.some((hop) => hop.harmed && hop.frames > 3);
  assert(journeys.some(isHard), "none had several hops, fragments and a retransmission");

  // A receipt holds no message, so it is followed by cause, from its last hop back to its first.
  const receipts = [...new Set(segments)].filter((name) => name.startsWith("receipt")).map(holding)
    .find((all) => all.length > 2 && all.every(({ cause, fate }) => cause && fate === "intact"));
  const { entries: chain, caveats } = await follow(view, { frame: receipts.at(-1) });
  assert.deepEqual(numbersOf(chain.filter(({ length }) => length > 9)), numbersOf(receipts));
  assert.match(caveats.join(" "), /No message was found in it\. Followed by cause/);
});

for (
  const [path, seconds] of [
    ["c/stack/STACK", 4],
    ["c/flooding/FLOODING", 15],
    ["routing/ROUTING", 20],
    ["python/stopandwait/STOPANDWAIT", 8],
  ] as const
) {
  Deno.test(`each journey in ${path} leads from source to destination, and shares no frame`, async () => {
    await using view = await serve([example(path)]);
    const delivered = messagesOf(await historyAt(view, seconds), "delivered"), all: number[] = [];
    assert(delivered.length > 3);
    for (const message of delivered) {
      const { hops, entries, caveats } = await follow(view, { message });
      const reached = new Set([message.source]);
      for (const { from, to } of hops) {
        assert(reached.has(from));
        reached.add(to);
      }
      assert(reached.has(message.destination));
      assert.match(caveats[0], /^Followed by its bytes/);
      assert.doesNotMatch(caveats.join(), /No frame has been seen/);
      all.push(...numbersOf(entries));
    }
    assert.equal(new Set(all).size, all.length);
  });
}

Deno.test("a journey says what it could not follow", async (t) => {
  const sending = (write: string, more = "") =>
    `${more}
    node.on("applicationReady", () => {
      const { data } = node.readApplication();
      ${write}
    });
    node.on("physicalReady", () => node.readPhysical());
    if (node.number === 0) node.enableApplication();`;
  const HALVES =
    "node.writePhysical(1, data.subarray(0, 60)); node.writePhysical(1, data.subarray(60));";
  const first = async (body: string, attributes = "") => {
    using folder = pairRunning(body, `minmessagesize = 200bytes ${attributes}`, { log: "" });
    await using view = await serve(["NET"], folder.path);
    const [message] = messagesOf(await historyAt(view, 5));
    const { entries, caveats } = await follow(view, { message });
    return { frames: numbersOf(entries), said: caveats.join(" "), log: folder.read("log") };
  };
  const LOG = `Deno.writeTextFileSync("log", "x", { append: true });`;

  await t.step("bytes that were never sent", async () => {
    const { frames, said } = await first(sending("node.writePhysical(1, data.subarray(0, 60));"));
    assert.deepEqual(frames, [1]);
    assert.match(said, /No frame has been seen to hold bytes 60 to \d+\.$/);
  });

  await t.step("a run that writes files is not replayed", async () => {
    const { frames, said, log } = await first(sending(HALVES, LOG), 'allow = "write=log"');
    assert.deepEqual([frames, log], [[1], "xx"]);
    assert.match(said, /^Followed by its header alone, since a run that uses files/);
  });

  await t.step("a replay that goes differently is not believed", async () => {
    const { frames, said } = await first(
      sending("node.writePhysical(1, data.filter((byte, at) => at < 40 || byte < 64));"),
    );
    assert.deepEqual(frames, [1]);
    assert.match(said, /header alone, since the run goes differently/);
  });

  await t.step("a disguised message is followed by cause", async () => {
    const { frames, said } = await first(sending("node.writePhysical(1, data.map((b) => ~b));"));
    assert.deepEqual(frames, [1]);
    assert.match(said, /start from the handler that took it\. Followed by cause/);
  });
});

Deno.test("a journey keeps up with the run, through controls and travel", async () => {
  await using view = await serve([example("flooding/FLOODING")]);
  const [message] = messagesOf(await historyAt(view, 8));
  const count = async (message) => framesOf((await follow(view, { message })).entries).length;
  // Six nodes on eight links each pass it to all but the one that it came from.
  assert.equal(await count(message), 11);
  await view.send({ type: "goTo", place: { time: message.time } });
  assert(await count(message) < 5);
  const ahead = await follow(view, { message: { ...message, time: 7e6 } });
  assert.equal(ahead.title, "The selected message lies ahead.");
  assert.equal(
    await view.send({ type: "control", controls: [{ action: "sever", node: 0, link: 1 }] }),
    "",
  );
  const later = messagesOf(await historyAt(view, 20)).filter(({ time }) => time > message.time);
  assert.equal(await count(later[0]), 9);
  assert.match((await follow(view, { message: later[0] })).caveats[0], /^Followed by its bytes/);
});

const strong = (page: Page) => page.locator(".diagram .arrow.leading:not([opacity])");

/** How many of the map's pixels are dark, as those of a node's name are unless it is dimmed. */
function ink(page: Page) {
  return page.locator(".map canvas").evaluate(async (canvas: HTMLCanvasElement) => {
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((blue, at) => at % 4 === 2 && blue < 110 && data[at + 1] > 200).length;
  });
}

browserTest("selecting shows a whole journey and dims the rest", async (open, t) => {
  await t.step("in the live view", async () => {
    await using view = await serve([STACK]);
    await historyAt(view, 6);
    const page = await open(view.address), caption = region(page, "Journey");
    const lanes = () => page.locator(".lane b").allTextContents();
    await page.locator(".mark.delivered").last().waitFor();
    const [firstLanes, firstInk] = [await lanes(), await ink(page)];
    await page.locator(".mark.delivered").last().click();
    await caption.getByText("Message 1 from Cairns to Perth: 6 frames, 1 lost or damaged")
      .waitFor();
    await page.getByRole("img", { name: "journey: Cairns to Darwin, Darwin to Perth" }).waitFor();
    assert(await ink(page) < 0.6 * firstInk);
    assert.deepEqual((await lanes()).slice(0, 3), ["Cairns", "Darwin", "Perth"]);
    assert.equal(await strong(page).count(), 6);
    assert(await page.locator(".diagram .arrow[opacity]").count() > 20);
    assert.equal((await view.ask()).live.now, 6e6);

    await page.getByLabel("Journey only").check();
    await page.locator(".diagram .arrow[opacity]").first().waitFor({ state: "detached" });
    assert.equal(await strong(page).count(), 6);
    const { text } = await save(page, "Sequence diagram", "SVG");
    assert.match(await wordsOf(page, text), /only: Message 1 from Cairns to Perth/);

    await page.locator(".mark.generated").dblclick();
    await caption.getByText(": 2 frames.").waitFor();
    await page.keyboard.press("Escape");
    await caption.waitFor({ state: "detached" });
    assert.deepEqual(await lanes(), firstLanes);
    assert.equal(await page.locator(".diagram .arrow[opacity]").count(), 0);
  });

  await t.step("in a report, by headers", async () => {
    using folder = folderWith();
    const page = await open(await reportOf(folder, "-e10s", example("flooding/FLOODING")));
    await strong(page).first().dispatchEvent("click");
    await region(page, "Journey").getByText(/11 frames[^]*header alone/).waitFor();
    assert.equal(await strong(page).count(), 11);
    assert.equal(new Set(await strong(page).locator("title").allTextContents()).size, 1);
    await button(page, "Stop following").click();
    await page.locator(".diagram .arrow[opacity]").first().waitFor({ state: "detached" });
  });
});
