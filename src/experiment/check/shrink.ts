/**
 * Takes a failing run's faults away until only those that it needs are left. Every attempt is an
 * ordinary run with chance switched off and some frames harmed on purpose, so it can be replayed.
 *
 * @module
 */
import { wordFor } from "../../engine/controls/script.ts";
import type { Finding } from "../../diagnosis/finding.ts";
import { listOf } from "../../support/formats.ts";
import { formatPeriod } from "../../support/period.ts";
import type { Setting } from "../../support/words.ts";
import type { Harm, Outcome } from "../runs/jobs.ts";
import { extend, type Setup } from "../runs/setup.ts";

/** The first two bounds give the same result on any computer. */
const BUDGET = { attempts: 150, frames: 1_000_000, milliseconds: 30_000 };
/** With more than this, the seed alone is the simpler replay. */
const MOST_STAGED = 8;
/** How many of the latest faults are tried alone, and how many early places for what is left. */
const TRIED_ALONE = 8;
const EARLY_PLACES = 3;
const HARMS = { lose: "lost", corrupt: "corrupted", delay: "delayed", duplicate: "duplicated" };

export interface Case {
  setup: Setup;
  finding: Finding;
  /** The setup without its faults, if those were staged. */
  unstaged?: Setup;
}

export interface Shrunk extends Case {
  /** What it takes to fail, as a sentence with no capital and no full stop. */
  trigger: string;
  /** Whether every frame that this run harms is needed. */
  minimal: boolean;
}

class OutOfBudget extends Error {}

function controlFor({ action, sender, nth, receiver, byte, duration }: Harm): Setting {
  const to = receiver === undefined ? "" : ` to ${wordFor(receiver)}`;
  const where = byte === undefined ? "" : ` byte ${byte}`;
  const delay = duration === undefined ? "" : ` ${formatPeriod(duration)}`;
  return { name: "at", value: `0s ${action} ${wordFor(sender)} ${nth}${to}${where}${delay}` };
}

/** With chance switched off, and just these frames harmed. */
export function staging(setup: Setup, harms: Harm[]): Setup {
  return extend(setup, { name: "at", value: "0s spare" }, ...harms.map(controlFor));
}

function ordinal(count: number): string {
  const suffix = Math.floor(count / 10) % 10 === 1 ? "th" : ["th", "st", "nd", "rd"][count % 10];
  return count + (suffix ?? "th");
}

function describe(harms: Harm[]): string {
  if (harms.length === 0) return "it fails with no loss or corruption at all";
  const alike = Map.groupBy(
    harms,
    ({ action, sender, receiver }) => [action, sender, receiver] + "",
  );
  const clauses = [...alike.values()].map((group) => {
    const [{ action, sender, receiver }] = group;
    const [noun, verb] = group.length > 1 ? ["frames", "are"] : ["frame", "is"];
    return `the ${listOf(group.map(({ nth }) => ordinal(nth)))} ${noun} from ${sender} ${verb} ` +
      HARMS[action] + (receiver ? ` on the way to ${receiver}` : "");
  });
  return `it fails when just ${listOf(clauses)}`;
}

class Shrinker {
  best: Case;
  harms: Harm[] = [];
  readonly #tried = new Set<string>();
  readonly #deadline = performance.now() + BUDGET.milliseconds;
  #frames = 0;

  readonly base: Setup;

  constructor(readonly original: Case, readonly run: (setup: Setup) => Promise<Outcome>) {
    this.best = original;
    this.base = original.unstaged ?? original.setup;
  }

