/**
 * Tells what led to a finding, from the records of the time before it.
 *
 * @module
 */
import type { RecordGroup, SimulationRecord } from "../core/records.ts";
import type { FailingCall } from "../engine/failing_calls.ts";
import type { Scenario } from "../engine/scenario/scenario.ts";
import { formatSeconds } from "../support/period.ts";
import { Causes } from "./causes.ts";
import { Clues } from "./clues.ts";
import { deedsOf, type Episode, EpisodeReader, type Write } from "./episodes.ts";
import type { Finding, Focus } from "./finding.ts";
import { Journey } from "./journey.ts";
import { quoted } from "./source.ts";
import { type Labeller, type Timeline, timelineOf } from "./timeline.ts";
import { byCall } from "./wording.ts";

export interface Story {
  /** The finding's sentence, and what led to it. */
  sentence: string;
  timeline: Timeline;
  /** `FILE:LINE`, and that line of the source. */
  place?: string;
}

/** What a {@link Narrator} must be given. */
export const STORY_GROUPS: RecordGroup[] = [
  "messages",
  "frames",
  "fields",
  "handlers",
  "states",
  "measurements",
];

/** How many of a failing node's last episodes are kept, if no message is at fault. */
const RECENT_EPISODES = 16;

function isHarmed(episode: Episode): boolean {
  return deedsOf([episode], "sent").some(({ fate }) => fate === "lost" || fate === "corrupted");
}

export class Narrator {
  readonly #journey?: Journey;
  readonly #reader: EpisodeReader;
  /** Those to be shown, besides the journey's. */
  readonly #shown: Episode[] = [];
  readonly #harmed: Episode[] = [];
  readonly #measured = new Map<string, number>();
  #last?: Episode;
  #refused = false;

  /** `everyFaultCounts` once a run is shrunk, since each frame that it harms is then a cause. */
  constructor(
    readonly scenario: Scenario,
    readonly focus: Focus,
    readonly everyFaultCounts: boolean,
  ) {
    const journey = this.#journey = focus.message && new Journey(focus.message);
    this.#reader = new EpisodeReader(
      (bytes) => journey?.isIn(bytes) ?? false,
      (episode) => this.#add(episode),
    );
  }

  /** The frames that the timeline may show. */
  get frames(): Write[] {
    const episodes = this.#episodes([]);
    return [
      ...deedsOf(episodes, "sent"),
      ...episodes.flatMap(({ arrival }) => arrival?.write ?? []),
    ];
  }

  record(record: SimulationRecord): void {
    if (this.#refused) return;
    this.#refused = record.type === "refused" && record.error !== "ER_BADSESSION";
    this.#journey?.record(record);
    this.#reader.record(record);
  }

  /** `failing` are the run's failed calls. */
  story({ sentence, place }: Finding, failing: FailingCall[], drawn: Labeller): Story {
    const { scenario, focus: { message, until } } = this;
    this.#reader.flush();
    // A protocol that reads a file or the environment need not do the same twice.
    const endsInRefusal = message?.trouble === "repeated" || message?.trouble === "overtaken";
    if (endsInRefusal && !this.#refused) return { sentence, timeline: [], place };
    const clues = this.#journey && new Clues(scenario, this.#journey, byCall(failing), until);
    const cause = message ? new Causes(clues!)[message.trouble]() : this.#damage();
    const reboot = this.#journey?.reboot;
    const renumbering = reboot &&
      `messages are numbered from ${scenario.network.nodes[reboot.node].name}'s reboot at ${
        formatSeconds(reboot.time)
      }`;
    const cited = [...clues?.cited ?? [], ...reboot ? [reboot] : []];
    const lines = clues?.culprit?.lines;
    return {
      sentence: [sentence, cause, renumbering].filter((part) => part).join("; "),
      timeline: timelineOf(this.#episodes(cited), scenario, {
        drawn,
        onlyEnd: !message,
        everyFaultCounts: this.everyFaultCounts,
        measurements: this.focus.suspects !== undefined,
      }),
      place: place ?? (lines?.length === 1 ? quoted(lines[0], scenario.sources) : undefined),
    };
  }

  #add(episode: Episode): void {
    this.#last = episode;
    const shown = this.#shown;
    if (this.#journey?.add(episode)) return;
    if (this.everyFaultCounts && isHarmed(episode)) this.#harmed.push(episode);
    else if (!this.#journey && this.#concerns(episode)) shown.push(episode);
    if (shown.length > RECENT_EPISODES) shown.shift();
  }

  #concerns({ node, event, deeds }: Episode): boolean {
    const { suspects } = this.focus;
    // What a node sends of its own has nothing to do with a message that it is refused.
    if (!suspects) {
      return node === this.focus.node && !(this.focus.isRefusal && event === "applicationReady");
    }
    // A heartbeat that measures the same again says nothing new.
    const news = deeds.filter((deed) => {
      if (deed.type !== "measured") return deed.type === "nodeState" || deed.type === "linkState";
      const key = `${node} ${deed.name}`;
      const isNew = this.#measured.get(key) !== deed.value;
      this.#measured.set(key, deed.value);
      return isNew && (suspects.length === 0 || suspects.includes(node));
    });
    return news.length > 0;
  }

  #episodes(cited: Episode[]): Episode[] {
    this.#reader.flush();
    const ending = this.focus.node === undefined ? [] : this.#last ?? [];
    const all = [this.#harmed, this.#shown, this.#journey?.episodes ?? [], cited, ending].flat();
    return [...new Set(all)].sort((a, b) => a.order - b.order);
  }

  /** The handler that failed had read a corrupted frame. */
  #damage(): string | undefined {
    const { node, arrival } = this.#last ?? {};
    const isItsOwn = node === this.focus.node && this.focus.events === undefined;
    if (!isItsOwn || !arrival?.read || arrival.fate !== "corrupted") return undefined;
    const from = arrival.write && ` from ${this.scenario.network.nodes[arrival.write.node].name}`;
    return `the frame that had just arrived${from ?? ""} was corrupted`;
  }
}
