// 100 runs of about 400 events each, from a cold start. Each way should take under 2 s.
import { fileURLToPath } from "node:url";
import { createSimulator } from "../mod.ts";

const pathOf = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const TOPOLOGY = pathOf("topologies/stopandwait/STOPANDWAIT");
const DURATION = "1m";
const RUNS = 100;
const options = { group: `${RUNS} short runs`, n: 5, warmup: 1 };

Deno.bench("library", options, async () => {
  await using simulator = await createSimulator(TOPOLOGY);
  for (let seed = 0; seed < RUNS; seed++) await simulator.run(DURATION, { seed });
});

for (const command of ["compare", "check"]) {
  Deno.bench(`denet ${command}`, options, async () => {
    const words = [command, "--seeds", String(RUNS), "-e", DURATION, TOPOLOGY];
    const args = ["run", "-A", pathOf("cli.ts"), ...words];
    const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    if (!success) throw new Error(`denet ${command} failed: ${new TextDecoder().decode(stderr)}`);
  });
}
