// The bare messages that are awaited or were lately delivered, by the hashes of their bytes.
import { Cells, create, returnBlock, takeBlock } from "../memory/heap";
import { Stream } from "../random";
import { Node, sim } from "../state";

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

export function settlePosting(posting: Posting): void {
  const ledger = sim.ledger, oldest = ledger.recent.get(ledger.recentIndex);
  if (oldest) ledger.remove(oldest);
  posting.delivered = sim.now;
  ledger.recent.set(ledger.recentIndex, posting);
  ledger.recentIndex = (ledger.recentIndex + 1) % REMEMBERED;
}
