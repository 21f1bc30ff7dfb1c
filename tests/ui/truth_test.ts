import assert from "node:assert/strict";
import { join } from "node:path";
import * as fc from "fast-check";
import type { Page } from "playwright-core";
import { type Network, parseTopology } from "../../src/topology/mod.ts";
import { duration, size } from "../../src/ui/page/format.ts";
import { denet, folderWith } from "../support.ts";
import { browserTest, button, outcome, region, serve, type View } from "./harness.ts";

/** It survives anything, and whatever is done to the network shows in its figures. */
const PROTOCOL = `export default function (node) {
  const flood = (bytes) => {
    for (let link = 1; link <= node.linkCount; link++) {
      if (node.links[link].up) node.writePhysical(link, bytes);
    }
  };
  node.on("applicationReady", () => flood(node.readApplication().data));
  node.on("keyboardReady", () => flood(new TextEncoder().encode(node.readKeyboard())));
  node.on("physicalReady", () => node.readPhysical());
  node.on("drawFrame", () => ({ text: "frame" }));
  node.enableApplication();
}`;
const topology = (edition: number) =>
  `compile = "p.ts" messagerate = ${200 + edition}ms drawframes = true probframeloss = 3
  host A { maxmessagesize = 500bytes, winopen = true, wan to B { probframeloss = ${edition % 4} } }
  host B { maxmessagesize = 8000bytes, wan to C }
  host C { }`;
const GIVEN = ["-S", "4", "--at", "700ms type A given", "--at", "1500ms set loss 2 B C"];
const PANELS = ["A – B", "A", "Whole network"];

const chance = (n: number) =>
  n === 0
    ? "never"
    : n < 1
    ? `${+(100 * n).toPrecision(3)}%`
    : `1 in ${(2 ** n).toLocaleString("en")}`;
/** For each slider: the attribute that it names, and how it words it. */
const OF_HOSTS = {
  "A message every": ["messageRate", duration],
  "Shortest message": ["minMessageSize", size],
  "Longest message": ["maxMessageSize", size],
};
const OF_LINKS = { Loss: ["probFrameLoss", chance], Delay: ["propagationDelay", duration] };
const SLIDERS = [
  ...Object.keys(OF_LINKS).map((label) => ["A – B", label]),
  ...Object.keys(OF_HOSTS).map((label) => ["A", label]),
  ...Object.keys({ ...OF_HOSTS, ...OF_LINKS }).map((label) => ["Whole network", label]),
];

/** The nodes or ends of links that a slider stands for. */
function ownersOf({ nodes }: Network, panel: string, label: string) {
  if (label in OF_HOSTS) return panel === "A" ? nodes.slice(0, 1) : nodes;
  return panel === "A – B"
    ? [nodes[0].links[0], nodes[1].links[0]]
    : nodes.flatMap(({ links }) => links);
}

const networkOf = async (view: View) => parseTopology(await view.get("topology"));

async function expectTruth(page: Page, view: View) {
  const network = await networkOf(view), { now, looks } = (await view.ask()).live!;
  const wanted = {
    clock: (now / 1e6).toFixed(6),
    link: looks[0].down.length > 0 ? "Repair" : "Sever",
    trace: network.nodes[0].trace,
    sliders: SLIDERS.map(([panel, label]) => {
      const [attribute, describe] = OF_HOSTS[label] ?? OF_LINKS[label];
      const values = new Set(
        ownersOf(network, panel, label).map((owner) => describe(owner[attribute])),
      );
      return values.size > 1 ? "differs" : [...values][0];
    }),
  };
  const read = () =>
    page.evaluate((sliders) => ({
      clock: document.querySelector(".clock b")?.textContent,
      link: document.querySelector(".split button")?.textContent,
      trace: document.querySelector(".card [type=checkbox]")?.checked,
      sliders: sliders.map(([panel, label]) =>
        document.querySelector(`[aria-label="${panel}"] [aria-label="${label}"]`)?.ariaValueText
          .replace(/:.*/, "")
      ),
    }), SLIDERS);
  // The page is always an answer behind.
  for (
    let tries = 0;
    tries < 500 && JSON.stringify(await read()) !== JSON.stringify(wanted);
    tries++
  ) {
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  assert.deepEqual(await read(), wanted);
}

const deed = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      slider: fc.constantFrom(...SLIDERS),
      key: fc.constantFrom("ArrowRight", "ArrowLeft", "End"),
    }),
  },
  { weight: 3, arbitrary: fc.record({ advance: fc.integer({ min: 1, max: 2e6 }) }) },
  {
    weight: 2,
    arbitrary: fc.constantFrom("Step", "Back", "Back", "Restart").map((press) => ({ press })),
  },
  {
    weight: 3,
    arbitrary: fc.constantFrom(
      "link",
      "outage",
      "trace",
      "Crash",
      "Reboot",
      "Cut off from the rest",
      "Heal the partition",
    ).map((act) => ({ act })),
  },
  { weight: 1, arbitrary: fc.record({ rewind: fc.integer({ min: 1, max: 99 }) }) },
  { weight: 1, arbitrary: fc.record({ edition: fc.nat(99) }) },
);

