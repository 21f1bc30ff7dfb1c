import assert from "node:assert/strict";
import { FlowPeriods } from "../../../src/report/figures/flow_periods.ts";
import { fairnessOf, flowName } from "../../../src/report/figures/traffic.ts";
import { SECOND, simulate } from "../../simulate.ts";

const TOPOLOGY = `messagerate = 150ms
  host a { sendstart = 2500ms sendstop = 5s wan to b }
  host b { sendstop = 3300ms sendto = "a d" wan to c }
  host c { sendstart = 6s sendto = "d" wan to d }
  host d { sendstart = 100s sendto = "a" wan to e }
  host e { messagerate = 2s }`;
const PERIOD = SECOND / 2, FOLLOWED = 6;

/** Messages arrive late, so some come after their source has stopped. */
function slowly(node) {
  node.on("applicationReady", () => node.startTimer("timer1", 1_700_000, node.readApplication()));
  node.on("timer1", ({ destination, data }) => node.writeDirect(destination, data));
  node.on("physicalReady", () => node.writeApplication(node.readPhysical().data));
  node.enableApplication();
}

Deno.test("the flows that changed give the same periods as all of them do", async () => {
  for (const seed of [1, 2, 3]) {
    let periods, earlier = new Map();
    const followed = new Set(), fairnesses = new Set();
    const sampler = {
      next: PERIOD,
      take(run) {
        const { network } = run.scenario;
        const all = run.flows().sort((a, b) => b.declared - a.declared);
        const flows = new Map(all.map((flow) => [flowName(network, flow), flow]));
        const change = (name, field) => flows.get(name)[field] - (earlier.get(name)?.[field] ?? 0);
        const goodputOf = (name) => change(name, "bytesDelivered") * 8 * SECOND / PERIOD;
        for (const name of flows.keys()) if (followed.size < FOLLOWED) followed.add(name);
        const active = [...flows.keys()].filter((name) => change(name, "activeTime") > 0);

        const period = (periods ??= new FlowPeriods(network, FOLLOWED)).next(run, PERIOD);
        assert.equal(period.fairness, fairnessOf(active.map(goodputOf)), `at ${run.now}`);
        assert.deepEqual(
          period.flows.map(({ name, goodput, messages }) => [name, goodput, messages]),
          [...followed].map((name) => [name, goodputOf(name), change(name, "messagesDelivered")]),
        );
        fairnesses.add(period.fairness);
        earlier = flows;
        sampler.next += PERIOD;
      },
    };
    await simulate(TOPOLOGY, slowly, { seed, samplers: [sampler] });
    assert(fairnesses.size > 10 && periods.omitsSome);
  }
});
