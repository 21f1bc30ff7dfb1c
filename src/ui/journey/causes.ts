/**
 * Follows frames that hold no message, by which handler sent what.
 *
 * @module
 */
import type { Frame } from "../wire.ts";

/** It goes back along the WAN link that its cause came by, and so ends a chain. */
function isReply({ cause, link, receiver }: Frame): boolean {
  return receiver !== undefined && cause?.link === link;
}

/** `roots`, and those of `frames` that their receivers sent in turn. Frames are in order. */
export function effectsOf(roots: Frame[], frames: Frame[]): Frame[] {
  const spreading = new Set(roots.map(({ number }) => number));
  const effects = frames.filter((frame) => {
    if (!frame.cause || !spreading.has(frame.cause.number)) return false;
    if (!isReply(frame)) spreading.add(frame.number);
    return true;
  });
  return [...new Set([...roots, ...effects])];
}

/** The whole chain among `frames` that one is part of. */
export function chainOf(frame: Frame, frames: Frame[]): Frame[] {
  const byNumber = new Map(frames.map((each) => [each.number, each]));
  let root = frame;
  while (!isReply(root) && byNumber.has(root.cause?.number ?? 0)) {
    root = byNumber.get(root.cause!.number)!;
  }
  // A flood starts on several links at once.
  const { node, events, length } = root;
  const roots = isReply(root) || root.cause || events === undefined
    ? [root]
    : frames.filter((one) => one.node === node && one.events === events && one.length === length);
  return effectsOf(roots, frames);
}
