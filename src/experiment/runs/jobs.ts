/**
 * What an experiment asks of its child processes, and what they answer.
 *
 * @module
 */
import type { ShortCut } from "../../core/names.ts";
import type { Finding, Focus } from "../../diagnosis/finding.ts";
import type { Story } from "../../diagnosis/story/story.ts";
import type { ProfileName } from "../../core/profiles.ts";
import type { Site } from "../../protocol/sites.ts";
import { InputError } from "../../support/errors.ts";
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
  /** Real paths that a protocol may neither be built from nor read. */
  concealed?: string[];
}

/** What counts as a stall. */
export interface StallRules {
  /** How long to wait after the run's end. Default: it depends on the network. */
  patience?: number;
  /** Whether a sender may stop for good once its messages are delivered. */
  finite: boolean;
  /** Whether the run is too short for anything to be made of its having no messages. */
  mayBeIdle?: boolean;
}

export interface Built {
  profile: ProfileName;
  /** The absolute paths of the files that were read. */
  sources: string[];
  warnings: string[];
  /** Whether it has C, with its memory checked. */
  sanitized: boolean;
  /** Whether any link loses or corrupts frames by chance. */
  isLossy: boolean;
  /** Empty unless the job `covers`. */
  sites: Site[];
}

/** What else a run of `check` is held to. */
export interface Rules {
  /** Without these, it does not look for stalls. */
  stalls?: StallRules;
  /** Whether every host that could send must. */
  allSend?: boolean;
  /** Whether to try early faults one by one, and other fillings of memory, after the seeds. */
  search?: boolean;
  /** The lecturer's module of invariants, or a rubric and the name of one of its tests. */
  module?: { path: string; test?: string };
}

/** A mistake in the lecturer's own module, which is no protocol's fault. */
export class RubricError extends InputError {}

/** What chance or a control did to a frame. */
export interface Harm {
  action: "lose" | "corrupt" | "delay" | "duplicate";
  /** The sender's name, and which of its frames this was, from 1. */
  sender: string;
  nth: number;
  /** On a shared medium, the one node that it was harmed for. */
  receiver?: string;
  byte?: number;
  duration?: number;
}

export type Fault = "loss" | "corruption" | "linkFailure" | "nodeFailure";

/** One of a run's first frames. */
export interface EarlyFrame extends Pick<Harm, "sender" | "nth"> {
  /** What its link can do to it. */
  actions: ("lose" | "corrupt")[];
  /** How many handler calls came before it. */
  event: number;
}

export interface Outcome {
  /** A run that has a finding has no figures. */
  figures?: Figures;
  finding?: Finding;
  /** For a stall, how many handler calls it took to be sure of it. */
  stalledEvents?: number;
  /** What was odd but not a failure, by its kind. */
  notes?: Record<string, string | undefined>;
  /** What a test's own function made of it, from 0 to 1, and why. */
  score?: { share: number; reason?: string };
  shortCuts?: ShortCut[];
  /** How many overlapping radio frames the profile let through. */
  overlaps?: number;
  /** The hosts that could have taken a message, and took none. */
  mute?: string[];
  /** If they were asked for: the first few thousand, and how many frames were written. */
  harms?: Harm[];
  frames?: number;
  /** With those: the first frames since a message was taken, or since the start if none was. */
  opening?: EarlyFrame[];
  /** The kinds of fault that it met, and how often it reached each site. */
  faults?: Fault[];
  visits?: number[];
}

/** One that `covers` uses a build that reports its paths. `events` ends a run early. */
export type Job =
  & { setup: Setup; limits: Limits; covers?: boolean }
  & (
    | { task: "survey" | "measure" | "findUnset" }
    | { task: "build"; toExplain?: boolean }
    | { task: "judge"; rules: Rules; listHarms?: boolean; events?: number }
    | { task: "explain"; finding: Finding; focus: Focus; shrunk: boolean }
  );

/** What each task gives. */
export interface Results {
  build: Built;
  survey: { paths: string[]; complete: boolean };
  measure: Outcome;
  judge: Outcome;
  findUnset: Outcome;
  explain: Story;
}

export interface Answer {
  result?: Results[keyof Results];
  /** The message of an `InputError`, in place of a result. */
  problem?: string;
  isRubricError?: boolean;
  /** The process may hold a runaway worker, or too much memory, and must be replaced. */
  spent?: boolean;
}
