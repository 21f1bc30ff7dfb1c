// Distance vectors, for the lab on routing.
import { defineFrame } from "denet";

const Packet = defineFrame({ kind: ["data", "vector"], destination: "u8", hops: "u8" });
const FAR = 8;
const SILENCE = 1_600_000;

export default function reboot(node) {
  const heard = new Map();

  function route(destination) {
    let best = { link: 0, distance: destination === node.address ? 0 : FAR };
    for (const [link, { vector, time }] of heard) {
      const usable = node.links[link].up && node.now - time < SILENCE;
      const distance = vector[destination] + 1;
      if (usable && distance < best.distance) best = { link, distance };
    }
    return best;
  }

  function forward(destination, hops, payload) {
    if (destination === node.address) return node.writeApplication(payload);
    const { link } = route(destination);
    if (link === 0 || hops === FAR) return;
    node.writePhysical(link, Packet.encode({ kind: "data", destination, hops: hops + 1, payload }));
  }

  node.on("timer1", () => {
    const routes = Array.from({ length: 16 }, (_, destination) => route(destination));
    for (let link = 1; link <= node.linkCount; link++) {
      if (!node.links[link].up) continue;
      const payload = Uint8Array.from(routes, (way) => way.link === link ? FAR : way.distance);
      node.writePhysical(link, Packet.encode({ kind: "vector", destination: 0, hops: 0, payload }));
    }
    node.startTimer("timer1", 500_000);
  });

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const { kind, destination, hops, payload } = Packet.decode(data);
    if (kind === "vector") heard.set(link, { vector: payload, time: node.now });
    else forward(destination, hops, payload);
  });

  node.startTimer("timer1", 1000);
  if (!node.hasApplicationLayer) return;
  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    forward(destination, 0, data);
  });
  node.enableApplication();
}
