// Leader election: so far, the first server leads for ever. README.md sets the task.
import { defineFrame, type Node } from "denet";

const Frame = defineFrame({ kind: ["heartbeat", "ask", "vote"], term: "u32" });
const HEARTBEAT = 200_000;

export default function reboot(node: Node): void {
  let term = 1;

  function broadcast(bytes: Uint8Array): void {
    for (let link = 1; link <= node.linkCount; link++) {
      if (node.links[link].up) node.writePhysical(link, bytes);
    }
  }

  node.on("timer1", () => {
    node.measure("leads", term);
    broadcast(Frame.encode({ kind: "heartbeat", term }));
    node.startTimer("timer1", HEARTBEAT);
  });

  node.on("physicalReady", () => {
    term = Math.max(term, Frame.decode(node.readPhysical().data)!.term);
  });

  if (node.number === 0) node.startTimer("timer1", HEARTBEAT);
}
