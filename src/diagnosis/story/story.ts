/**
 * Tells what led to a finding, from a recording of the time before it.
 *
 * @module
 */
import type { FailingCall } from "../../engine/failing_calls.ts";
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { counted } from "../../support/formats.ts";
import { formatSeconds } from "../../support/period.ts";
import type { Finding, Focus } from "../finding.ts";
import { deedsOf } from "../recording/episodes.ts";
import type { Episode, Message, Recording, Write } from "../recording/recording.ts";
import { lineOf, quoted } from "../source.ts";
import type { Timeline } from "../timeline/entries.ts";
import { framesOf, timelineOf } from "../timeline/timeline.ts";
import { byCall } from "../wording.ts";
import { Answers } from "./answers.ts";
import { clauses, Clues } from "./clues.ts";
import { Damage } from "./damage.ts";
import { misdelivery, secondCopy } from "./duplicates.ts";
import { circling, remarkOnTimers } from "./overload.ts";
import { piecesOf } from "./pieces.ts";
import { Route } from "./route.ts";
import { Stoppage } from "./stoppage.ts";

export interface Story {
  /** The finding's sentence, and what led to it. */
  sentence: string;
  /** More that bears on it, each a sentence with no capital and no full stop. */
  remarks?: string[];
  timeline: Timeline;
  /** `FILE:LINE`, and that line of the source. */
  place?: string;
  /** The same for the other lines that the story names. */
  otherPlaces?: string[];
}

/** A replay of a finding's run. */
export interface Replay {
  scenario: Scenario;
  recording: Recording;
  failing: FailingCall[];
  /** When it stopped, which may be before the finding's own run did. */
  end: number;
  /** Set once a run is shrunk, since each frame that it harms is then a cause. */
  everyFaultCounts: boolean;
}

/** How many of a failing node's last episodes are shown, and how far back their causes are. */
const RECENT_EPISODES = 4, CAUSES = 3, LATEST_CHANGES = 16;
const MOST_PLACES = 6;

export class Narrator {
  readonly #clues: Clues;
  readonly #cause: string;

