import { basename } from "../support/path.ts";
import { createSimulator } from "./simulator.ts";
import type { Duration, LoadOptions, RunOptions, Topology } from "./types.ts";

/**
 * Registers each protocol with `Deno.bench`, in one group whose baseline is the first. Deno's
 * timings say how fast a protocol is to simulate. How well it uses the network is another question,
 * so its simulated goodput and efficiency are put in its name.
 *
 * @example
 * ```ts
 * import { benchProtocols } from "denet";
 *
 * await benchProtocols("topologies/gobackn/GOBACKN", "10m", {
 *   "stop-and-wait": "topologies/stopandwait/stopandwait.ts",
 *   "go-back-N": "topologies/gobackn/gobackn.ts",
 * });
 * ```
 */
export async function benchProtocols(
  topology: Topology,
  duration: Duration,
  protocols: Record<string, string | URL>,
  options: Omit<LoadOptions, "protocol"> & RunOptions & { group?: string } = {},
): Promise<void> {
  const isFile = typeof topology === "string" || topology instanceof URL;
  const { group = isFile ? basename(String(topology)) : "protocols" } = options;
  const entries = Object.entries(protocols);
  const width = Math.max(...entries.map(([name]) => name.length));
  let { profile } = options;
  for (const [index, [name, protocol]] of entries.entries()) {
    const simulator = await createSimulator(topology, { ...options, protocol, profile });
    profile = simulator.profile; // The rest get the models of the first, whatever their language.
    const { goodput, efficiency } = await simulator.run(duration, options);
    const figures = `${(goodput / 1000).toFixed(1).padStart(7)} kbit/s goodput, ` +
      `${efficiency.toFixed(1)}% efficiency`;
    Deno.bench(`${name.padEnd(width)} ${figures}`, { group, baseline: index === 0 }, async () => {
      await simulator.run(duration, options);
    });
  }
}
