/**
 * A second run that keeps up with the live one, with payloads that say which message they are from.
 *
 * @module
 */
import type { RecordGroup } from "../../core/records.ts";
import { deedsOf } from "../../diagnosis/recording/episodes.ts";
import { Recording, type Write } from "../../diagnosis/recording/recording.ts";
import { ProtocolError } from "../../engine/failure.ts";
import type { SimulationOptions } from "../../engine/options.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { type Horizon, Simulation } from "../../engine/simulation.ts";
import { Machine } from "../../engine/workers/machine.ts";
import type { Entry, Frame } from "../wire.ts";
import type { Cargo, Carried } from "./cargo.ts";

const GROUPS: RecordGroup[] = ["messages", "frames", "fields", "handlers"];
/** The most handler calls that are recorded, and how many of them come before it is asked for. */
const MOST_EVENTS = 150_000, EVENTS_BEFORE = 60_000;

export class MarkedReplay implements Cargo {
  /** The first handler call that it records. */
  readonly first: number;
  since?: number;
  until?: number;
  /** The last place that it was asked to come to, and has. */
  reached?: Required<Horizon>;
  isBusy = false;
  #hasStrayed = false;
  #isClosed = false;
  #indexed = 0;
  readonly #machine = new Machine({ workerPermissions: true });
  readonly #simulation: Simulation;
  readonly #recording: Recording;
  readonly #writes = new Map<number, Write>();

  /** `events` is how many of the protocols' own the live run has had. */
  constructor(
    scenario: Scenario,
    optionsFor: (machine: Machine) => SimulationOptions,
    events: number,
  ) {
    this.first = Math.max(0, events - EVENTS_BEFORE);
    const recording = this.#recording = new Recording(true, scenario.profile === "labs");
    recording.hasBegun = true;
    this.#simulation = new Simulation(scenario, {
      ...optionsFor(this.#machine),
      marksMessages: true,
      watch: [],
      // A recording ends at a refusal, but a protocol may carry on.
      onRecord: (record) => void (record.type !== "refused" && recording.record(record)),
    });
  }

  piecesIn({ number }: Frame): Carried[] {
    return this.#writes.get(number)?.pieces ?? [];
  }

  /** Whether it has seen this frame, or never will. */
  hasPassed({ number, time }: Pick<Frame, "number" | "time">): boolean {
    return this.#writes.has(number) || time < (this.reached?.time ?? 0);
  }

  /** A protocol that goes by its payloads' bytes, or by the view's events, runs differently here. */
  differsFrom(entries: readonly Entry[]): boolean {
    const [since, until] = [this.since ?? -1, this.until ?? this.reached?.time ?? 0];
    return this.#hasStrayed ||= entries.some((entry) => {
      if (entry.kind !== "frame") return false;
      const write = this.#writes.get(entry.number);
      if (!write) return entry.time > since && entry.time < until;
      return (["node", "link", "time", "length"] as const).some((key) => write[key] !== entry[key]);
    });
  }

  lagsBehind({ time, events }: Required<Horizon>): boolean {
    if (this.#hasStrayed || this.until !== undefined) return false;
    const { reached } = this;
    return !reached || time > reached.time || (time === reached.time && events > reached.events);
  }

  async catchUp(aim: Required<Horizon>): Promise<void> {
    const simulation = this.#simulation, last = this.first + MOST_EVENTS;
    this.isBusy = true;
    try {
      if (!this.reached && this.first > 0) {
        await simulation.advance({ time: aim.time, events: this.first });
        this.since = simulation.now;
      }
      if (this.#isClosed) return;
      simulation.watch(GROUPS);
      await simulation.advance({ time: aim.time, events: Math.min(aim.events, last) });
      if (simulation.events >= last) this.until = simulation.now;
      this.#index();
    } catch (error) {
      // It is never asked to go as far as the live run's own failure.
      this.#hasStrayed = true;
      if (!(error instanceof ProtocolError)) throw error;
    } finally {
      this.reached = aim;
      this.isBusy = false;
      if (this.#isClosed) this.close();
    }
  }

  close(): void {
    this.#isClosed = true;
    if (this.isBusy) this.#simulation.interrupt();
    else this.#simulation.close().finally(() => this.#machine.close()).catch(() => {});
  }

  #index(): void {
    this.#recording.finish();
    const { episodes } = this.#recording;
    for (const write of deedsOf(episodes.slice(this.#indexed), "sent")) {
      this.#writes.set(write.frame, write);
    }
    this.#indexed = episodes.length;
  }
}
