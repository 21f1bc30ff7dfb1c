// End-to-end stop-and-wait, which recovers the packets that are lost while routes change.
import { defineFrame, type Node } from "denet";
import * as distanceVector from "./distancevector.ts";
import * as linkState from "./linkstate.ts";

const Segment = defineFrame({ kind: ["data", "ack"], source: "i32", seq: "u32" });
const TIMEOUT = 3_000_000;

export default function reboot(node: Node): void {
  // All three are indexed by the other host's address.
  const acknowledged = new Map<number, number>();
  const received = new Map<number, number>();
  const timers = new Map<number, number>();

  const { startRouting } = node.getMacro("LINK_STATE") === undefined ? distanceVector : linkState;
  const send = startRouting(node, (bytes) => {
    const { kind, source, seq, payload } = Segment.decode(bytes)!;
    if (kind === "data") {
      if (seq === (received.get(source) ?? 0)) {
        node.writeApplication(payload);
        received.set(source, seq + 1);
      }
      send(source, Segment.encode({ kind: "ack", source: node.address, seq }));
    } else if (seq === (acknowledged.get(source) ?? 0)) {
      acknowledged.set(source, seq + 1);
      node.stopTimer(timers.get(source)!);
      node.enableApplication(source);
    }
  });
  if (!node.hasApplicationLayer) return;

  function transmit(message: { destination: number; data: Uint8Array }): void {
    const { destination, data } = message;
    const seq = acknowledged.get(destination) ?? 0;
    send(destination, Segment.encode({ kind: "data", source: node.address, seq, payload: data }));
    timers.set(destination, node.startTimer("timer1", TIMEOUT, message));
  }

  node.on("applicationReady", () => {
    const message = node.readApplication();
    node.disableApplication(message.destination);
    transmit(message);
  });
  node.on("timer1", transmit);
  node.enableApplication();
}
