/**
 * Says why a frame was not sent again, and why a link has stopped carrying anything new.
 *
 * @module
 */
import { listOf, times } from "../../support/formats.ts";
import { formatSeconds } from "../../support/period.ts";
import { deedsOf, isTimer } from "../recording/episodes.ts";
import { type Episode, isIntact, type Timer, type Write } from "../recording/recording.ts";
import { clauses, type Clues, often, SENDING } from "./clues.ts";
import { doing } from "./examples.ts";
import { citeParting, type Goal, isDispatch, nameParting, partingOf } from "./parting.ts";

/** A frame that is written this often, and still is near the end, is not getting through. */
const PERSISTENT = 5;
const LARGEST_WINDOW = 16;

/** The timer that was started with a frame: the next in its handler, unless another frame is. */
export function timerOf({ recording }: Clues, write: Write): Timer | undefined {
  const deeds = write.episode.deeds.filter((deed) =>
    deed.type === "started" || (deed.type === "sent" && !deed.isReply)
  );
  const at = deeds.findIndex((deed) => deed === write);
  const isOnly = deeds.filter(({ type }) => type === "sent").length === 1;
  const start = deeds[at + 1]?.type === "started"
    ? deeds[at + 1]
    : isOnly
    ? deeds[at - 1]
    : undefined;
  if (start) return recording.timers.find((timer) => timer.start === start);
  // A window of frames may share the timer that was started with the first of them.
  const sharing = recording.timers.filter(({ start, starter, end }) =>
    start.node === write.node && starter.order <= write.episode.order &&
    !(end && end.order <= write.episode.order)
  ).filter(({ starter: { deeds, arrival } }) =>
    arrival?.write?.isReply
      ? arrival.link === write.link
      : deeds.some((deed) => deed.type === "sent" && !deed.isReply && deed.link === write.link)
  );
  return sharing.sort((a, b) => a.start.due! - b.start.due!)[0];
}

/** How a frame's timer came to be stopped, if it was, and no other was started in its place. */
export function stoppedTimer(clues: Clues, write: Write): string | undefined {
  const { start, end } = timerOf(clues, write) ?? {};
  const stop = end && deedsOf([end], "stopped").find(({ id }) => id === start!.id);
  if (!stop) return undefined;
  const again = deedsOf([end], "started").find(({ event, step }) =>
    event === start!.event && step >= stop.step
  );
  const isReplaced = again && deedsOf([end], "sent").every(({ isReply }) => isReply);
  if (isReplaced) return undefined;
  const from = end.arrival?.write &&
    ` on reading a frame from ${clues.name(end.arrival.write.node)}`;
  return `${clues.name(write.node)} stopped the ${
    clues.event(start!)
  } that it had started with it, at ${formatSeconds(end.time)}${from ?? ""}${
    clues.citeDeed(end, stop)
  }`;
}

/** Why the writer of `last` did not try again; empty if it may yet, or nothing can be said. */
export function noRetry(clues: Clues, last: Write, it = "it"): string {
  const { node, time, episode } = last, name = clues.name(node);
  const timer = timerOf(clues, last), { end } = timer ?? {};
  const hindrances = clues.hindrances(node, time, SENDING);
  if (hindrances || clues.isUnderWay(last)) return hindrances;
  const stopped = stoppedTimer(clues, last);
  if (stopped) return stopped;
  if (timer && !end) {
    const isFar = timer.start.due! - time > 2 * (clues.end - time) || clues.end - time > 60e6;
    return isFar
      ? `${name}'s ${clues.event(timer.start)} is not due until ${formatSeconds(timer.start.due!)}${
        clues.citeDeed(episode, timer.start)
      }`
      : "";
  }
  if (end && end.timer === timer!.start.id) {
    const goal: Goal = {
      effects: ["@send"],
      done: "sent it again",
      examples: doing(clues.recording, end, "sent"),
      examplesDid: "sent something on that timer",
    };
    clues.cite(end);
    const others = deedsOf([end], "sent");
    clues.citeFrames(others.slice(0, 1));
    const outcome = others.length > 0
      ? "sent a different frame"
      : `sent nothing${nameParting(clues, [end], goal)}`;
    return `${name}'s ${clues.event(end)} expired at ${
      formatSeconds(end.time)
    }, but that handler ${outcome}`;
  }
  const expired = Map.groupBy(
    clues.recording.at(node, time + 1).filter(isTimer),
    (each) => clues.event(each),
  );
  const hasNone = deedsOf([episode], "started").length === 0;
  const line = hasNone ? clues.citeDeed(episode, episode.deeds.find((deed) => deed === last)) : "";
  const occasion = isTimer(episode) ? `the ${clues.event(episode)} handler` : "the handler";
  const none = hasNone && `${occasion} that wrote ${it}${line} started no timer`;
  if (expired.size === 0) return clauses(none, `no timer of ${name}'s expired after that`);
  const expiries = [...expired].map(([event, { length }]) => `${event} expired ${times(length)}`);
  return clauses(
    none,
    `${name} never sent it again${hasNone ? "" : `, though its ${listOf(expiries)}`}`,
  );
}

