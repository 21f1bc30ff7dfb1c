// How busy a link is, and what waits for it.
import { Call, ErrorCode, LinkField, LinkKind, Reason } from "../abi";
import { fail, noLink } from "../kernel/reporting/errors";
import { LinkQueue } from "../kernel/model/link_queue";
import { Link, sim } from "../kernel/state";

export function queueOf(link: Link): LinkQueue {
  const queue = link.queue;
  return queue ? queue : (link.queue = LinkQueue.create())!;
}

/** Counts the frame as dropped if it would have to wait and there is no room. */
export function overflows(link: Link, length: i32): bool {
  const queue = link.queue;
  if (!queue || link.busyUntil <= sim.now || queue.hasRoom(sim.now, length)) return false;
  queue.drops++;
  return true;
}

export function setQueueLimit(link: Link, field: LinkField, limit: f64): void {
  if (field == LinkField.QueueFrameLimit) queueOf(link).frameLimit = limit;
  else queueOf(link).byteLimit = limit;
}

export function queueValue(link: Link, field: LinkField): f64 {
  const queue = link.queue;
  if (!queue) return field <= LinkField.QueueByteLimit ? Infinity : 0;
  const frames = queue.framesWaiting(sim.now);
  // deno-fmt-ignore
  switch (field) {
    case LinkField.QueueFrameLimit: return queue.frameLimit;
    case LinkField.QueueByteLimit: return queue.byteLimit;
    case LinkField.QueuedFrames: return frames;
    case LinkField.QueuedBytes: return f64(queue.bytesOfLatest(frames));
    case LinkField.PeakQueue: return queue.peak;
    case LinkField.QueueTime: return f64(queue.waitsUntil(sim.now));
    default: return f64(queue.drops);
  }
}

export function busyTime(link: Link): i64 {
  return max(link.sendingTime - max(link.busyUntil - sim.now, 0), 0);
}

export function checkQueue(number: i32): i32 {
  if (!sim.node.hasLink(number)) return noLink(Call.GetQueueInfo, number);
  if (sim.node.link(number).kind == LinkKind.Wan) return 0;
  return fail(Call.GetQueueInfo, ErrorCode.BadLink, Reason.WrongLinkKind, number);
}
