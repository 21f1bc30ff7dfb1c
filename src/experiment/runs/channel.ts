/**
 * Jobs and answers as lines of JSON. Each job brings a new secret, which stays on the child's main
 * thread, and its answer is signed with that. A protocol that found a way to write to the pipe
 * could spoil its own result, but not make one.
 *
 * @module
 */
import { digest } from "../../support/cache.ts";
import type { Answer, Job } from "./jobs.ts";

/** Text with no end is cut into lines of about this length, rather than held. */
export const LONGEST_LINE = 2 ** 25;

export interface Request {
  job: Job;
  secret: string;
}

export async function sealAnswer(answer: Answer, secret: string): Promise<string> {
  const text = JSON.stringify(answer);
  return `${await digest(text + secret)} ${text}\n`;
}

/** Undefined for a line that was not sealed with this secret. */
export async function openAnswer(line: string, secret: string): Promise<Answer | undefined> {
  const text = line.slice(line.indexOf(" ") + 1);
  return line === `${await digest(text + secret)} ${text}` ? JSON.parse(text) : undefined;
}
