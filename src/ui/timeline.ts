import type { Sample } from "./wire.ts";

const MOST_SAMPLES = 160;
const FIRST_INTERVAL = 1000;

export const NOTHING_YET: Sample = {
  time: 0,
  messagesGenerated: 0,
  messagesDelivered: 0,
  bytesDelivered: 0,
  totalDeliveryTime: 0,
  framesTransmitted: 0,
  framesLost: 0,
  framesCorrupted: 0,
};
const FIELDS = Object.keys(NOTHING_YET) as (keyof Sample)[];

/** Evenly spaced samples of a whole run, thinned as it grows. */
export class Timeline {
  samples: Sample[] = [NOTHING_YET];
  #interval = FIRST_INTERVAL;

  /** When the next sample is due. */
  get next(): number {
    return this.samples.length * this.#interval;
  }

  /** Takes the sample that is due. */
  add(totals: Sample): void {
    const sample = { ...NOTHING_YET };
    for (const field of FIELDS) sample[field] = totals[field];
    this.samples.push({ ...sample, time: this.next });
    if (this.samples.length <= MOST_SAMPLES) return;
    this.samples = this.samples.filter((_, index) => index % 2 === 0);
    this.#interval *= 2;
  }
}
