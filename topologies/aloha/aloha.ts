// ALOHA: send whenever you like, or in the slotted kind at the start of the next slot.
import type { Node } from "denet";

const STATIONS = 40;
const frame = new Uint8Array(125);

export default function reboot(node: Node): void {
  const load = Number(node.getMacro("LOAD") ?? 0.5); // Frames offered per frame time.
  const slotted = node.getMacro("SLOTTED") !== undefined;
  const frameTime = frame.length * 8e6 / node.links[1].bandwidth;
  const slot = frameTime + 2; // With room for the signal to travel.

  if (node.type === "accesspoint") {
    let heard = 0;
    node.on("physicalReady", () => heard += node.readPhysical().data.length / frame.length);
    node.on("shutdown", () => {
      node.writeStdout(`Throughput : ${(heard * frameTime / node.now).toFixed(3)}\n`);
    });
    return;
  }

  let due = 0;
  function planNext(): void {
    const now = node.now + node.number; // Node n starts its clock n microseconds late.
    due += -Math.log(1 - Math.random()) * frameTime * STATIONS / load;
    const start = slotted ? Math.ceil(Math.max(due, now + 1) / slot) * slot : due;
    node.startTimer("timer1", Math.max(start - now, 1));
  }

  node.on("timer1", () => {
    if (node.links[1].up) node.writePhysical(1, frame);
    planNext();
  });
  planNext();
}