/** What a node should do on reading an acknowledgement. */
export function accepting(
  clues: Clues,
  like: Episode,
  effect: "@stop" | "@enable" | "@send",
): Goal {
  const [type, done, examplesDid] = ({
    "@stop": ["stopped", "stopped a timer", "stopped a timer for such a frame"],
    "@enable": ["enabled", "enabled its application layer", "enabled an application layer"],
    "@send": ["sent", "sent a frame", "sent something for such a frame"],
  } as const)[effect];
  return { effects: [effect], done, examples: doing(clues.recording, like, type), examplesDid };
}

/** Names the branch that kept a handler from a deed, unless it did that deed. */
export function nameOmission(
  clues: Clues,
  episode: Episode,
  effect: "@stop" | "@enable" | "@send",
): string {
  const goal = accepting(clues, episode, effect);
  const parting = goal.examples.includes(episode) ? undefined : partingOf(clues, [episode], goal);
  return parting && !isDispatch(clues, parting) ? citeParting(clues, parting, goal) : "";
}

export function repliesTo(writes: Write[]): Write[] {
  return deedsOf(writes.flatMap(({ arrivals }) => arrivals).filter(isIntact), "sent").filter((
    { isReply },
  ) => isReply);
}

/** What became of the copies of one frame on a WAN link, and of the replies to them. */
function exchange(clues: Clues, copies: Write[], isRepeating: boolean): string {
  const last = copies.at(-1)!, peer = last.receiver!;
  const [sender, receiver] = [last.node, peer].map((node) => clues.name(node));
  const arrivals = copies.flatMap(({ arrivals }) => arrivals).filter(isIntact);
  const replies = repliesTo(copies);
  clues.citeFrames([...copies, ...replies]);
  const retry = (): string => isRepeating ? "" : noRetry(clues, last);
  if (arrivals.length === 0) return clauses(`that ${clues.mishaps(copies, peer)}`, retry());
  const unread = clues.unread("that", arrivals);
  if (unread) return unread;
  const latest = isRepeating ? arrivals.slice(1) : arrivals;
  if (deedsOf(latest, "sent").every(({ isReply }) => !isReply)) {
    const line = nameOmission(clues, arrivals.at(-1)!, "@send");
    const lost = replies.length > 0
      ? `${receiver}'s first reply ${
        replies[0].arrivals.some(isIntact) ? "arrived" : clues.mishaps(replies, last.node)
      }`
      : "";
    return clauses(
      lost,
      `${receiver} read it${lost && " again"}${
        often(latest.length)
      } and sent nothing in reply${line}`,
    );
  }
  const answers = replies.flatMap(({ arrivals }) => arrivals).filter(isIntact);
  if (answers.length === 0) {
    const again = last.arrivals.some(isIntact)
      ? ""
      : `the last copy ${clues.mishaps([last], peer)}`;
    return clauses(`${receiver}'s reply ${clues.mishaps(replies, last.node)}`, again, retry());
  }
  const answer = answers.at(-1)!, [stop] = deedsOf([answer], "stopped");
  const unreadReply = clues.unread(`${receiver}'s reply`, answers);
  if (unreadReply) return unreadReply;
  const outcome = isRepeating ? "went on sending it" : "sent nothing more";
  const line = nameOmission(clues, answer, "@stop") ||
    (isRepeating ? "" : nameOmission(clues, answer, "@send"));
  const stopped = stop && !line ? ` and stopped its timer${clues.citeDeed(answer, stop)}` : "";
  return `${sender} read ${receiver}'s reply${
    often(answers.length)
  }${stopped}, but ${outcome}${line}`;
}

