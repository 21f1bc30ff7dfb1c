// Routing: so far, by flooding. README.md sets the task.
import { defineFrame, type Node } from "denet";

const Packet = defineFrame({ source: "u8", destination: "u8", seq: "u32" });

export default function reboot(node: Node): void {
  const seen = new Set<string>();
  let sent = 0;

  function forward(bytes: Uint8Array, arrivedOn: number): void {
    const { source, destination, seq, payload } = Packet.decode(bytes)!;
    if (seen.has(`${source} ${seq}`)) return;
    seen.add(`${source} ${seq}`);
    if (destination === node.address) return node.writeApplication(payload);
    for (let link = 1; link <= node.linkCount; link++) {
      if (link !== arrivedOn && node.links[link].up) node.writePhysical(link, bytes);
    }
  }

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    forward(data, link);
  });

  if (!node.hasApplicationLayer) return;
  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    forward(Packet.encode({ source: node.address, destination, seq: ++sent, payload: data }), 0);
  });
  node.enableApplication();
}
