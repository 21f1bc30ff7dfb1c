/**
 * What the commands `compare` and `check` do alike.
 *
 * @module
 */
import { existsSync } from "node:fs";
import { readNetwork } from "../../engine/scenario/scenario.ts";
import { Stopped } from "../../experiment/runs/runner.ts";
import type { Setup } from "../../experiment/runs/setup.ts";
import { InputError, reason } from "../../support/errors.ts";
import type { Network } from "../../topology/mod.ts";
import { planOfSetup } from "../settings/experiment.ts";
import { controlsOf } from "../settings/plan.ts";
import { progressBar } from "../terminal/progress.ts";
import { onInterrupt } from "../terminal/signals.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { settle } from "../unwritten.ts";

export const TROUBLE = 2;
const REDRAW_MS = 100;

/** Finds the mistakes in the options and the topology, which are no protocol's fault. */
export function networkOf(setup: Setup, onWarning?: (text: string) => void): Network {
  const plan = planOfSetup(setup);
  const network = readNetwork(plan.source, { ...plan.scenario, onWarning });
  controlsOf(plan, network);
  return network;
}

/**
 * Returns what writes a file, if one was named. A file that cannot be
 * written is reported now, before the runs, and an old one is kept until there is a new one.
 */
export function fileOf(
  path: string | undefined,
): ((content: string | Uint8Array) => void) | undefined {
  if (path === undefined) return undefined;
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      throw new InputError(`cannot create ${path}: ${reason(error)}`);
    }
  };
  attempt(() => {
    const existed = existsSync(path);
    Deno.openSync(path, { append: true, create: true }).close();
    if (!existed) Deno.removeSync(path);
  });
  return (content) => {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    settle(path);
    attempt(() => Deno.writeFileSync(path, bytes));
  };
}

/** Returns a function that shows how many of `total` runs are done, and the time left. */
export function progressOf(
  { quiet }: { quiet: boolean },
  terminal: Terminal,
  total: number,
  noun = "runs",
): (done: number) => void {
  const started = performance.now();
  let drawn = -Infinity;
  return (done) => {
    const now = performance.now();
    if (quiet || now - drawn < REDRAW_MS) return;
    drawn = now;
    const left = Math.ceil((now - started) / 1000 * (total - done) / done);
    const forecast = done > 0 && now - started > 2000 ? `, about ${left} s left` : "";
    terminal.status(`${progressBar(done / total)}  ${done} of ${total} ${noun}${forecast}`);
  };
}

/** Returns false if Ctrl-C stopped the work. */
export async function untilInterrupted(
  work: (stop: AbortSignal) => Promise<void>,
): Promise<boolean> {
  const controller = new AbortController();
  const stopListening = onInterrupt(() => controller.abort());
  try {
    await work(controller.signal);
    return true;
  } catch (error) {
    if (error instanceof Stopped) return false;
    throw error;
  } finally {
    stopListening();
  }
}
