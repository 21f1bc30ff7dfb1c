import assert from "node:assert/strict";
import { assertNear, SECOND, TWO_HOSTS } from "../simulate.ts";
import { withTraffic } from "./traffic.ts";

/** A byte takes 1 ms. */
const SLOW = "bandwidth = 8000bps propagationdelay = 1ms";

/** Writes frames of these lengths at once, at 1 ms. */
function burst(node, lengths) {
  node.on("physicalReady", () => tell(node.readPhysical().data.length));
  node.on("timer1", () => {
    for (const length of lengths) {
      const write = length < 0 ? node.writePhysicalReliable : node.writePhysical;
      write(1, new Uint8Array(Math.abs(length)));
    }
    const { frames, bytes, drops } = node.getQueueInfo(1);
    tell("queue", frames, bytes, drops, "|");
  });
  if (node.number === 0) node.startTimer("timer1", 1000);
}

async function heard(limit: string, lengths: string, script = "") {
  const topology = `${SLOW} queuelimit = ${limit} ${TWO_HOSTS}`;
  const { told } = await withTraffic(topology, burst, { args: lengths.split(" "), script });
  return told.flat().join(" ");
}

Deno.test("a queue holds its limit besides the frame being sent, and drops the rest", async () => {
  assert.equal(await heard("2frames", "10 20 30 40 50"), "queue 2 50 2 | 10 20 30");
  assert.equal(await heard("0frames", "10 20"), "queue 0 0 1 | 10");
  assert.equal(await heard("60bytes", "100 20 50 40 1"), "queue 2 60 2 | 100 20 40");
  assert.equal(await heard("none", "1 2 3 4 5 6 7"), "queue 6 27 0 | 1 2 3 4 5 6 7");
  assert.equal(await heard("1frames", "10 20 -30 40"), "queue 2 50 1 | 10 20 30");
  assert.equal(await heard("0frames", "1 2", "0s set queuelimit none"), "queue 1 2 0 | 1 2");
});

Deno.test("an overflow is its own fate, and a link's figures stop at the present", async () => {
  const { only, statistics, loads } = await withTraffic(
    `${SLOW} queuelimit = 2frames ${TWO_HOSTS}`,
    burst,
    { args: ["10", "20", "30", "40"], watch: ["frames"], time: 21_000 },
  );
  assert.deepEqual(only("sent").map(({ fate, nth }) => `${nth} ${fate}`).slice(2), [
    "3 intact",
    "4 overflowed",
  ]);
  assert.deepEqual([statistics.framesTransmitted, statistics.framesLost], [3, 0]);
  assert.deepEqual(loads[0], {
    ...{ node: 0, link: 1, frames: 3, bytes: 60, busyTime: 20_000, utilisation: 20 / 21 },
    ...{ queueTime: 30_000, meanQueue: 30 / 21, peakQueue: 2 },
    ...{ queuedFrames: 1, queuedBytes: 30, drops: 1 },
  });
});

/** Poisson arrivals at this load, of frames that take 1 ms on average. */
function poisson(node, [load, sizes]) {
  const exponential = (mean) => Math.max(1, Math.round(-mean * Math.log(1 - Math.random())));
  const bytes = new Uint8Array(30_000);
  node.on("timer1", () => {
    node.writePhysical(1, bytes.subarray(0, sizes === "fixed" ? 1000 : exponential(1000)));
    node.startTimer("timer1", exponential(1000 / load));
  });
  if (node.number === 0) node.startTimer("timer1", 1);
}

const FAST = "bandwidth = 8Mbps propagationdelay = 0";

Deno.test("a bounded queue blocks as M/M/1/K does", async () => {
  for (const [load, room] of [[0.8, 4], [1.2, 9]]) {
    const { loads: [link] } = await withTraffic(
      `${FAST} queuelimit = ${room}frames ${TWO_HOSTS}`,
      poisson,
      { args: [`${load}`, "exponential"], time: 200 * SECOND, seed: 1 },
    );
    const chanceOf = (n: number) => (1 - load) * load ** n / (1 - load ** (room + 2));
    const waiting = Array.from({ length: room + 1 }, (_, n) => n * chanceOf(n + 1));
    const meanQueue = waiting.reduce((sum, term) => sum + term);
    const blocking = chanceOf(room + 1);
    assertNear(link.drops / (link.drops + link.frames), blocking, blocking * 0.04);
    assertNear(link.utilisation, 1 - chanceOf(0), 0.01);
    assertNear(link.meanQueue, meanQueue, meanQueue * 0.03);
    assert.equal(link.peakQueue, room);
  }
});

Deno.test("frames wait as in M/D/1, by their records and by the link's figures", async () => {
  for (const load of [0.3, 0.7]) {
    const run = (time: number, watch = []) =>
      withTraffic(`${FAST} ${TWO_HOSTS}`, poisson, { args: [`${load}`, "fixed"], time, watch });
    const { loads: [link] } = await run(300 * SECOND);
    const wait = 1000 * load / (2 * (1 - load));
    assertNear(link.queueTime / link.frames, wait, wait * 0.04);
    assertNear(link.utilisation, load, 0.01);

    const { only, loads } = await run(SECOND, ["frames"]);
    const waits = only("sent").map(({ start, time }) => Math.min(start, SECOND) - time);
    assert.equal(loads[0].queueTime, waits.reduce((sum, each) => sum + each));
    assert.deepEqual((await run(SECOND)).loads, loads);
  }
});
