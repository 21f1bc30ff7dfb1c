/**
 * A journey's frames as steps on the map.
 *
 * @module
 */
import type { Frame, Hop } from "../wire.ts";

/** Whether it is known by now not to have arrived intact. */
export function hasComeToHarm({ fate, cut, due, end }: Frame, now: number): boolean {
  return fate === "overflowed" || (fate !== "intact" && (cut ?? due ?? end) <= now);
}

/** All hear a shared medium. With `destinations`, only they and those who passed it on count. */
export function hopsOf(frames: Frame[], now: number, destinations?: number[]): Hop[] {
  const parties = destinations && new Set([...destinations, ...frames.map(({ node }) => node)]);
  const hops = new Map<string, Hop>();
  const add = (from: number, to: number, isHarmed: boolean): void => {
    const hop = hops.get(`${from} ${to}`) ?? { from, to, frames: 0, harmed: 0 };
    hop.frames++;
    hop.harmed += Number(isHarmed);
    if (from !== to) hops.set(`${from} ${to}`, hop);
  };
  for (const frame of frames) {
    if (frame.receiver !== undefined) add(frame.node, frame.receiver, hasComeToHarm(frame, now));
    else {
      for (const { node, fate } of frame.arrivals) {
        if (parties?.has(node) ?? true) add(frame.node, node, fate !== "intact");
      }
    }
  }
  return [...hops.values()];
}
