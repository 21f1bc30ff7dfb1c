import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as fc from "fast-check";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { Displays } from "../../src/ui/run/displays.ts";
import { History } from "../../src/ui/run/history.ts";
import { layOut } from "../../src/drawing/sequence/layout.ts";
import { diagramOf } from "../../src/ui/page/sequence/from_history.ts";
import type { Frame, Report } from "../../src/ui/wire.ts";
import { CLI, denet, folderWith } from "../support.ts";
import { PAIR, pairRunning, STOP_AND_WAIT } from "./harness.ts";

function reportIn(html: string): Report {
  return JSON.parse(/id="data">(.*?)<\/script>/s.exec(html)![1]);
}

Deno.test("a long run keeps only its latest frames and text", async () => {
  const scenario = await loadScenario({ path: PAIR });
  const history = new History(scenario, [], { budget: 100_000, frameBytes: 16 });
  const displays = new Displays(scenario.network, false);
  for (let time = 1; time <= 20_000; time++) {
    const bytes = new TextEncoder().encode(`this is line number ${time}\n`);
    const sent = { time, start: time, end: time, frame: time, length: bytes.length, bytes };
    history.record({ type: "sent", node: 0, link: 1, fate: "intact", ...sent });
    displays.record({ type: "print", node: 0, time, bytes });
  }
  const frames = history.entries.items as Frame[];
  assert(frames.length > 100 && frames.length < 200, `${frames.length} frames`);
  assert.equal(frames.at(-1)!.time, 20_000);
  assert.equal(history.contentsOf(frames[0]).hex.length, 32);
  const { text } = displays.windowOf(0);
  assert(text.length <= 16_384);
  assert.match(text, /^this is line.*20000\n$/s);
});

Deno.test("the diagram keeps the order of time, and every arrow slopes down", () => {
  const moment = fc.integer({ min: 0, max: 40 });
  const sends = fc.array(fc.tuple(moment, moment, fc.constantFrom(0, 1)), { maxLength: 30 });
  const check = fc.property(sends, (sends) => {
    const frames = sends.toSorted(([a], [b]) => a - b).map(([time, delay, node], order): Frame => ({
      ...{ kind: "frame", order, node, link: 1, length: 1, fate: "intact", arrivals: [] },
      ...{ time, start: time, end: time, receiver: 1 - node, due: time + delay },
    }));
    const scene = { nodes: [{ name: "A" }, { name: "B" }] };
    const { arrows } = layOut(diagramOf(frames, scene, [0, 1], 100), 0);
    assert.equal(arrows.length, frames.length);
    for (const { top, bottom } of arrows) assert(bottom > top);
    const points = arrows.flatMap((
      { frame, top, bottom },
    ) => [[frame.time, top], [frames[frame.id].due!, bottom]]);
    for (const [time, y] of points) assert(points.every(([other, at]) => other <= time || at > y));
  });
  fc.assert(check, { seed: 1 });
});

Deno.test("a report's charts agree with the statistics, and the run is the same without it", async () => {
  using folder = folderWith();
  const run = (...extra: string[]) =>
    denet(["-T", "-e", "2000e", "--json", ...extra, STOP_AND_WAIT], { cwd: folder.path });
  const [plain, reported] = await Promise.all([
    run(),
    run("--report", "a.html"),
    run("-e", "65536ms", "--report", "b.html"),
  ]);
  assert.equal(reported.stdout, plain.stdout);
  const { samples, statistics } = reportIn(folder.read("b.html"));
  assert(statistics.framesLost > 0 && statistics.framesCorrupted > 0);
  assert.deepEqual({ ...statistics, ...samples.at(-1) }, statistics);
});

Deno.test("a report holds a failure, and a protocol's text stays text", async () => {
  using folder = pairRunning(`throw new Error("</script><!--");`);
  const { code } = await denet("-T --report run.html NET", { cwd: folder.path });
  assert.equal(code, 1);
  const { problem } = reportIn(folder.read("run.html"));
  assert.match(problem!.title, /<\/script><!--/);
  assert.equal(problem!.source!.line, 2);
  const { stderr } = await denet(["--report", join("missing", "run.html"), "NET"], {
    cwd: folder.path,
  });
  assert.match(stderr, /^denet: cannot create missing.run\.html: /);
});

Deno.test("a headless run loads nothing of the view", async () => {
  const args = ["info", "--json", CLI];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args }).output();
  type Import = { isDynamic?: boolean; code?: { specifier: string } };
  const modules: { specifier: string; dependencies?: Import[] }[] =
    JSON.parse(new TextDecoder().decode(stdout)).modules;
  const entry = pathToFileURL(CLI).href;
  const loadedLater = ["commands/simulate.ts", "run/headless.ts"];
  const loaded = new Set([entry, ...loadedLater.map((at) => new URL(`src/cli/${at}`, entry).href)]);
  for (const url of loaded) {
    for (
      const { isDynamic, code } of modules.find(({ specifier }) =>
        specifier === url
      )?.dependencies ?? []
    ) {
      if (code && !isDynamic) loaded.add(code.specifier);
    }
  }
  assert([...loaded].some((url) => url.endsWith("/engine/simulation.ts")));
  assert.deepEqual([...loaded].filter((url) => url.includes("/src/ui/")), []);
  assert.deepEqual(modules.filter(({ specifier }) => /npm:.*preact/.test(specifier)), []);
});
