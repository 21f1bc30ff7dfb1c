// Messages that are only random bytes. With no header to go by, each is known by a hash of them all.
import { create } from "../kernel/memory/heap";
import { MESSAGES } from "../kernel/layout";
import { Posting } from "../kernel/model/ledger";
import { mix } from "../kernel/random";
import { Node, sim } from "../kernel/state";

/** No other stream has this use. */
const CONTENT_USE = 15;

function hashOf(bytes: usize, length: i32): u64 {
  let hash = u64(length);
  let at = 0;
  for (; at + 8 <= length; at += 8) hash = mix(hash + 1) ^ load<u64>(bytes + at);
  let rest: u64 = 0;
  for (; at < length; at++) rest = rest << 8 | u64(load<u8>(bytes + at));
  return mix(mix(hash + 1) ^ rest);
}

/** Spells out the node's unread message, and enters it as awaited. */
export function postMessage(node: Node): usize {
  const ledger = sim.ledger, stream = ledger.content, length = node.messageLength;
  // A node makes at most one message in a microsecond.
  stream.seed(node.number, 0, CONTENT_USE);
  stream.state ^= mix(node.messageTime);
  for (let at = 0; at < length; at += 8) store<u64>(MESSAGES + at, stream.bits());

  const free = ledger.free;
  const posting = free ? free : create<Posting>();
  ledger.free = posting.next;
  posting.hash = hashOf(MESSAGES, length);
  posting.created = node.messageTime;
  posting.delivered = -1;
  posting.source = node;
  posting.destination = node.messageDestination;
  posting.sourceSession = node.session;
  posting.destinationSession = node.messageDestinationSession;
  posting.sequence = node.messageSequence;
  posting.length = length;
  if (++ledger.size > ledger.bucketCount) ledger.grow();
  ledger.insert(posting);
  return MESSAGES;
}

/** Short messages can be equal, and the reading that is kindest to the protocol ranks first. */
function rankOf(posting: Posting, receiver: Node): i32 {
  if (posting.destination != receiver) return 3;
  if (posting.delivered >= 0) return 2;
  return posting.isStale ? 1 : 0;
}

/** The message that these bytes are, if any. Of equal ones that are awaited, it is the oldest. */
export function findPosting(receiver: Node, bytes: usize, length: i32): Posting | null {
  const ledger = sim.ledger, hash = hashOf(bytes, length);
  let best: Posting | null = null;
  let bestRank = 4;
  let next = ledger.buckets.get(ledger.bucketOf(hash));
  while (next) {
    const each = next;
    next = each.next;
    if (each.hash != hash || each.length != length) continue;
    const rank = rankOf(each, receiver);
    if (rank > bestRank) continue;
    if (rank == bestRank && (each.created < best!.created) != (rank == 0)) continue;
    best = each;
    bestRank = rank;
  }
  // A damaged byte too often equals some other message for that to be given as the cause.
  return length == 1 && bestRank > 1 ? null : best;
}
