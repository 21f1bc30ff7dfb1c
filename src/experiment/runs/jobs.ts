/**
 * What an experiment asks of its child processes, and what they answer: a line of JSON each way.
 *
 * @module
 */
import type { Finding, Focus } from "../../diagnosis/finding.ts";
import type { Story } from "../../diagnosis/story.ts";
import type { ProfileName } from "../../engine/profiles.ts";
import type { Figures } from "./metrics.ts";
import type { Setup } from "./setup.ts";

/** The first word of a child's command line. The second, if any, is its scratch folder. */
export const SERVE_COMMAND = "--serve-runs";

export interface Limits {
  /** In real milliseconds; 0 for no limit. */
  run: number;
  handler: number;
  /** In bytes. */
  memory: number;
}

/** What counts as a stall. */
export interface StallRules {
  /** How long to wait after the run's end. Default: it depends on the network. */
  patience?: number;
  /** Whether a sender may stop for good once its messages are delivered. */
  finite: boolean;
}

export interface Built {
  profile: ProfileName;
  /** The absolute paths of the files that were read. */
  sources: string[];
  warnings: string[];
}

/** A run that has a finding has nothing else. */
export interface Outcome {
  figures?: Figures;
  finding?: Finding;
  /** Something odd that is not a failure. */
  note?: string;
}

export type Job =
  & { setup: Setup; limits: Limits }
  & (
    | { task: "build" | "measure" }
    | { task: "judge"; stalls?: StallRules }
    | { task: "explain"; finding: Finding; focus: Focus }
  );

/** What each task gives. */
export interface Results {
  build: Built;
  measure: Outcome;
  judge: Outcome;
  explain: Story;
}

export interface Answer {
  result?: Results[keyof Results];
  /** The message of an `InputError`, in place of a result. */
  problem?: string;
  /** The process may hold a runaway worker, or too much memory, and must be replaced. */
  spent?: boolean;
}

/** The lines of a stream, without their newlines. */
export async function* linesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of stream) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = lines.pop()!;
    yield* lines;
  }
}