  async shrink(): Promise<void> {
    const { finding, harms } = await this.#spend(this.original.setup);
    // A protocol that reads a file or the environment need not do the same twice.
    if (!this.#isSame(finding)) throw new OutOfBudget();
    this.harms = harms!;
    if (this.harms.length === 0 || await this.#attempt([])) return;
    await this.#firstOf(this.#prefixes());
    await this.#firstOf(this.harms.slice(-TRIED_ALONE).reverse().map((harm) => [harm]));
    for (let size = Math.ceil(this.harms.length / 2); size > 1; size = Math.ceil(size / 2)) {
      await this.#dropChunks(size);
    }
    do await this.#dropChunks(1); while (await this.#firstOf(this.#earlier()));
  }

  /** Without its later faults, a run is the same up to them. */
  *#prefixes(): Generator<Harm[]> {
    for (let count = 1; count < this.harms.length; count *= 2) yield this.harms.slice(0, count);
  }

  /** The same faults nearer the start, for a shorter story. */
  *#earlier(): Generator<Harm[]> {
    const first = Math.min(...this.harms.map(({ nth }) => nth));
    for (let place = 1; place <= EARLY_PLACES && place < first; place++) {
      yield this.harms.map((harm) => ({ ...harm, nth: harm.nth - first + place }));
    }
  }

  async #dropChunks(size: number): Promise<void> {
    for (let at = 0; at < this.harms.length;) {
      const [before, after] = [this.harms.slice(0, at), this.harms.slice(at + size)];
      // A frame that is no longer harmed is not sent again, which renumbers those after it.
      const gone = this.harms.slice(at, at + size);
      const renumbered = after.map((harm) => {
        const fewer = gone.filter(({ sender }) => sender === harm.sender).length;
        return { ...harm, nth: Math.max(1, harm.nth - fewer) };
      });
      const dropped = await this.#firstOf([[...before, ...after], [...before, ...renumbered]]);
      at = !dropped ? at + size : size === 1 ? 0 : at;
    }
  }

  async #firstOf(candidates: Iterable<Harm[]>): Promise<boolean> {
    for (const harms of candidates) if (await this.#attempt(harms)) return true;
    return false;
  }

  /** Keeps these faults if the run still fails in the same way, and it is simpler for them. */
  async #attempt(staged: Harm[]): Promise<boolean> {
    const key = JSON.stringify(staged);
    if (this.#tried.has(key)) return false;
    this.#tried.add(key);
    const { finding, harms: seen = [] } = await this.#spend(this.#staging(staged));
    // Only a delay by chance leaves a record.
    const harms = [...seen, ...staged.filter(({ action }) => action === "delay")];
    const weight = (list: Harm[]): number => list.reduce((sum, { nth }) => sum + nth, 0);
    const gain = this.harms.length - harms.length || weight(this.harms) - weight(harms);
    if (!this.#isSame(finding) || gain <= 0) return false;
    // The user's own controls may harm others, and those after the failure never came into it.
    const isStaged = (harm: Harm): boolean =>
      staged.some(({ sender, nth }) => sender === harm.sender && nth === harm.nth);
    this.harms = harms;
    this.best = { setup: this.#staging(harms.filter(isStaged)), finding };
    return true;
  }

  #staging(harms: Harm[]): Setup {
    return staging(this.base, harms);
  }

  #isSame(finding: Finding | undefined): finding is Finding {
    const { name, place } = this.original.finding;
    return finding?.name === name && finding.place === place;
  }

  async #spend(setup: Setup): Promise<Outcome> {
    const isSpent = this.#tried.size > BUDGET.attempts || this.#frames > BUDGET.frames;
    if (isSpent || performance.now() > this.#deadline) throw new OutOfBudget();
    const outcome = await this.run(setup);
    if (outcome.finding?.costly) throw new OutOfBudget();
    this.#frames += outcome.frames!;
    return outcome;
  }
}

/** `run` judges one run, and lists its harms. */
export async function shrink(
  original: Case,
  run: (setup: Setup) => Promise<Outcome>,
): Promise<Shrunk> {
  const shrinker = new Shrinker(original, run);
  let minimal = true;
  try {
    await shrinker.shrink();
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
    minimal = false;
  }
  const { best, harms } = shrinker;
  if (harms.length > MOST_STAGED || (!minimal && best === original)) {
    const trigger = minimal
      ? `it needs many faults: ${harms.length} were left when none could be taken away`
      : "shrinking was cut short, so this is the seed's own run, with all its faults";
    return { ...original, trigger, minimal: false };
  }
  const caveat = minimal ? "" : "; shrinking was cut short, so fewer faults may do";
  return { ...best, trigger: describe(harms) + caveat, minimal };
}
