/**
 * Says where the second copy of a message came from, and how a message came to the wrong node.
 *
 * @module
 */
import { formatSeconds } from "../../support/period.ts";
import { deedsOf, isTimer } from "../recording/episodes.ts";
import { rangeWords } from "../recording/ranges.ts";
import {
  carries,
  type Episode,
  isIntact,
  type Message,
  type Write,
} from "../recording/recording.ts";
import { Answers } from "./answers.ts";
import type { Clues } from "./clues.ts";
import { ignoringCopies, passingOn } from "./examples.ts";
import { nameGuards } from "./parting.ts";
import { areVisible, piecesOf } from "./pieces.ts";
import { nameOmission, repliesTo, timerOf } from "./retries.ts";
import { Route } from "./route.ts";

/** The test of an address may come layers before the delivery. */
const ALL_GUARDS = 6;

/** Remarks on a timer that sent a frame again although its first copy had been acknowledged. */
function remarkOnTimer(clues: Clues, first: Write, second: Write): void {
  const timer = timerOf(clues, first);
  const { source, taking, time } = first.pieces[0].message;
  const [own] = deedsOf([taking!], "started").slice(-1);
  // It may have put the copy in a queue, rather than written it.
  const expired = second.node === source &&
    clues.recording.timers.findLast(({ start, end }) =>
      start.node === source && start.event === own?.event && start.time < time &&
      end?.timer === start.id &&
      end.order > first.episode.order && end.order <= second.episode.order &&
      (end === second.episode ||
        deedsOf([end], "sent").some(({ pieces }) => pieces[0]?.message.taking === taking))
    );
  if (expired) {
    const line = clues.citeDeed(expired.starter, expired.start);
    clues.cite(expired.end);
    clues.remarks.push(
      `the ${clues.event(expired.start)} that sent it again was started at ${
        formatSeconds(expired.start.time)
      }${line}, before this message was taken, and never stopped`,
    );
  }
  if (timer?.end !== second.episode) return;
  const answer = repliesTo([first]).flatMap(({ arrivals }) => arrivals).find(isIntact);
  if (!answer) return;
  const name = clues.name(first.node), event = clues.event(timer.start);
  clues.remarks.push(
    answer.order < second.episode.order
      ? `${name} had read the reply to the first copy, but did not stop that ${event}${
        nameOmission(clues, answer, "@stop")
      }`
      : `${name}'s ${event} expired after ${
        formatSeconds(second.time - first.time)
      }, before the reply could arrive`,
  );
}

export function secondCopy(clues: Clues, message: Message): string {
  const { deliveries, destination } = message;
  const [earlier, last] = [deliveries.at(-2), deliveries.at(-1)];
  if (!last || !earlier || !areVisible(clues, message) || message.writes.length === 0) return "";
  const receiver = clues.name(destination);
  clues.cite(earlier, last);
  const [piece] = piecesOf(message, [last.arrival?.write]);
  const route = new Route(clues, message, piece?.start ?? 0);
  const before = route.copiesAt(destination).findLast(({ order }) => order <= earlier.order);
  const firsts = before ? route.lineageOf(before.arrival!.write!) : [];
  clues.citeFrames(firsts, destination);
  if (earlier === last) return `${receiver} delivered it twice in one handler`;
  const judge = (episode: Episode): void => {
    const isThere = episode.node === destination;
    const deed = episode.deeds.find((one) =>
      one.type === "refused" || (one.type === "sent" && carries(one, message, route.byte))
    );
    nameGuards(clues, episode, deed, ignoringCopies(clues.recording, isThere, message));
  };
  if (!piece) {
    const occasion = last.arrival ? "a frame that did not hold it" : clues.event(last);
    judge(last);
    return `the second time, ${receiver} was handling ${occasion}, so it delivered bytes that it had kept`;
  }
  const seconds = route.lineageOf(last.arrival!.write!);
  clues.citeFrames(seconds, destination);
  const what = piece.end - piece.start < message.length ? ` of ${rangeWords(piece)}` : "";
  const at = seconds.findIndex((write, index) => write !== firsts[index]);
  const [first, second] = [firsts[at], seconds[at]];
  if (
    at < 0 ||
    (first && at > 0 && route.originOf(first) !== route.originOf(second) &&
      seconds[at - 1].arrivals.length > 1)
  ) {
    judge(last);
    return `the link duplicated the frame that held it, and ${receiver} delivered both copies`;
  }
  const sender = clues.name(second.node), next = second.arrivals.find(isIntact)!;
  const isSameLink = first?.link === second.link;
  const tries = route.writesBy(second.node).filter(({ link, frame }) =>
    link === second.link && frame >= first?.frame && frame < second.frame
  );
  if (isSameLink) clues.citeFrames([...tries, ...repliesTo(tries)], first.node);
  // A link that sends the same frame again is for its other end to notice.
  const isOfLink = isSameLink && first.head.toHex() === second.head.toHex() &&
    repliesTo([first]).length > 0;
  if (!isOfLink && second.node === message.source) new Answers(clues, message).cite(earlier);
  if (isSameLink) remarkOnTimer(clues, first, second);
  judge(isOfLink && second.receiver !== undefined ? next : last);
  if (first && !isSameLink) {
    return `${sender} sent copies${what} two ways, to ${
      clues.name(first.receiver ?? destination)
    } and to ${clues.name(second.receiver ?? destination)}, and ${receiver} delivered both`;
  }
  if (first && second.time < first.time) {
    return `a copy that ${sender} wrote at ${
      formatSeconds(second.time)
    } was overtaken, and ${receiver} delivered it too when it came`;
  }
  const why = isTimer(second.episode) ? ", when its timer expired" : "";
  const relay = isOfLink && next.node !== destination
    ? `, ${clues.name(next.node)} passed it on again`
    : "";
  return `${sender} wrote another copy${what} at ${
    formatSeconds(second.time)
  }${why}${relay}, and ${receiver} delivered that one too`;
}

export function misdelivery(clues: Clues, message: Message): string {
  const last = message.deliveries.at(-1)!, [piece] = piecesOf(message, [last.arrival?.write]);
  if (piece) {
    clues.citeFrames(
      new Route(clues, message, piece.start).lineageOf(last.arrival!.write!),
      last.node,
    );
  }
  const goal = {
    ...passingOn(clues.recording),
    effects: ["@deliver" as const],
    done: "delivered it",
  };
  nameGuards(clues, last, deedsOf([last], "refused")[0], goal, ALL_GUARDS);
  return "";
}
