import assert from "node:assert/strict";
import { assertNear } from "../simulate.ts";
import { denet } from "../support.ts";

async function run(example: string, ...flags: string[]) {
  const { code, stdout, stderr } = await denet([
    "-WT",
    "--json",
    "--workers=per-scope",
    ...flags,
    `topologies/${example}`,
  ]);
  assert.equal(code, 0, stderr);
  return { ...JSON.parse(stdout.split("\n").at(-2)!), stdout, stderr };
}

Deno.test("stop-and-wait's throughput matches its formula", async () => {
  const fixed = [
    "minmessagesize=694bytes",
    "maxmessagesize=694bytes",
    "messagerate=1ms",
    "probframecorrupt=0",
  ];
  const flags = ["-e20000s", ...fixed.map((setting) => `--set=${setting}`)];
  // So fast a link that a frame seldom waits behind one of the other direction's exchange.
  const [frame, ack, delay, gap] = [700 * 8 / 100, 6 * 8 / 100, 100_000, 1000];
  const timeout = 3 * frame + 2 * delay;
  for (const loss of [0, 3]) {
    const { messagesDelivered } = await run(
      "stopandwait/STOPANDWAIT",
      ...flags,
      "--set=bandwidth=100Mbps",
      `--set=probframeloss=${loss}`,
    );
    const success = loss ? (1 - 2 ** -loss) ** 2 : 1;
    const cycle = gap + frame + ack + 2 * delay + (1 / success - 1) * timeout;
    const expected = 2 * 20_000e6 / cycle;
    assertNear(messagesDelivered, expected, expected * (loss ? 0.005 : 0.0002));
  }
});

Deno.test("the reliable examples deliver nearly all that they generate", async () => {
  const examples = [
    "gobackn/GOBACKN",
    "selectiverepeat/SELECTIVEREPEAT",
    "flooding/FLOODING",
    "routing/ROUTING",
    "routing/FAILOVER",
    "bridge/BRIDGE",
  ];
  for (const example of examples) {
    const { messagesGenerated, messagesDelivered, apiErrors } = await run(example, "-e200s");
    assert.ok(messagesDelivered > 100 && messagesGenerated - messagesDelivered <= 14, example);
    assert.equal(apiErrors, 0);
  }
});

Deno.test("the windowed examples and stop-and-wait carry on after their link is repaired", async () => {
  for (const name of ["stopandwait", "gobackn", "selectiverepeat"]) {
    const cut = ["--at=1s sever Perth 1", "--at=20s repair Perth 1"];
    assert.ok(
      (await run(`${name}/${name.toUpperCase()}`, "-e60s", ...cut)).messagesDelivered > 40,
      name,
    );
  }
});

Deno.test("routing goes round a severed link", async () => {
  const { messagesDelivered } = await run("routing/ROUTING", "-e200s");
  const cut = ["-e200s", "--at=10s sever West North"];
  assert.ok((await run("routing/ROUTING", ...cut)).messagesDelivered > 0.9 * messagesDelivered);
  const isolated = await run("routing/ROUTING", ...cut, "--at=10s sever West South");
  assert.ok(isolated.messagesDelivered < 0.7 * messagesDelivered);
});

Deno.test("CSMA/CD recovers from collisions, and the bridge keeps local traffic local", async () => {
  const shared = await run("csmacd/CSMACD", "-e5s");
  assert.ok(
    shared.frameCollisions > 100 && shared.messagesGenerated - shared.messagesDelivered <= 5,
  );
  // Half of the messages are for the one host on the same side, and need no second frame.
  const bridged = await run("bridge/BRIDGE", "-e200s");
  assertNear(bridged.framesTransmitted / bridged.messagesGenerated, 1.5, 0.04);
});

Deno.test("pure ALOHA peaks near 1/(2e) of the channel, and slotted ALOHA near 1/e", async () => {
  const throughput = async (load: number, ...flags: string[]) =>
    Number(
      /Throughput : (.*)/.exec(
        (await run("aloha/ALOHA", "-e400s", `-DLOAD=${load}`, ...flags)).stdout,
      )![1],
    );
  for (
    const [best, peak, flags] of [[0.5, 1 / (2 * Math.E), []], [1, 1 / Math.E, [
      "-DSLOTTED",
    ]]] as const
  ) {
    assertNear(await throughput(best, ...flags), peak, 0.015);
    for (const load of [best / 2, best * 2]) {
      assert.ok(await throughput(load, ...flags) < peak - 0.02);
    }
  }
});

Deno.test("the clock ticks, and wandering mobiles meet and part", async () => {
  assert.match(
    (await run("ticktock/TICKTOCK", "-e2s", "--echo")).stderr,
    /^Perth: tick at 1000000 us\nSydney: tick.*\nPerth: tock/,
  );
  assert.match(
    (await run("beacons/BEACONS", "-e100s", "--echo")).stderr,
    /met (walker\d+) at -\d[^]*lost \1/,
  );
});