interface Blockage {
  /** The copies of the frame that holds up the link. */
  copies: Write[];
  isRepeating: boolean;
  /** False if it was acknowledged, so that the link may only be idle. */
  isCertain: boolean;
}

function blockageOf(clues: Clues, writes: Write[]): Blockage | undefined {
  const late = (clues.end + writes[0].time) / 2;
  const frames = [
    ...Map.groupBy(writes, ({ length, head }) => `${length} ${head.toHex()}`).values(),
  ];
  const newest = frames.at(-1)![0];
  // A frame that is the same each time, such as a greeting, is not the same frame sent again.
  const stuck = frames.map((copies) =>
    copies.filter((one, at) => one.time >= newest.time || copies[at + 1]?.time >= newest.time)
  )
    .find((copies) => copies.length >= PERSISTENT && copies.at(-1)!.time >= late);
  // If each reply stopped a timer, it is a higher layer that keeps sending it.
  const isAccepted = stuck &&
    repliesTo(stuck.slice(-PERSISTENT)).flatMap(({ arrivals }) => arrivals)
      .some(({ deeds }) => deeds.some(({ type }) => type === "stopped"));
  if (writes.at(-1)!.time >= late && (!stuck || isAccepted)) return undefined;
  if (stuck && newest.time < late) return { copies: stuck, isRepeating: true, isCertain: true };
  const isMissed = (copies: Write[]): boolean =>
    copies.every((one) => !one.arrivals.some(isIntact) && !clues.isUnderWay(one));
  const missed = frames.slice(-LARGEST_WINDOW).find(isMissed);
  if (missed) return { copies: missed, isRepeating: false, isCertain: true };
  const last = writes.at(-1)!;
  const copies = writes.slice(
    writes.findLastIndex(({ head }) => head.toHex() !== last.head.toHex()) + 1,
  );
  const isAnswered = repliesTo(copies).some(({ arrivals }) => arrivals.some(isIntact));
  return { copies, isRepeating: false, isCertain: !isAnswered };
}

/**
 * Why nothing new has left `node` since `time` on one of `links`, where frames are acknowledged. With
 * `mustBeCertain`, only a link whose last frame never was counts.
 */
export function blockedLink(
  clues: Clues,
  node: number,
  time: number,
  links: number[],
  mustBeCertain: boolean,
): string {
  const all = deedsOf(clues.recording.at(node), "sent");

  const found = links.flatMap((link) => {
    const writes = all.filter((write) =>
      write.link === link && !write.isReply && write.receiver !== undefined
    );
    const blockage = writes.length > 0 && blockageOf(clues, writes);
    if (
      !blockage || !clues.isAcknowledged(blockage.copies[0]) ||
      (!blockage.isRepeating && clues.isUnderWay(writes.at(-1)!))
    ) {
      return [];
    }
    const isOver = blockage.isRepeating || blockage.copies[0].time <= time || blockage.isCertain;
    return isOver && (blockage.isCertain || !mustBeCertain) ? blockage : [];
  });
  const { copies, isRepeating } = found.find(({ isCertain }) => isCertain) ?? found[0] ?? {};
  if (!copies) return "";
  const [name, peer, since] = [
    clues.name(node),
    clues.name(copies[0].receiver!),
    formatSeconds(copies[0].time),
  ];
  return `${
    isRepeating
      ? `${name} has written one frame to ${peer} ${times(copies.length)} since ${since}`
      : `${name} has been held up on its link to ${peer} since a frame that it wrote at ${since}`
  }; ${exchange(clues, copies, isRepeating!)}`;
}
