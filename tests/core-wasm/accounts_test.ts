import assert from "node:assert/strict";
import { outcomeOf } from "../engine/outcome.ts";
import { TWO_HOSTS } from "../simulate.ts";

const NETWORK = `minmessagesize = 100 bytes maxmessagesize = 100 bytes ${TWO_HOSTS}`;

/** Node a's messages reach b by the route in the argument. */
function carry(node, [route]) {
  const board = route === "shared" || route === "loopback" ? node.shmem(100) : undefined;
  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    board?.set(data);
    if (destination === node.address) node.writeApplication(data);
    else if (route === "direct") node.writeDirect(destination, data);
    else node.writePhysical(1, board ? new Uint8Array(8) : data);
  });
  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    if (route === "loopback" && link === 1) node.writePhysical(0, board.slice());
    else attempt(() => node.writeApplication(board?.slice() ?? data));
  });
  if (node.name === "a") node.enableApplication();
}

async function overdrafts(route: string, options = {}) {
  const { only, failure } = await outcomeOf(NETWORK, carry, {
    args: [route],
    watch: ["messages"],
    ...options,
  });
  assert.equal(failure, undefined);
  return only("overdrawn").map(({ node, delivered, read }) => [node, delivered, read]);
}

Deno.test("bytes that crossed no link are reported once, whatever route they took", async () => {
  assert.deepEqual(await overdrafts("shared"), [[1, 100, 8]]);
  assert.deepEqual(await overdrafts("loopback"), [[1, 100, 8]]);
  assert.deepEqual(await overdrafts("direct"), [[1, 100, 0]]);
});

Deno.test("an honest protocol is not reported, across reboots too", async () => {
  assert.deepEqual(await overdrafts("link", { script: "3s reboot b\n6s reboot a" }), []);
});

Deno.test("a replacement layer is audited, but not for what a node sends itself", async () => {
  const layer = (destination: number) => ({
    application: "layer.ts",
    files: {
      "layer.ts": `export default {
        poll: (node) => ({ ready: node.shmem(1, "own").length > 0, delay: 1e6 }),
        read: () => ({ destination: ${destination}, data: new Uint8Array(100) }),
        write() {},
      };`,
    },
  });
  assert.deepEqual(await overdrafts("shared", layer(1)), [[1, 100, 8]]);
  // The layer's own shared memory is no short cut of the protocol's.
  assert.deepEqual(await overdrafts("link", { ...layer(0), forbid: ["shared"] }), []);
});

Deno.test("a message's header is recorded, so that the frames which hold it can be found", async () => {
  const { only } = await outcomeOf(NETWORK, carry, {
    args: ["link"],
    watch: ["messages", "frames"],
  });
  const headers = only("generated").map(({ header }) => header);
  assert.ok(headers.length > 1);
  assert.deepEqual(headers, only("sent").map(({ bytes }) => bytes.slice(0, 40)));
});
