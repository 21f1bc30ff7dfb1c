import { defineFrame, type Node } from "denet";

const MAX_NODES = 100;
const Packet = defineFrame({ source: "i32", dest: "i32", seq: "i32", hops: "i32" });

export default function reboot(node: Node): void {
  const highestSeen = new Array<number>(MAX_NODES).fill(0);

  function flood(packet: Parameters<typeof Packet.encode>[0], arrivedOn: number): void {
    highestSeen[packet.source] = packet.seq;
    packet.hops++;
    const bytes = Packet.encode(packet);
    for (let link = 1; link <= node.linkCount; link++) {
      if (link !== arrivedOn) node.writePhysical(link, bytes);
    }
  }

  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    const seq = highestSeen[node.address] + 1;
    flood({ source: node.address, dest: destination, seq, hops: 0, payload: data }, 0);
  });

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const packet = Packet.decode(data)!;
    if (packet.seq <= highestSeen[packet.source]) return;
    flood(packet, link);
    if (packet.dest === node.address) node.writeApplication(packet.payload);
  });

  node.enableApplication();
}
