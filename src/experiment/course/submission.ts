/**
 * What is marked for one row.
 *
 * @module
 */
import { Held } from "./contents.ts";
import type { Student } from "./student.ts";

/** Whose it is and what was chosen, as reports show it. */
export interface Origin {
  /** Names their page. */
  label?: string;
  student?: Student;
  /** The sources that were chosen, from the student's folder. */
  files?: string[];
  notes?: string[];
}

export interface Submission extends Origin {
  name: string;
  /** Absent for whatever the topologies name. */
  protocol?: string;
  /** The student's folder, where that is known. */
  home?: string;
  /** Set if nothing can be run. */
  problem?: string;
  /** Whether the problem is for the lecturer to settle, so that it has no score rather than 0. */
  isHeld?: boolean;
}

/** Why a submission is held, if that is what `error` says. */
export function heldBy(error: unknown): Pick<Submission, "problem" | "isHeld"> {
  if (!(error instanceof Held)) throw error;
  return { problem: error.message, isHeld: true };
}
