// One frame goes back and forth, so that every event is for the other node.
import type { Node } from "denet";

export default function reboot(node: Node): void {
  node.on("physicalReady", () => node.writePhysical(1, node.readPhysical().data));
  node.on("timer1", () => node.writePhysical(1, new Uint8Array(7)));
  if (node.number === 0) node.startTimer("timer1", 10);
}
