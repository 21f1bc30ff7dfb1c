/**
 * What a report says of its run besides the figures. Every text is ready to show.
 *
 * @module
 */

/** Why `denet check` would fail the run. */
export interface Diagnosis {
  /** Such as `STALL`. */
  name: string;
  /** When the run failed, or for a stall when that began. */
  time?: number;
  paragraphs: string[];
  timeline: { time?: number; text: string }[];
  /** Each is `FILE:LINE`, and that line of the source. */
  places: string[];
}

export interface Account {
  /** It repeats the run. */
  command: string;
  /** All that denet said on standard error, but for a protocol's error. */
  warnings: string[];
  diagnosis?: Diagnosis;
  /** What else checking the run showed, or why it was not checked. */
  notes: string[];
  /** It checks this run, and looks for the fewest faults that bring a failure. */
  checkCommand?: string;
}

/** What `check` makes of a run that `--pause-at` has stopped: what is wrong, or why it cannot tell. */
export type LiveStory = { diagnosis: Diagnosis } | { obstacle: string };
