/**
 * Finished work on disk: a line of JSON for the plan, and then one for each numbered piece of it.
 * This is what lets an experiment resume, and be cut into shards.
 *
 * @module
 */
import { Buffer } from "node:buffer";
import { Cache } from "../../support/cache.ts";
import { InputError, reason } from "../../support/errors.ts";
import { exists, isFile } from "../../support/files.ts";
import { join } from "../../support/path.ts";
import { readBytes, utf16Order } from "../../support/text.ts";

/** Part `index`, from 1, of work that is cut into `count`. */
export interface Shard {
  index: number;
  count: number;
}

/** The earliest release whose runs are the same as this one's, so that its saved work resumes. */
export const SAME_RUNS_SINCE = "0.1.0";

export interface Heading {
  /** Of the plan, the source files and {@link SAME_RUNS_SINCE}. */
  fingerprint: string;
  shard?: Shard;
}

/** What one command keeps in its journals. */
export interface JournalKind<Plan extends Heading, Entry> {
  command: string;
  /** What the pieces are called. */
  noun: string;
  format: number;
  isPlan(heading: Partial<Plan>): boolean;
  isEntry(entry: Partial<Entry>): boolean;
  count(plan: Plan): number;
}

export interface Contents<Plan, Entry> {
  plan: Plan;
  entries: Map<number, Entry>;
}

/** Pieces are dealt out in turn, so that each shard gets its share of the slow ones. */
export function piecesOf(
  total: number,
  { index, count }: Shard = { index: 1, count: 1 },
): number[] {
  const pieces: number[] = [];
  for (let piece = index - 1; piece < total; piece += count) pieces.push(piece);
  return pieces;
}

export function isListOf(value: unknown, test: (item: never) => boolean): boolean {
  return Array.isArray(value) && value.every((item) => item !== null && test(item as never));
}

export function isText(value: unknown): boolean {
  return typeof value === "string";
}

function parsed(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

/** A line that was cut short or damaged is passed over, so its piece counts as not done. */
function parse<Plan extends Heading, Entry>(
  { command, noun, format, isPlan, isEntry }: JournalKind<Plan, Entry>,
  text: string,
  path: string,
): Contents<Plan, Entry> {
  const [first, ...lines] = text.trimStart().split(/[\r\n]+/).map((line) => parsed(line.trim()));
  const isOurs = first.kind === `denet ${noun}`;
  if (isOurs && first.format !== format) {
    throw new InputError(`${path} has format ${first.format}, which needs another denet`);
  }
  if (!isOurs || !isPlan(first as Partial<Plan>)) {
    throw new InputError(`${path} is not a file of ${noun} saved by denet ${command}`);
  }
  const entries = new Map<number, Entry>();
  for (const { run, ...entry } of lines) {
    if (typeof run === "number" && isEntry(entry as Partial<Entry>)) {
      entries.set(run, entry as Entry);
    }
  }
  return { plan: first as unknown as Plan, entries };
}

/** Unlike a topology, it may be of any size and hold damaged lines. */
function decode(bytes: Uint8Array): string {
  return new TextDecoder(utf16Order(bytes) ?? "utf-8").decode(bytes);
}

/** Undefined if there is no such file yet. */
export function readJournal<Plan extends Heading, Entry>(
  kind: JournalKind<Plan, Entry>,
  path: string,
): Contents<Plan, Entry> | undefined {
  const text = isFile(path) ? decode(readBytes(path)) : "";
  return text === "" ? undefined : parse(kind, text, path);
}

/** Replaces the whole file at once, so that an interruption loses nothing. */
export function rewriteJournal<Plan extends Heading, Entry>(
  { noun, format }: JournalKind<Plan, Entry>,
  path: string,
  { plan, entries }: Contents<Plan, Entry>,
): void {
  const lines = [
    { kind: `denet ${noun}`, format, ...plan },
    ...entries.entries().map(([run, entry]) => ({ run, ...entry })),
  ];
  try {
    const target = Deno.realPathSync(path), draft = `${target}.${Deno.pid}`;
    Deno.writeTextFileSync(draft, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
    Deno.renameSync(draft, target);
  } catch (error) {
    throw new InputError(`cannot write to ${path}: ${reason(error)}`);
  }
}

/** Saves pieces as they end, after any that the file holds already. */
export class Journal<Plan extends Heading, Entry> {
  /** Those that it held when it was opened. */
  readonly entries: Map<number, Entry> = new Map();
  /** Set if a shell or an editor has saved the file so. */
  readonly #utf16?: "utf-16le" | "utf-16be";

  /** Without a file of the user's, pieces wait in the cache, if there is one, until all are done. */
  static open<Plan extends Heading, Entry>(
    kind: JournalKind<Plan, Entry>,
    plan: Plan,
    path?: string,
  ): Journal<Plan, Entry> | undefined {
    if (path !== undefined) return new Journal(kind, plan, path, false);
    const folder = new Cache("sweeps").writableFolder();
    if (!folder) return undefined;
    try {
      Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
      return new Journal(kind, plan, join(folder, `${plan.fingerprint}.jsonl`), true);
    } catch {
      return undefined;
    }
  }

  private constructor(
    kind: JournalKind<Plan, Entry>,
    plan: Plan,
    readonly path: string,
    readonly isCached: boolean,
  ) {
    const { noun, format } = kind;
    const bytes = exists(path) ? readBytes(path) : new Uint8Array();
    const text = decode(bytes);
    this.#utf16 = utf16Order(bytes);
    if (text === "") {
      this.#append(`${JSON.stringify({ kind: `denet ${noun}`, format, ...plan })}\n`);
      return;
    }
    const saved = parse(kind, text, path);
    if (saved.plan.fingerprint !== plan.fingerprint) {
      throw new InputError(
        `${path} holds the ${noun} of other options, other source files or another denet; ` +
          "delete it, or --save to another file",
      );
    }
    this.entries = saved.entries;
    if (!text.endsWith("\n")) this.#append("\n");
  }

  add(run: number, entry: Entry): void {
    this.#append(`${JSON.stringify({ run, ...entry })}\n`);
  }

  /** The work is done and reported, so the cache need not keep it. */
  async finish(): Promise<void> {
    if (this.isCached) await Deno.remove(this.path).catch(() => {});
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

/** The pieces of one plan, all of which must be in the files. */
export function mergeJournals<Plan extends Heading, Entry>(
  kind: JournalKind<Plan, Entry>,
  paths: string[],
): Contents<Plan, Entry> {
  const files = paths.map((path) => parse(kind, decode(readBytes(path)), path));
  const [{ plan }] = files;
  const stranger = files.findIndex((file) => file.plan.fingerprint !== plan.fingerprint);
  if (stranger >= 0) {
    throw new InputError(
      `${paths[stranger]} and ${paths[0]} come from different options, source files or ` +
        "versions of denet",
    );
  }
  const entries = new Map(files.flatMap((file) => [...file.entries]));
  const total = kind.count(plan);
  const missing = piecesOf(total).filter((piece) => !entries.has(piece));
  if (missing.length === 0) return { plan, entries };
  const count = plan.shard?.count ?? 1;
  const shards = [...new Set(missing.map((piece) => piece % count + 1))].sort((a, b) => a - b);
  const where = plan.shard ? `; run --shard ${shards.map((n) => `${n}/${count}`).join(", ")}` : "";
  throw new InputError(`${missing.length} of the ${total} ${kind.noun} are missing${where}`);
}
