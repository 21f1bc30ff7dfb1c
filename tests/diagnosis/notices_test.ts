import assert from "node:assert/strict";
import { simulate } from "../../mod.ts";
import { denet, folderWith } from "../support.ts";

const CARELESS = `export default function (node) {
  node.on("timer1", () => {
    try { node.writePhysical(3, new Uint8Array(4)); } catch {}
    node.startTimer("timer1", 100_000);
  });
  node.startTimer("timer1", 100_000);
  if (node.name === "a") node.startTimer("timer2", 5);
}`;

const OVERLAPPING = `export default function (node) {
  node.on("physicalReady", () => {});
  node.on("timer1", () => node.writePhysical(1, new Uint8Array(1000)));
  if (node.name !== "b") node.startTimer("timer1", node.name === "a" ? 100_000 : 101_000);
}`;

Deno.test("a run ends with a line for a call that keeps failing, and one for a lost timer", async () => {
  using folder = folderWith({ "protocol.ts": CARELESS, NET: "host a { wan to b } host b { }" });
  const { code, stderr } = await denet("-W -T -e 1050ms NET", { cwd: folder.path });
  const { warnings } = await simulate(`${folder.path}/NET`, "1050ms");
  assert.equal(code, 0);
  assert.match(
    stderr,
    /^\*\*\* warning: a's writePhysical at protocol.ts:3 failed 10 times with ER_BADLINK \(.*link 3.*\); likewise at 1 other node\n\*\*\* warning: a's timer2 expired with no handler\n$/,
  );
  assert.deepEqual(warnings.slice(1), ["a's timer2 expired with no handler"]);
});

Deno.test("a call that fails in several ways has a count for each error", async () => {
  using folder = folderWith({
    NET: "messagerate = 10ms host a { wan to b } host b { }",
    "protocol.ts": `export default function (node) {
      let count = 0;
      node.on("applicationReady", () => {
        const { data } = node.readApplication();
        if (++count <= 2) data[data.length - 1] ^= 1;
        if (count === 9) node.disableApplication();
        node.writePhysical(1, data);
      });
      node.on("physicalReady", () => {
        try { node.writeApplication(node.readPhysical().data); } catch {}
      });
      if (node.name === "a") node.enableApplication();
    }`,
  });
  const { warnings } = await simulate(`${folder.path}/NET`, "5m");
  assert.match(warnings[0], /failed 7 times with ER_MISSINGMSG .* and twice with ER_CORRUPTFRAME$/);
});

Deno.test("overlaps that profile 3.4 lets through are counted", async () => {
  const radios = [["a", 50], ["b", 200], ["c", 350]]
    .map(([name, x]) => `mobile ${name} { x = ${x}, y = 50, wlan { } }`);
  const NET = `mapwidth = 500 wlan-bandwidth = 1Mbps wlan-rxsensitivity = -66dBm
    wlan-rxsignaltonoise = 0dBm ${radios.join("\n")}`;
  using folder = folderWith({ "protocol.ts": OVERLAPPING, NET });
  const warningsOf = async (profile) =>
    (await simulate(`${folder.path}/NET`, "1s", { profile })).warnings;
  assert.match((await warningsOf("3.4")).join(), /delivered 2 radio frames .* --profile standard/);
  assert.deepEqual(await warningsOf("standard"), []);
});

Deno.test("a setting that changes nothing says so", async () => {
  using folder = folderWith({
    "protocol.ts": "export default () => {};",
    NET: "mobile a { wlan { } } mobile b { wlan { } }",
  });
  const warningsOf = async (setting) =>
    (await denet(`-W -T -e 1s --set ${setting} NET`, { cwd: folder.path })).stderr;
  assert.match(
    await warningsOf("probframeloss=2"),
    /setting (wan-)?probframeloss changes nothing: there are no WAN links; did you mean wlan-probframeloss/,
  );
  assert.match(await warningsOf("wlan-propagationdelay=15ms"), /comes from the distance/);
  assert.doesNotMatch(await warningsOf("wlan-probframeloss=2"), /changes nothing/);
});

Deno.test("arguments whose order matters earn a warning at their line", async () => {
  using folder = folderWith({
    NET: 'compile = "p.c" host a { wan to b } host b { }',
    "p.c": `#include <cnet.h>
      static int fill(size_t *size) { return *size = 6; }
      EVENT_HANDLER(reboot_node) {
        size_t size = 0, other = 1;
        printf("%d %zu", fill(&size), size);
        printf("%d %zu", fill(&size), other);
      }`,
  });
  const { stderr } = await denet("-W -T -q -e 1s NET", { cwd: folder.path });
  assert.deepEqual(stderr.match(/p\.c:\d+(?=.*one argument changes 'size')/g), ["p.c:5"]);
});

Deno.test("a control's chance that has lost its percent sign earns a warning", async () => {
  using folder = folderWith({
    "protocol.ts": "export default () => {};",
    NET: "host a { wan to b } host b { }",
  });
  const warningsOf = async (chance) =>
    (await denet(["-W", "-T", "-e", "1s", "--at", `0s set loss ${chance}`, "NET"], {
      cwd: folder.path,
    })).stderr;
  assert.match(await warningsOf("30"), /almost never; did you mean 30%\?/);
  assert.doesNotMatch(await warningsOf("30%"), /almost never/);
});
