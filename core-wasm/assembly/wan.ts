// Point-to-point links.
import { EventType, Fate, Setting, Watch } from "./abi";
import { Arrival, Hardiness, Kind, recycle, scheduleOn } from "./events";
import { Frame, offer, release, retain } from "./frames";
import { raise } from "./handlers";
import { isSet } from "./layout";
import { watching } from "./records";
import { Link, sim } from "./state";
import {
  charge,
  corrupt,
  isCorrupted,
  isLost,
  jitterOf,
  recordSent,
  sendingTime,
  sendTo,
} from "./transit";

function observe(link: Link, frame: Frame, start: i64, end: i64, fate: Fate): void {
  if (watching(Watch.Frames)) {
    recordSent(link, frame, start, end, fate, link.peer.node.number, end + link.propagationDelay);
  }
  if (watching(Watch.Drawings) && (link.node.handlers >> EventType.DrawFrame) & 1) {
    changetype<Arrival>(scheduleOn(Kind.Drawing, link, end)).frame = retain(frame);
  }
}

export function sendOnWan(link: Link, frame: Frame, hardiness: Hardiness): void {
  const fragile = hardiness == Hardiness.Ordinary;
  const start = max(sim.now, link.busyUntil);
  let end = start + sendingTime(frame.length, link.bandwidth);
  let fate = Fate.Intact;
  if (!link.peer.node.acceptsFrames) fate = Fate.Dropped;
  else if (fragile && isLost(link)) fate = Fate.Lost;

  if (fate == Fate.Intact || isSet(Setting.ChargeLostFrames)) {
    if (link.hasExtras) end += jitterOf(link, link.jitter);
    link.busyUntil = end;
    charge(link, frame.length);
  }
  if (fate == Fate.Intact) {
    const arrival = sendTo(link.peer, frame, hardiness, end + link.propagationDelay);
    if (fragile && isCorrupted(link, frame.length)) corrupt(arrival, link);
    fate = arrival.fate;
  }
  if (watching(Watch.Frames | Watch.Drawings)) observe(link, frame, start, end, fate);
}

export function raiseDrawing(drawing: Arrival): bool {
  release(sim.drawn);
  sim.drawn = drawing.frame;
  recycle(drawing);
  return drawing.node.isAlive && raise(drawing.node, EventType.DrawFrame, 0, drawing.link.number);
}

export function drawnFrame(): f64 {
  const frame = sim.drawn;
  offer(frame ? frame.bytes : 0, frame ? frame.length : 0);
  return frame ? frame.id : 0;
}
