import { SERVE_COMMAND } from "../../experiment/runs/jobs.ts";
import { COMPILER_COMMAND } from "../../support/self.ts";
import type { Terminal } from "../terminal/terminal.ts";

export interface Command {
  /** Absent for a command that `--help` does not list. */
  summary?: string;
  /** The exit status when it cannot run. Default: 1. */
  troubleStatus?: number;
  /** Loaded on demand, so that a plain run pays nothing for it. `run` returns the exit status. */
  load(): Promise<{ run(words: string[], terminal: Terminal): Promise<number> | number }>;
}

/** Words that name a command when they come first, unless a file has that name. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map<string, Command>([
  ["new", {
    summary: "start a project in TypeScript, C or Python",
    load: () => import("./new.ts"),
  }],
  ["examples", { summary: "list the examples, or copy one", load: () => import("./examples.ts") }],
  ["test", { summary: "run a project's tests", load: () => import("./project_tests.ts") }],
  ["check", {
    summary: "look for a seed on which a protocol fails",
    troubleStatus: 2,
    load: () => import("./check.ts"),
  }],
  ["compare", {
    summary: "measure protocols over many seeds and settings",
    troubleStatus: 2,
    load: () => import("./compare.ts"),
  }],
  ["mark", {
    summary: "give protocols points and feedback, by a rubric",
    troubleStatus: 2,
    load: () => import("./mark.ts"),
  }],
  [SERVE_COMMAND, { load: () => import("./serve_runs.ts") }],
  [COMPILER_COMMAND, { load: () => import("./serve_compiler.ts") }],
  ["licences", {
    summary: "show the notices of the software inside",
    load: () => import("./licences.ts"),
  }],
  ["licenses", { load: () => import("./licences.ts") }],
]);
