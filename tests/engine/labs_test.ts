import assert from "node:assert/strict";
import { join } from "node:path";
import { simulate } from "../../mod.ts";
import { assertNear } from "../simulate.ts";
import { denet, ROOT } from "../support.ts";

const example = (name) => join(ROOT, "topologies", name);

Deno.test("Reno's throughput follows the square-root formula", async () => {
  for (const [loss, duration] of [[0.0005, "1200s"], [0.002, "900s"], [0.008, "900s"]]) {
    const text = `compile = "reno.ts", minmessagesize = 1000, maxmessagesize = 1000
      bandwidth = 1Gbps, propagationdelay = 100ms
      host a { saturated = true, sendto = "b", wan to b { probframeloss = ${loss} } }
      host b { sendto = "" }`;
    const { goodput } = await simulate({ text, folder: example("reno") }, duration, { seed: 1 });
    const formula = 8000 / 0.2 * Math.sqrt(1.5 / loss);
    assertNear(goodput, formula, 0.15 * formula);
  }
});

Deno.test("one Reno flow swings between a full pipe and queue, and half of that", async () => {
  const { measurements: [{ points }], links } = await simulate(example("reno/RENO"), "30s", {
    define: { ALONE: 1 },
  });
  const peaks = points.filter(([time, value], at) => time > 5e6 && points[at + 1]?.[1] < value);
  assert(peaks.length >= 7, `${peaks.length} peaks`);
  // 2 Mbit/s for 88 ms is 21.6 frames of 1,019 bytes, and 20 more can wait.
  for (const [, peak] of peaks) assertNear(peak, 21.6 + 20 + 1, 1.5);
  assert(links.find(({ node, to }) => node === "Left" && to === "Right").utilisation > 0.97);
});

Deno.test("two Reno flows come to share the bottleneck", async () => {
  for (const QUEUE of ["14frames", "20frames", "30frames"]) {
    const { samples } = await simulate(example("reno/RENO"), "80s", {
      define: { QUEUE },
      sampleEvery: "20s",
    });
    const [ann, bob] = [0, 1].map((flow) =>
      (samples[3].flows[flow].bytesDelivered - samples[0].flows[flow].bytesDelivered) * 8 / 60
    );
    assertNear(ann / (ann + bob), 0.5, 0.1);
    assert(ann + bob > 0.9 * 2e6 && ann + bob < 2e6);
  }
});

Deno.test("RTS/CTS beats plain sending when stations are hidden, and only then", async () => {
  const run = (...macros) =>
    simulate(example("rtscts/RTSCTS"), "10s", {
      define: Object.fromEntries(macros.map((name) => [name, 1])),
      record: ["frames"],
    });
  const hearsTheOther = ({ records }) => {
    const senders = new Map(records.flatMap((r) => r.type === "sent" ? [[r.frame, r.node]] : []));
    return records.some((r) =>
      r.type === "arrived" && r.node === "East" && senders.get(r.frame) === "West"
    );
  };
  const [polite, plain] = [await run(), await run("PLAIN")];
  assert(polite.goodput > 0.9e6 && polite.goodput > 2 * plain.goodput && polite.fairness > 0.95);
  const [nearPolite, nearPlain] = [await run("NEAR"), await run("NEAR", "PLAIN")];
  assert(nearPlain.goodput > nearPolite.goodput);
  assert.deepEqual([plain, nearPlain].map(hearsTheOther), [false, true]);
});

Deno.test("link-state routing takes the quickest path that is up", async () => {
  const { samples } = await simulate(example("routing/LINKSTATE"), "150s", {
    controls: ["50s sever South Coast", "100s repair South Coast"],
    sampleEvery: "5s",
  });
  const sent = ({ links }, via) =>
    links.find(({ node, to }) => node === "West" && to === via).frames;
  for (const [start, via] of [[0, "South"], [10, "North"], [20, "South"]]) {
    const [before, after] = [samples[start], samples[start + 8]];
    const used = ["North", "South"].filter((way) => sent(after, way) > sent(before, way));
    assert.deepEqual(used, [via]);
    assert(after.messagesDelivered - before.messagesDelivered > 25);
  }
});

Deno.test("the labs' protocols pass check", async () => {
  for (const words of ["-e 15s reno/RENO", "-e 5s rtscts/RTSCTS", "-e 1m routing/LINKSTATE"]) {
    const { code, stdout } = await denet(`check -j 1 --seeds 1 --stress ${words}`, {
      cwd: example(""),
    });
    assert.equal(code, 0, stdout);
  }
});
