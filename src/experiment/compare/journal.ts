/**
 * A sweep's finished runs on disk: a line of JSON for the plan, and then one for each run.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { InputError, reason } from "../../support/errors.ts";
import { exists } from "../../support/files.ts";
import { readBytes, utf16Order } from "../../support/text.ts";
import type { Outcome } from "../runs/jobs.ts";
import { runCount, runsOf, type Shard, type Sweep } from "./sweep.ts";

const FORMAT = 1;
const KIND = "denet runs";

export interface Heading {
  /** Of the plan, the source files and denet's version. */
  fingerprint: string;
  sweep: Sweep;
  shard?: Shard;
}

interface Contents extends Heading {
  outcomes: Map<number, Outcome>;
}

function parsed(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

function listOf(value: unknown, test: (item: never) => boolean): boolean {
  return Array.isArray(value) && value.every((item) => item !== null && test(item as never));
}

function isText(value: unknown): boolean {
  return typeof value === "string";
}

function areSettings(value: unknown): boolean {
  return listOf(value, ({ name, value = "" }) => isText(name) && isText(value));
}

function isSweep({ setup, protocols, axes, firstSeed, seeds }: Partial<Sweep> = {}): boolean {
  return areSettings(setup?.settings) && listOf(setup?.operands, isText) &&
    listOf(protocols, isText) && Number.isInteger(firstSeed) && Number.isInteger(seeds) &&
    listOf(axes, ({ name, values }) => isText(name) && listOf(values, isText));
}

function isOutcome({ figures, finding }: Outcome): boolean {
  if (figures) return Object.values(figures).every(Number.isFinite);
  return isText(finding?.name) && isText(finding?.sentence) && areSettings(finding?.replay);
}

/** A line that was cut short or damaged is passed over, so its run counts as not done. */
function parse(text: string, path: string): Contents {
  const [first, ...lines] = text.trimStart().split(/[\r\n]+/).map((line) => parsed(line.trim()));
  if (first.kind === KIND && first.format !== FORMAT) {
    throw new InputError(`${path} has format ${first.format}, which needs another denet`);
  }
  const heading = first as unknown as Heading;
  if (first.kind !== KIND || !isSweep(heading.sweep ?? undefined)) {
    throw new InputError(`${path} is not a file of runs saved by denet compare`);
  }
  const outcomes = new Map<number, Outcome>();
  for (const { run, ...outcome } of lines) {
    if (typeof run === "number" && isOutcome(outcome)) outcomes.set(run, outcome);
  }
  return { ...heading, outcomes };
}

/** Unlike a topology, it may be of any size and hold damaged lines. */
function decode(bytes: Uint8Array): string {
  return new TextDecoder(utf16Order(bytes) ?? "utf-8").decode(bytes);
}

/** Saves runs as they end, after any that the file holds already. */
export class Journal {
  /** Those that it held when it was opened. */
  readonly outcomes: Map<number, Outcome> = new Map();
  /** Set if a shell or an editor has saved the file so. */
  readonly #utf16?: "utf-16le" | "utf-16be";

  constructor(readonly path: string, heading: Heading) {
    const bytes = exists(path) ? readBytes(path) : new Uint8Array();
    const text = decode(bytes);
    this.#utf16 = utf16Order(bytes);
    if (text === "") {
      this.#append(`${JSON.stringify({ kind: KIND, format: FORMAT, ...heading })}\n`);
      return;
    }
    const { fingerprint, outcomes } = parse(text, path);
    if (fingerprint !== heading.fingerprint) {
      throw new InputError(
        `${path} holds the runs of other options, other source files or another denet; ` +
          "delete it, or --save to another file",
      );
    }
    // A run that met a limit of this computer's deserves another try.
    this.outcomes = new Map(outcomes.entries().filter(([, { finding }]) => !finding?.costly));
    if (!text.endsWith("\n")) this.#append("\n");
  }

  add(run: number, { figures, finding }: Outcome): void {
    const saved = finding && { ...finding, focus: undefined };
    this.#append(`${JSON.stringify({ run, figures, finding: saved })}\n`);
  }

  #append(text: string): void {
    const bytes = Buffer.from(text, this.#utf16 ? "utf16le" : "utf8");
    if (this.#utf16 === "utf-16be") bytes.swap16();
    try {
      Deno.writeFileSync(this.path, bytes, { append: true });
    } catch (error) {
      throw new InputError(`cannot write to ${this.path}: ${reason(error)}`);
    }
  }
}

/** The runs of one sweep, all of which must be in the files. */
export function merge(paths: string[]): { sweep: Sweep; outcomes: Map<number, Outcome> } {
  const files = paths.map((path) => parse(decode(readBytes(path)), path));
  const [{ sweep, fingerprint, shard }] = files;
  const stranger = files.findIndex((file) => file.fingerprint !== fingerprint);
  if (stranger >= 0) {
    throw new InputError(
      `${paths[stranger]} and ${paths[0]} come from different options, source files or ` +
        "versions of denet",
    );
  }
  const outcomes = new Map(files.flatMap((file) => [...file.outcomes]));
  const missing = runsOf(sweep).filter((run) => !outcomes.has(run));
  if (missing.length === 0) return { sweep, outcomes };
  const count = shard?.count ?? 1;
  const shards = [...new Set(missing.map((run) => run % count + 1))].sort((a, b) => a - b);
  const where = shard ? `; run --shard ${shards.map((n) => `${n}/${count}`).join(", ")}` : "";
  throw new InputError(`${missing.length} of the ${runCount(sweep)} runs are missing${where}`);
}