browserTest("whatever is done, the page shows the run and the script repeats it", async (open) => {
  using folder = folderWith({ "p.ts": PROTOCOL, NET: topology(0) });
  await using view = await serve([...GIVEN, "NET"], folder.path);
  const page = await open(view.address);
  await page.setViewportSize({ width: 2400, height: 1400 });
  await button(page, "Settings for the whole network").click();
  for (const panel of PANELS) await region(page, panel).waitFor();
  const [link, a] = PANELS.map((panel) => region(page, panel));
  await a.getByRole("tab", { name: "Settings" }).click();

  let answered = Promise.resolve();
  page.on(
    "request",
    (request) => request.url().endsWith("command") && (answered = request.response()),
  );
  /** Some deeds rightly send nothing, as a slider at its end does. */
  const inPage = async (act: () => Promise<unknown>) => {
    await act();
    await page.evaluate(() => fetch("script").then((response) => response.text()));
    await answered;
  };
  const click = (target) =>
    inPage(async () => await target.isEnabled() ? target.click() : page.keyboard.press("Tab"));

  async function slide([panel, label]: string[], key: string) {
    const [before, { now }] = [await networkOf(view), (await view.ask()).live!];
    await inPage(() =>
      region(page, panel).getByRole("slider", { name: label, exact: true }).press(key)
    );
    const after = await networkOf(view), [attribute] = OF_HOSTS[label] ?? OF_LINKS[label];
    const values = ownersOf(after, panel, label).map((owner) => owner[attribute]);
    // It may have been refused, or have acted together with a given control.
    if (JSON.stringify(after) === JSON.stringify(before) || now === 1_499_999) return;
    // It gave one value to all that it names, and changed nothing else.
    for (const owner of ownersOf(before, panel, label)) owner[attribute] = values[0];
    assert.deepEqual(after, before);
  }

  async function perform({ slider, key, advance, press, act, rewind, edition }) {
    const { now } = (await view.ask()).live!;
    if (slider) await slide(slider, key);
    else if (press) await click(button(page, press));
    else if (advance) {
      await view.send({ type: "until", goal: { kind: "time", time: now + advance } });
    } else if (rewind) {
      await view.send({ type: "goTo", place: { time: Math.floor(now * rewind / 100) } });
    } else if (act === "link") await click(link.locator(".split > button").first());
    else if (act === "trace") await click(a.getByLabel("Trace events"));
    else if (act) {
      const [panel, menu, item] = act === "outage"
        ? [link, "Timed outages", "Sever for 10 s"]
        : [a, "Actions", act];
      await button(panel, menu).click();
      await click(button(panel, item));
      await page.evaluate(() => document.querySelector(":popover-open")?.hidePopover());
    } else {
      Deno.writeTextFileSync(join(folder.path, "NET"), topology(edition));
      await click(button(page, "Rerun"));
    }
    await view.until(({ phase, live }) => phase === "paused" && live);
  }

  const story = fc.array(deed, { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(story, async (deeds) => {
    await view.send({ type: "restart" });
    for (const deed of [{ advance: 1e6 }, ...deeds]) {
      await perform(deed);
      await expectTruth(page, view);
    }
    // It is saved wherever the run stands, and compared beyond the end of any outage.
    Deno.writeTextFileSync(join(folder.path, "script"), await view.get("script"));
    const time = (await view.ask()).live!.furthest + 11e6;
    await view.send({ type: "until", goal: { kind: "time", time } });
    const { live } = await view.until(({ phase, live }) =>
      phase === "paused" && live?.now === time
    );
    const { stdout, stderr } = await denet(
      ["-T", "--json", "-e", `${time}us`, ...GIVEN, "--script", "script", "NET"],
      { cwd: folder.path },
    );
    assert(stdout, stderr);
    const [shown, replayed] = [outcome(live!.statistics), outcome(JSON.parse(stdout))];
    for (const name in shown) assert.deepEqual(replayed[name], shown[name], name);
  });
  await fc.assert(property, { seed: 27, numRuns: 4, endOnFailure: true });
});
