/**
 * The timeline of a story: what it has cited, and the sending of each frame that arrives in that.
 *
 * @module
 */
import type { Scenario } from "../../engine/scenario/scenario.ts";
import { oneLine } from "../../support/formats.ts";
import { isTimer } from "../recording/episodes.ts";
import { rangeWords } from "../recording/ranges.ts";
import type { Deed, Episode, Message, Write } from "../recording/recording.ts";
import { Teller, type Timeline } from "./entries.ts";
import { folded, type Line } from "./folding.ts";
import { labeller } from "./labels.ts";

export interface Citations {
  scenario: Scenario;
  episodes: Set<Episode>;
  deeds: Set<Deed | Write>;
  messages: Set<Message>;
}

const LONGEST_DRAWING = 60;
const ALWAYS_SHOWN = /^(refused|failed|nodeState|linkState)$/;

export function framesOf({ episodes, deeds }: Citations): Write[] {
  const sent = deeds.values().filter((deed) => deed.type === "sent");
  const received = episodes.values().flatMap(({ arrival }) =>
    arrival?.write ? [arrival.write] : []
  );
  return [...new Set([...sent, ...received])];
}

/** What a frame holds of the messages that the story is about. */
function contentsOf({ pieces }: Write, messages: Set<Message>): string {
  return pieces.filter(({ message }) => messages.has(message)).map((piece) => {
    const isWhole = piece.end - piece.start >= piece.message.length;
    const which = messages.size > 1 ? `message ${piece.message.sequence}` : "the message";
    return isWhole
      ? which
      : messages.size > 1
      ? `${rangeWords(piece)} of ${which}`
      : rangeWords(piece);
  }).join(", ");
}

export function timelineOf(
  citations: Citations,
  drawn: Map<number, string>,
  everyFaultCounts: boolean,
): Timeline {
  const { scenario, deeds, messages } = citations;
  const frames = new Set(framesOf(citations));
  const labelOf = labeller([...frames].map(({ fields = [] }) => fields));
  const teller = new Teller<Write>(scenario, (write) => {
    const contents = contentsOf(write, messages);
    const label = oneLine(
      labelOf(write.fields ?? []) || drawn.get(write.frame)?.slice(0, LONGEST_DRAWING) || "",
    ).trim();
    if (!label) return `${write.length} bytes${contents && ` holding ${contents}`}`;
    return contents.startsWith("byte") ? `${label} [${contents}]` : label;
  });
  const isAbout = (deed: Deed): boolean =>
    messages.values().some(({ source, destination, sequence }) =>
      (deed.type === "generated" && deed.node === source && deed.destination === destination &&
        deed.sequence === sequence) ||
      (deed.type === "delivered" && deed.node === destination && deed.source === source &&
        deed.sequence === sequence)
    );
  const kindOf = (write?: Write): string =>
    write ? `${write.link} ${write.length} ${contentsOf(write, messages)}` : "";
  const episodes = new Set([
    ...citations.episodes,
    ...frames.values().map(({ episode }) => episode),
  ]);
  const inOrder = [...episodes].sort((a, b) => a.order - b.order);
  const lines = inOrder.map((episode): Line[] => {
    const { node, event, arrival } = episode;
    const isLast = episode === inOrder.at(-1) &&
      episode.deeds.some(({ type }) =>
        type === "refused" || (type === "failed" && messages.size === 0)
      );
    // The arrival that prompted a frame is shown only if the story is about that one too.
    const hasOpening = isTimer(episode) || citations.episodes.has(episode);
    const opening = hasOpening && teller.opening(episode);
    const shown = episode.deeds.filter((deed) =>
      deeds.has(deed) || frames.has(deed as Write) || isAbout(deed) ||
      (citations.episodes.has(episode) && ALWAYS_SHOWN.test(deed.type))
    );
    return [
      ...opening
        ? [{
          ...opening,
          likeness: `${node} ${event} ${arrival?.fate} ${kindOf(arrival?.write)}`,
          isCause: isLast,
        }]
        : [],
      ...shown.flatMap((deed) => {
        const entry = teller.deed(deed), write = deed.type === "sent" ? deed : undefined;
        const isHarmed = everyFaultCounts &&
          (write?.fate === "lost" || write?.fate === "corrupted");
        const likeness = write ? `${node} sent ${write.fate} ${kindOf(write)}` : entry?.text ?? "";
        return entry
          ? { ...entry, likeness, isCause: isHarmed || isLast || (!write && deeds.has(deed)) }
          : [];
      }),
    ];
  });
  return folded(lines);
}
