/**
 * The programs that denet is measured by.
 *
 * @module
 */
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Workload {
  name: string;
  folder: string;
  /** cnet's options for it, without the topology. */
  args: string[];
  /** The file of its twin in TypeScript, if it has one. */
  twin?: string;
}

function workloadNamed(name: string): Workload {
  const folder = fileURLToPath(new URL(`workloads/${name}`, import.meta.url));
  const { args, seed } = JSON.parse(Deno.readTextFileSync(join(folder, "case.json")));
  const twin = Deno.readDirSync(folder).find((file) => file.name.endsWith(".ts"))?.name;
  return { name, folder, args: [...args, "-S", String(seed)], twin };
}

/** Each leans on one part of the simulator. */
export const WORKLOADS: Workload[] = ["stopwait", "window", "flood", "wlan", "timers"]
  .map(workloadNamed);

/** These are in C only, and written as students write. */
export const COURSEWORK: Workload[] = ["logging", "routing", "backlog"].map(workloadNamed);
