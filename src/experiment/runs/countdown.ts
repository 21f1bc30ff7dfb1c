/**
 * A limit on real time that does not run while the process is suspended, or the computer asleep.
 *
 * @module
 */

const BEAT_MS = 500;
/** A shorter gap between beats may be a busy thread, whose time counts. */
const SUSPENSION_MS = 10_000;

/** Returns what cancels it. */
export function countdown(
  milliseconds: number,
  onEnd: () => void,
  now: () => number = () => performance.now(),
): () => void {
  let last = now(), owed = 0;
  const beat = (): void => {
    const gap = now() - last;
    last += gap;
    if (gap > SUSPENSION_MS) owed += Math.min(gap, milliseconds);
  };
  const pulse = setInterval(beat, BEAT_MS);
  // Time is given back once, or a function that blocks again and again would never be stopped.
  let timer = setTimeout(() => {
    beat();
    clearInterval(pulse);
    if (owed === 0) onEnd();
    else timer = setTimeout(onEnd, Math.min(owed, milliseconds));
  }, milliseconds);
  return () => {
    clearInterval(pulse);
    clearTimeout(timer);
  };
}
