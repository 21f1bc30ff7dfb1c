import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join } from "node:path";
import { parseScript } from "../../src/engine/controls/script.ts";
import { ProtocolError } from "../../src/engine/failure.ts";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { Machine } from "../../src/engine/workers/machine.ts";
import type { Network } from "../../src/topology/mod.ts";
import { ROOT } from "../support.ts";

/** As in the textbooks, their numbers wrap round too soon for a link that reorders frames. */
const NEED_ORDER = /STOPANDWAIT|GOBACKN|SELECTIVEREPEAT/;
/** They have no handshake, so after a reboot a host and its peers disagree on their numbers. */
const NEED_SESSIONS = /STOPANDWAIT|GOBACKN|SELECTIVEREPEAT|RENO|RTSCTS|STACK|routing/;

/** What the live view's buttons and sliders can do, each as the lines of a script. */
function trialsFor({ nodes }: Network, path: string): string[][] {
  const hasWan = nodes.some(({ links }) => links.some(({ type }) => type === "wan"));
  const names = [nodes[0], nodes[1], nodes.at(-1)!].map(({ name }) => name);
  const settings = [
    ...["loss 1", "corruption 1", "ber 0.0001", "rate 10ms", "maxmessagesize 32768bytes"],
    ...["bandwidth 9600bps", "bandwidth 1Gbps"],
    ...hasWan ? ["delay 2s", "queuelimit 0frames", "probframeduplicate 1"] : [],
    ...hasWan && !NEED_ORDER.test(path) ? ["probframereorder 1"] : [],
  ];
  return [
    ...settings.map((setting) => [`1s set ${setting}`]),
    ...[...new Set(names)].flatMap((name) => [
      [`1s sever ${name} 1`, `11s repair ${name} 1`],
      [`1s partition ${name}`, "11s heal"],
      [`1s pause ${name} 10s`],
      [`1s crash ${name}`],
      ...NEED_SESSIONS.test(path) && nodes.find((node) => node.name === name)!.type !== "router"
        ? []
        : [[`5s reboot ${name}`], [`1s crash ${name}`, `11s reboot ${name}`]],
    ]),
  ];
}

const EXAMPLES = globSync("topologies/**/[A-Z]*", { cwd: ROOT, exclude: ["topologies/labs/**"] })
  .filter((path) => /[A-Z]+$/.test(path));

for (const path of EXAMPLES) {
  Deno.test(`${path} survives the live view's controls`, async () => {
    const scenario = await loadScenario({ path: join(ROOT, path) });
    const machine = new Machine({ workerPermissions: true }), failures: string[] = [];
    for (const lines of trialsFor(scenario.network, path)) {
      const controls = parseScript(lines.join("\n"), scenario.network, "trial");
      const simulation = new Simulation(scenario, {
        machine,
        controls,
        seed: 2,
        workers: "per-scope",
      });
      try {
        await simulation.advance({ time: 40e6, events: 150_000 });
      } catch (error) {
        if (!(error instanceof ProtocolError)) throw error;
        failures.push(`${lines.join(", ")}: ${error.message}`);
      }
      await simulation.close();
    }
    machine.close();
    assert(failures.length === 0, failures.join("\n"));
  });
}
