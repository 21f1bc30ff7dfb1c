/**
 * Tries each single fault among a run's first frames, and then pairs of them. Seeds find the faults
 * that are likely; this finds those that are merely possible.
 *
 * @module
 */
import { counted } from "../../support/formats.ts";
import type { Harm, Outcome } from "../runs/jobs.ts";
import { inLanes } from "../runs/pool.ts";
import type { Setup } from "../runs/setup.ts";
import { type Case, staging } from "./shrink.ts";

/** The frames that are harmed, and how many handler calls a run goes on for after the last of them. */
const FIRST_FRAMES = 12, EVENTS_AFTER = 100;
/** The search may write this share of the frames that the seeds' runs did, or else this many. */
const SHARE = 0.5, LEAST_FRAMES = 20_000;
/** Runs are begun in batches of a fixed size, so that the result does not depend on `-j`. */
const BATCH = 12;
const LONGEST_START = 50_000;

/** Judges a run for so many handler calls, or in full. */
export type Run<Lane> = (setup: Setup, events: number | undefined, lane: Lane) => Promise<Outcome>;

export interface Searched {
  failing?: Case;
  /** What was tried, if anything could be, with no capital and no full stop. */
  covered?: string;
}

function harmsOf({ opening = [] }: Outcome): Harm[][] {
  return opening.slice(0, FIRST_FRAMES).map(({ sender, nth, actions }) =>
    actions.map((action) => ({ action, sender, nth }))
  );
}

class Search<Lane> {
  failing?: Case;
  events = EVENTS_AFTER;
  #frames = 0;

  constructor(
    readonly setup: Setup,
    readonly lanes: Lane[],
    readonly run: Run<Lane>,
    readonly budget: number,
  ) {}

  /** A run with no fault, long enough to have its first frames. */
  async begin(): Promise<Outcome> {
    for (;; this.events *= 4) {
      const [outcome] = await this.tryAll([[]]);
      const last = outcome.opening?.slice(0, FIRST_FRAMES).at(-1);
      const isLast = this.failing || this.events > LONGEST_START || this.#frames > this.budget;
      if (isLast || outcome.opening?.length! >= FIRST_FRAMES) {
        this.events = (last?.event ?? 0) + EVENTS_AFTER;
        return outcome;
      }
    }
  }

  /** Gives the outcomes of as many as were tried before a failure, or the end of the budget. */
  async tryAll(candidates: Harm[][]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    while (outcomes.length < candidates.length && !this.failing && this.#frames <= this.budget) {
      const setups = candidates.slice(outcomes.length, outcomes.length + BATCH).map((harms) =>
        staging(this.setup, harms)
      );
      const batch: Outcome[] = [];
      await inLanes(this.lanes, setups.entries(), async ([index, setup], lane) => {
        batch[index] = await this.run(setup, this.events, lane);
      });
      for (const [index, outcome] of batch.entries()) {
        this.#frames += outcome.frames ?? 0;
        if (!outcome.finding || this.failing) continue;
        // Only the whole run can be replayed.
        const { finding } = await this.run(setups[index], undefined, this.lanes[0]);
        if (finding) this.failing = { setup: setups[index], finding, unstaged: this.setup };
        else this.#frames += this.budget / BATCH;
      }
      outcomes.push(...batch);
    }
    return outcomes;
  }
}

/** `framesSampled` is how many the seeds' runs wrote in all. */
export async function search<Lane>(
  setup: Setup,
  lanes: Lane[],
  run: Run<Lane>,
  framesSampled: number,
): Promise<Searched> {
  const state = new Search(setup, lanes, run, Math.max(LEAST_FRAMES, SHARE * framesSampled));
  const places = harmsOf(await state.begin());
  const singles = places.flatMap((harms, at) => harms.map((harm, kind) => ({ harm, at, kind })));
  const outcomes = await state.tryAll(singles.map(({ harm }) => [harm]));
  // What follows a fault is different, so a pair's second frame comes from the run with its first.
  const pairs = outcomes.flatMap((outcome, index) => {
    const { harm, at, kind } = singles[index];
    return kind > 0
      ? []
      : harmsOf(outcome).flatMap(([second], later) =>
        later > at && second ? { harms: [harm, second], later } : []
      );
  }).sort((a, b) => a.later - b.later);
  const paired = (await state.tryAll(pairs.map(({ harms }) => harms))).length;
  if (state.failing || outcomes.length === 0) return { failing: state.failing };
  const kinds = [
    ...new Set(singles.map(({ harm }) => harm.action === "lose" ? "loss" : "corruption")),
  ].join(" or ");
  const some = (done: number, all: number): string =>
    done < all ? `${done} of the ${all}` : `all ${all}`;
  const among = `among the first ${counted(places.length, "frame")}`;
  return {
    covered: outcomes.length < singles.length
      ? `${some(outcomes.length, singles.length)} cases of one ${kinds} ${among}`
      : `each single ${kinds} ${among}${
        pairs.length > 0 ? `, and ${some(paired, pairs.length)} pairs` : ""
      }`,
  };
}
