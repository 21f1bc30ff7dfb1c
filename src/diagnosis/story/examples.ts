/**
 * The handlers in a recording that did what another failed to.
 *
 * @module
 */
import { deedsOf } from "../recording/episodes.ts";
import {
  carries,
  type Episode,
  isIntact,
  type Message,
  type Recording,
} from "../recording/recording.ts";
import { gapsIn } from "../recording/ranges.ts";
import type { Goal } from "./parting.ts";

const MOST_MESSAGES = 2000;
/** A message with more frames than this is going round in circles. */
const MOST_WRITES = 500;

interface Copy {
  episode: Episode;
  message: Message;
  byte: number;
  isFirst: boolean;
  /** Whether no other copy of these bytes came to this node. */
  isOnly: boolean;
}

/** The intact arrivals of pieces of messages that were delivered, or of all messages. */
function* copiesIn(
  { messages }: Recording,
  wanted: (message: Message) => boolean,
): Generator<Copy> {
  for (const message of messages.filter((one) => one.taking && wanted(one)).slice(-MOST_MESSAGES)) {
    const copies = message.writes.slice(0, MOST_WRITES).flatMap(({ pieces, arrivals }) => {
      const byte = pieces.find((piece) => piece.message === message)!.start;
      return arrivals.filter(isIntact).map((episode) => ({ episode, message, byte }));
    });
    for (
      const alike of Map.groupBy(copies, ({ episode, byte }) => `${episode.node} ${byte}`).values()
    ) {
      yield* alike.map((copy, index) => ({
        ...copy,
        isFirst: index === 0,
        isOnly: alike.length === 1,
      }));
    }
  }
}

function isPassedOn({ episode, message, byte }: Copy): boolean {
  return message.writes.some((write) =>
    write.node === episode.node && write.episode.order >= episode.order &&
    carries(write, message, byte)
  );
}

function isAccepted({ deliveries }: Message): boolean {
  return deedsOf(deliveries, "delivered").length > 0;
}

function episodesOf(copies: Iterable<Copy>, test: (copy: Copy) => boolean): Episode[] {
  return [...copies].filter(test).map(({ episode }) => episode);
}

export function passingOn(recording: Recording): Goal {
  const examples = episodesOf(
    copiesIn(recording, () => true),
    (copy) => copy.isFirst && copy.episode.node !== copy.message.destination && isPassedOn(copy),
  );
  return { effects: ["@send"], done: "sent it on", examples, examplesDid: "passed bytes on" };
}

export function writing({ messages }: Recording): Goal {
  const isWritten = (message: Message): boolean => {
    const pieces = message.writes.flatMap(({ pieces }) => pieces).filter((one) =>
      one.message === message
    );
    return gapsIn({ start: 0, end: message.length }, pieces).length === 0;
  };
  const examples = messages.slice(-MOST_MESSAGES).filter(isWritten).flatMap(({ taking }) =>
    taking ?? []
  );
  return {
    effects: ["@send"],
    done: "sent it",
    examples,
    examplesDid: "took a message that was sent",
  };
}

/** `isLast` leaves out the pieces that came before the one that completed a message. */
export function delivering(recording: Recording, isLast: boolean): Goal {
  const examples = episodesOf(
    copiesIn(recording, isAccepted),
    ({ episode, message, isOnly }) =>
      episode.node === message.destination &&
      (message.deliveries.includes(episode) || (isOnly && !isLast)),
  );
  const examplesDid = isLast ? "delivered a message" : "accepted bytes that were delivered";
  return { effects: ["@deliver"], done: "delivered it", examples, examplesDid };
}

/** Those that got bytes for a second time, and neither passed them on nor delivered them. */
export function ignoringCopies(recording: Recording, atDestination: boolean, but: Message): Goal {
  const examples = episodesOf(
    copiesIn(recording, (message) => message !== but),
    (copy) =>
      !copy.isFirst && (copy.episode.node === copy.message.destination) === atDestination &&
      !isPassedOn(copy) && !copy.message.deliveries.includes(copy.episode),
  );
  const done = atDestination ? "delivered it" : "sent it on";
  return {
    effects: [atDestination ? "@deliver" : "@send"],
    done,
    examples,
    examplesDid: "ignored a second copy",
  };
}

/** The handlers of arrivals, or of timers, that did a deed of this type. */
export function doing(
  { episodes }: Recording,
  like: Episode,
  type: "sent" | "enabled" | "stopped" | "started",
): Episode[] {
  return episodes.filter(({ event, deeds, arrival }) =>
    event === like.event && arrival?.write?.isReply === like.arrival?.write?.isReply &&
    !arrival?.write?.pieces.length === !like.arrival?.write?.pieces.length &&
    deeds.some((deed) => deed.type === type) &&
    // One that only passed its frame on is no example to the frame's destination.
    !deeds.some((deed) =>
      deed.type === "sent" && deed.length === arrival?.write?.length && deed.link !== arrival.link
    )
  );
}
