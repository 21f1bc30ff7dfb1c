/**
 * Takes down, in order, what a run of `check` does up to its first wrong delivery. The run itself
 * goes on for a while after that, by an amount that depends on the computer.
 *
 * @module
 */
import { SHORT_CUTS, type ShortCut } from "../../core/names.ts";
import type { Refusal, SentFrame, SimulationRecord } from "../../core/records.ts";
import { endingAt, type Finding, type Focus } from "../../diagnosis/finding.ts";
import { leakNotice } from "../../diagnosis/notices.ts";
import { explainRefusal } from "../../diagnosis/refusal.ts";
import { quoted } from "../../diagnosis/source.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { formatSeconds } from "../../support/period.ts";
import type { EarlyFrame, Fault, Harm } from "../runs/jobs.ts";

const MOST_HARMS = 4096, MOST_EARLY = 32;

function focusOf({ error, time: until, node, source, sequence, expected }: Refusal): Focus {
  const whole = { until, node };
  const ends = { source: source!, destination: node };
  if (error === "ER_DUPLICATEMSG" && sequence !== undefined) {
    return { ...whole, message: { ...ends, sequence, trouble: "repeated" } };
  }
  if (error === "ER_MISSINGMSG" && expected !== undefined) {
    return { ...whole, message: { ...ends, sequence: expected, trouble: "overtaken" } };
  }
  return { until, node, isRefusal: true };
}

export class DeliveryMonitor {
  /** An ordinary run shows it only in its statistics, unless the protocol stops for it. */
  wrong?: Finding;
  leak?: string;
  frames = 0;
  readonly harms: Harm[] = [];
  readonly faults = new Set<Fault>();
  opening: EarlyFrame[] = [];
  #events = 0;
  #hasTaken = false;
  readonly #used = new Set<ShortCut>();

  constructor(readonly scenario: Scenario) {}

  get shortCuts(): ShortCut[] {
    return SHORT_CUTS.filter((shortCut) => this.#used.has(shortCut));
  }

  #see({ node, link, nth }: SentFrame): void {
    this.frames++;
    if (!nth || this.opening.length >= MOST_EARLY) return;
    const { name: sender, links } = this.scenario.network.nodes[node];
    const { probFrameLoss, probFrameCorrupt, ber } = links[link - 1];
    const actions = [
      ...probFrameLoss ? ["lose" as const] : [],
      ...probFrameCorrupt || ber ? ["corrupt" as const] : [],
    ];
    if (actions.length > 0) this.opening.push({ sender, nth, actions, event: this.#events });
  }

  record(record: SimulationRecord): void {
    const { network, texts } = this.scenario;
    const { node, time } = record;
    const { name } = network.nodes[node];
    const replay = (): Finding["replay"] => [{ name: "statistics" }, endingAt(time)];
    if (record.type === "handler") this.#events++;
    else if (record.type === "generated" && !this.#hasTaken) {
      [this.#hasTaken, this.opening] = [true, []];
    } else if (record.type === "linkState" && !record.up) this.faults.add("linkFailure");
    else if (record.type === "nodeState" && record.time > node) this.faults.add("nodeFailure");
    else if (record.type === "sent") this.#see(record);
    else if (record.type === "shortCut") this.#used.add(record.shortCut);
    else if (record.type === "leak") this.leak ??= leakNotice(record);
    else if (record.type === "harmed" && this.harms.length < MOST_HARMS) {
      const { action, nth, receiver, byte, duration } = record;
      this.harms.push({
        action,
        sender: name,
        nth,
        receiver: network.nodes[receiver!]?.name,
        byte,
        duration,
      });
    } else if (record.type === "refused" && record.error !== "ER_BADSESSION") {
      const sentence = explainRefusal(record, network);
      this.wrong = { name: record.error, sentence, time, replay: replay(), focus: focusOf(record) };
    } else if (record.type === "overdrawn" && this.shortCuts.every((used) => used === "reliable")) {
      this.wrong = {
        name: "NEVER_CROSSED",
        sentence: `${name} had delivered ${record.delivered} bytes by ${formatSeconds(time)} but ` +
          `read only ${record.read} from its links, so some of them never crossed a link`,
        time,
        place: record.place && quoted(record.place, texts),
        replay: replay(),
        focus: { until: time, node },
      };
    }
  }
}
