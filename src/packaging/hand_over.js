// @ts-check
import { spawn } from "node:child_process";
import { constants } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { isatty } from "node:tty";

/**
 * Runs a command line in a new Deno, which takes this process's streams and signals.
 *
 * @param {string} deno The executable.
 * @param {string} folder Holds `cli.ts` and `deno.json`.
 * @param {string[]} words
 * @returns {Promise<number>} The exit status.
 */
export function handOver(deno, folder, words) {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };
  const launch = ["run", "-A", "--config", join(folder, "deno.json"), join(folder, "cli.ts")];
  const child = spawn(deno, [...launch, ...words], { stdio: "inherit", env });
  /** @type {(signal: string) => void} Under Deno, `child.kill` would hide the exit status. */
  const forward = (signal) => void (child.pid && process.kill(child.pid, signal));
  // A terminal sends Ctrl-C to both processes, and a second one would mean "stop at once".
  const atTerminal = [0, 1, 2].some((stream) => isatty(stream));
  process.on("SIGINT", () => atTerminal || forward("SIGINT"));
  if (process.platform === "win32") process.on("SIGBREAK", () => {});
  else for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => forward(signal));
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on(
      "exit",
      (status, signal) => resolve(signal ? 128 + constants.signals[signal] : status ?? 1),
    );
  });
}
