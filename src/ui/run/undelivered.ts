/**
 * The messages that have been seen to be made, and not yet delivered.
 *
 * @module
 */
import type { SimulationRecord } from "../../core/records.ts";

const MOST_KEPT = 10_000;

type Generated = Extract<SimulationRecord, { type: "generated" }>;

export class Undelivered {
  readonly #messages = new Map<string, Generated>();

  /** Oldest first. */
  get messages(): Generated[] {
    return [...this.#messages.values()];
  }

  record(record: SimulationRecord): void {
    if (record.type === "delivered") {
      this.#messages.delete(`${record.source} ${record.node} ${record.sequence}`);
    } else if (record.type === "generated") {
      const key = `${record.node} ${record.destination} ${record.sequence}`;
      // A number is used again after a reboot.
      this.#messages.delete(key);
      this.#messages.set(key, record);
      if (this.#messages.size > MOST_KEPT) {
        this.#messages.delete(this.#messages.keys().next().value!);
      }
    }
  }

  /** Deliveries may now go unseen. */
  forget(): void {
    this.#messages.clear();
  }
}
