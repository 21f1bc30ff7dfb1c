// Messages that are only random bytes. With no header to go by, each is known by a hash of them all.
import { Cells, create, returnBlock, takeBlock } from "../kernel/memory/heap";
import { MESSAGES } from "../kernel/layout";
import { mix, Stream } from "../kernel/random";
import { Node, sim } from "../kernel/state";

/** No other stream has this use. */
const CONTENT_USE = 15;
const FIRST_BUCKETS = 256;
/** How many delivered messages are kept, so that a duplicate can be explained. */
const REMEMBERED = 4096;

@unmanaged
export class Posting {
  hash: u64;
  created: i64;
  /** -1 until then. */
  delivered: i64;
  /** In its bucket, or in the free list. */
  next: Posting | null;
  source: Node;
  destination: Node;
  sourceSession: i32;
  destinationSession: i32;
  sequence: i32;
  length: i32;

  get isStale(): bool {
    return this.sourceSession != this.source.session ||
      this.destinationSession != this.destination.session;
  }
}

@unmanaged
export class Ledger {
  buckets: Cells<Posting | null>;
  bucketCount: i32;
  size: i32;
  free: Posting | null;
  /** A ring of the latest deliveries. */
  recent: Cells<Posting | null>;
  recentIndex: i32;
  content: Stream;

  bucketOf(hash: u64): i32 {
    return i32(hash) & (this.bucketCount - 1);
  }

  insert(posting: Posting): void {
    const bucket = this.bucketOf(posting.hash);
    posting.next = this.buckets.get(bucket);
    this.buckets.set(bucket, posting);
  }

  remove(posting: Posting): void {
    const bucket = this.bucketOf(posting.hash);
    let before = this.buckets.get(bucket)!;
    if (before == posting) {
      this.buckets.set(bucket, posting.next);
    } else {
      while (before.next != posting) before = before.next!;
      before.next = posting.next;
    }
    posting.next = this.free;
    this.free = posting;
    this.size--;
  }

  grow(): void {
    const old = this.buckets, oldCount = this.bucketCount;
    this.bucketCount = max(2 * oldCount, FIRST_BUCKETS);
    this.buckets = changetype<Cells<Posting | null>>(takeBlock(this.bucketCount * 4));
    for (let bucket = 0; bucket < oldCount; bucket++) {
      let posting = old.get(bucket);
      while (posting) {
        const next = posting.next;
        this.insert(posting);
        posting = next;
      }
    }
    returnBlock(changetype<usize>(old), oldCount * 4);
  }
}

export function createLedger(): Ledger {
  const ledger = create<Ledger>();
  ledger.recent = Cells.allocate<Posting | null>(REMEMBERED);
  ledger.content = create<Stream>();
  ledger.grow();
  return ledger;
}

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

export function settlePosting(posting: Posting): void {
  const ledger = sim.ledger, oldest = ledger.recent.get(ledger.recentIndex);
  if (oldest) ledger.remove(oldest);
  posting.delivered = sim.now;
  ledger.recent.set(ledger.recentIndex, posting);
  ledger.recentIndex = (ledger.recentIndex + 1) % REMEMBERED;
}