  constructor(readonly replay: Replay, readonly focus: Focus) {
    const { scenario, recording, failing, end } = replay;
    const clues = this.#clues = new Clues(scenario, recording, byCall(failing), end);
    const cause = this.#findCause();
    const isCutShort = focus.message && end < focus.until;
    this.#cause = clauses(
      cause,
      isCutShort && `the run was followed only up to ${formatSeconds(end)}`,
      this.#renumbering(),
    );
    if (focus.node !== undefined) clues.cite(recording.episodes.at(-1));
    for (const { taking } of clues.messages) clues.cite(taking);
    if (replay.everyFaultCounts) {
      clues.citeFrames(
        deedsOf(recording.episodes, "sent").filter(({ fate }) =>
          fate === "lost" || fate === "corrupted"
        ),
      );
    }
    remarkOnTimers(
      clues,
      focus.isOverload ? undefined : new Set(clues.episodes.values().map(({ node }) => node)),
    );
  }

  /** The frames that the timeline may show. */
  get frames(): Write[] {
    return framesOf(this.#clues);
  }

  /** `drawn` has what a protocol's drawing handler calls each frame. */
  story({ sentence, place }: Finding, drawn: Map<number, string>): Story {
    const { lines, remarks, scenario } = this.#clues;
    const quotes = [
      ...new Map(lines.map((line) => [lineOf(line), quoted(line, scenario.texts)])).values(),
    ];
    place ??= this.#lineOfRefusal();
    const [first, ...others] = new Set([...place ? [place] : [], ...quotes]);
    return {
      sentence: clauses(sentence, this.#cause),
      ...remarks.length > 0 && { remarks: [...new Set(remarks)] },
      timeline: timelineOf(this.#clues, drawn, this.replay.everyFaultCounts),
      place: first,
      ...others.length > 0 && { otherPlaces: others.slice(0, MOST_PLACES - 1) },
    };
  }

  /** A protocol that ignores a refusal leaves no stack. */
  #lineOfRefusal(): string | undefined {
    const { recording, code, scenario } = this.#clues, last = recording.episodes.at(-1);
    const deed = recording.refusal && last?.deeds.find(({ type }) => type === "refused");
    const site = deed && code.siteOf(last!, deed);
    return site && quoted(site, scenario.texts);
  }

  #findCause(): string {
    const clues = this.#clues, { recording } = clues, { refusal, episodes } = recording;
    const { message: id, isRefusal, isOverload, suspects } = this.focus;
    if (isOverload) return circling(clues);
    if (suspects) return this.#citeChanges(suspects);
    if (isRefusal && refusal) {
      const { source = -1, destination = -1, sequence = -1 } = refusal;
      const stray = refusal.error === "ER_NOTFORME" &&
        recording.find({ source, destination, sequence });
      if (stray) clues.messages.add(stray);
      if (stray && !recording.marks.canFind(stray)) return this.#unseen(stray);
      const cause = stray ? misdelivery(clues, stray) : new Damage(clues, episodes.at(-1)!).tell();
      if (clues.episodes.size === 0) this.#citeCauses(episodes.at(-1)!);
      return cause;
    }
    if (!id) return this.#lastHandler();
    const message = recording.find(id);
    // A protocol that reads a file or the environment need not do the same twice.
    if (!message?.taking || (/repeated|overtaken/.test(id.trouble) && !refusal)) return "";
    clues.messages.add(message);
    if (!recording.marks.canFind(message)) return this.#unseen(message);
    if (id.trouble === "repeated") return secondCopy(clues, message);
    if (id.trouble === "unanswered") return new Answers(clues, message).tell();
    const where = new Stoppage(clues, message, id.trouble === "undelivered").tell();
    if (id.trouble === "undelivered") return where;
    const later = recording.find({ ...id, sequence: refusal!.sequence! });
    const carrier = episodes.at(-1)!.arrival?.write;
    if (later) {
      clues.messages.add(later);
      const [piece] = piecesOf(later, [carrier]);
      if (piece) {
        clues.citeFrames(new Route(clues, later, piece.start).lineageOf(carrier!), id.destination);
      }
      // What let the sender go on to it.
      clues.cite(
        recording.at(id.source, message.time).findLast(({ order, deeds }) =>
          order < (later.taking?.order ?? 0) && order > message.taking!.order &&
          deeds.some(({ type }) => type === "enabled")
        ),
      );
    }
    return where && `as for message ${id.sequence}, ${where}`;
  }

  #unseen({ length, deliveries }: Message): string {
    for (const delivery of deliveries) this.#citeCauses(delivery);
    return `with only ${counted(length, "byte")}, it is too short to be followed through frames`;
  }

  #citeCauses(episode: Episode | undefined, depth = CAUSES): void {
    if (!episode) return;
    const clues = this.#clues;
    clues.cite(episode);
    if (depth === 0) return;
    const { write } = episode.arrival ?? {};
    const timer = episode.timer && clues.recording.timers.findLast(({ end }) => end === episode);
    if (timer) clues.citeFrames(deedsOf([timer.starter], "sent"));
    this.#citeCauses(write?.episode ?? (timer ? timer.starter : undefined), depth - 1);
  }

  /** For a failure inside a handler. */
  #lastHandler(): string {
    const clues = this.#clues, { node, events } = this.focus;
    const recent = clues.recording.at(node!).slice(-RECENT_EPISODES),
      last = clues.recording.episodes.at(-1);
    for (const episode of recent) {
      clues.cite(episode);
      for (const deed of episode.deeds) {
        if (deed.type !== "measured" && !/abled$/.test(deed.type)) clues.deeds.add(deed);
      }
    }
    this.#citeCauses(recent.at(-1));
    const { arrival } = last?.node === node && events === undefined ? last! : {} as Episode;
    if (!arrival?.read || arrival.fate !== "corrupted") return circling(clues);
    return `the frame that had just arrived${
      arrival.write ? ` from ${clues.name(arrival.write.node)}` : ""
    } was corrupted`;
  }

  /** For a broken invariant: changes of state, and the new measurements of the nodes that it names. */
  #citeChanges(suspects: number[]): string {
    const clues = this.#clues, measured = new Map<string, number>();
    const news = clues.recording.episodes.filter(({ node, deeds }) =>
      deeds.filter((deed) => {
        if (deed.type !== "measured") return deed.type === "nodeState" || deed.type === "linkState";
        // A heartbeat that measures the same again says nothing new.
        const isNew = measured.get(`${node} ${deed.name}`) !== deed.value;
        measured.set(`${node} ${deed.name}`, deed.value);
        return isNew && (suspects.length === 0 || suspects.includes(node));
      }).length > 0
    );
    for (const episode of news.slice(-LATEST_CHANGES)) {
      clues.cite(episode);
      for (const deed of deedsOf([episode], "measured")) clues.deeds.add(deed);
    }
    return "";
  }

  /** The latest reboot of either end starts the numbering of their messages again. */
  #renumbering(): string {
    const clues = this.#clues, { message } = this.focus;
    const [reboot] = [message?.source, message?.destination].flatMap((node) => {
      const changes = clues.recording.at(node ?? -1).filter(({ deeds }) =>
        deeds[0]?.type === "nodeState"
      );
      const states = deedsOf(changes, "nodeState").map(({ state }) => state);
      return changes.filter((_, at) =>
        at > 0 && states[at] === "running" && states[at - 1] !== "paused"
      );
    }).sort((a, b) => b.order - a.order);
    clues.cite(reboot);
    return reboot
      ? `messages are numbered from ${clues.name(reboot.node)}'s reboot at ${
        formatSeconds(reboot.time)
      }`
      : "";
  }
}
