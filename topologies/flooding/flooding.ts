// Flooding: forward each packet, the first time it is seen, on every link but the one it came by.
import { CnetError, defineFrame, type Node } from "denet";

const Packet = defineFrame({ source: "i32", destination: "i32", seq: "u32" });
const LOSSES = ["ER_TOOBUSY", "ER_MISSINGMSG", "ER_BADSESSION"];

export default function reboot(node: Node): void {
  const newest = new Map<number, number>(); // The last number seen from each source.

  /** Nothing is sent twice, so an overload or an outage loses messages. That is only counted. */
  function tolerate(error: unknown): void {
    if (error instanceof CnetError && LOSSES.includes(error.code)) node.count(error.code);
    else throw error;
  }

  function flood(bytes: Uint8Array, arrivedOn: number): void {
    for (let link = 1; link <= node.linkCount; link++) {
      try {
        // A reliable write stands in for a data-link layer.
        if (link !== arrivedOn && node.links[link].up) node.writePhysicalReliable(link, bytes);
      } catch (error) {
        tolerate(error);
      }
    }
  }

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const { source, destination, seq, payload } = Packet.decode(data)!;
    if (seq <= (newest.get(source) ?? 0)) return;
    newest.set(source, seq);
    try {
      if (destination === node.address) node.writeApplication(payload);
    } catch (error) {
      tolerate(error);
    }
    // Even then: others must see every number in order, or they would discard a slower packet.
    flood(data, link);
  });

  if (!node.hasApplicationLayer) return;
  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    const seq = (newest.get(node.address) ?? 0) + 1;
    newest.set(node.address, seq);
    flood(Packet.encode({ source: node.address, destination, seq, payload: data }), 0);
  });
  node.enableApplication();
}
