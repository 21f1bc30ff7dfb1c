/**
 * denet needs its own `deno.json`, for its packages and for workers' permissions. `deno install`
 * drops that file unless it is given `--config`.
 *
 * @module
 */
import { PERMISSION_KINDS } from "../support/scope.ts";

/** Whether Deno was started with our `deno.json`. */
export function isConfigured(): boolean {
  if (Deno.build.standalone) return true;
  try {
    import.meta.resolve("denet");
    return true;
  } catch {
    return false;
  }
}

/** Runs the command line in a Deno that has it, and returns the exit status. */
export async function runConfigured(words: string[]): Promise<number> {
  // The new process has every permission, so this one must too.
  if (PERMISSION_KINDS.some((name) => Deno.permissions.querySync({ name }).state !== "granted")) {
    console.error("denet: give Deno the deno.json that is beside cli.ts: --config deno.json");
    return 1;
  }
  const { handOver } = await import("./hand_over.js");
  const { ROOT } = await import("./program.js");
  return await handOver(Deno.execPath(), ROOT, words);
}
