import type { Node } from "denet";

const PENDING = 20;
const MEAN_HOLD = 1_000_000;

export default function reboot(node: Node): void {
  const expiries = new Array<number>(PENDING).fill(0);

  function hold(which: number): void {
    node.startTimer("timer1", 1 + node.rand() % (2 * MEAN_HOLD), which);
  }

  // The C program's sequence, so that both do exactly the same work.
  for (let skipped = 0; skipped < node.number; skipped++) node.rand();
  node.srand(node.rand());

  node.on("timer1", (which: number) => {
    expiries[which]++;
    hold(which);
  });
  for (let which = 0; which < PENDING; which++) hold(which);
}
