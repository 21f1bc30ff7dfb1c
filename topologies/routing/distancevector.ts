// Distance-vector routing: tell each neighbour how far away every node is, and believe the nearest.
import { defineFrame, type Node } from "denet";

const Packet = defineFrame({ kind: ["vector", "data"], destination: "i32", hopsLeft: "u8" });
const UNREACHABLE = 16;

type Vector = [address: number, hops: number][];
type Send = (destination: number, payload: Uint8Array) => void;

/** Starts routing. Packets for this node go to `deliver`; the function returned sends one. */
export function startRouting(node: Node, deliver: (payload: Uint8Array) => void): Send {
  const heard = new Map<number, Vector>(); // The latest vector from each link.
  let routes = new Map<number, { hops: number; link: number }>();

  function advertise(link: number): void {
    // Split horizon: never offer a neighbour a route that goes through it.
    const vector = [...routes].filter(([, route]) => route.link !== link)
      .map(([address, route]) => [address, route.hops]);
    const payload = new TextEncoder().encode(JSON.stringify(vector));
    const bytes = Packet.encode({ kind: "vector", destination: 0, hopsLeft: 1, payload });
    if (node.links[link].up) node.writePhysicalReliable(link, bytes);
  }

  function recompute(): void {
    const before = JSON.stringify([...routes]);
    routes = new Map([[node.address, { hops: 0, link: 0 }]]);
    for (const [link, vector] of heard) {
      for (const [address, hops] of vector) {
        const best = routes.get(address)?.hops ?? UNREACHABLE;
        if (hops + 1 < best) routes.set(address, { hops: hops + 1, link });
      }
    }
    if (JSON.stringify([...routes]) === before) return;
    for (let link = 1; link <= node.linkCount; link++) advertise(link);
  }

  function forward(destination: number, payload: Uint8Array, hopsLeft = UNREACHABLE): void {
    const route = routes.get(destination);
    if (destination === node.address) deliver(payload);
    else if (route && hopsLeft > 0 && node.links[route.link].up) {
      const packet = { kind: "data", destination, hopsLeft: hopsLeft - 1, payload } as const;
      node.writePhysicalReliable(route.link, Packet.encode(packet));
    }
  }

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const { kind, destination, hopsLeft, payload } = Packet.decode(data)!;
    if (kind === "data") return forward(destination, payload, hopsLeft);
    heard.set(link, JSON.parse(new TextDecoder().decode(payload)));
    recompute();
  });

  node.on("linkState", (link) => {
    console.log(`link ${link} is ${node.links[link].up ? "up" : "down"}`);
    heard.delete(link);
    recompute();
    advertise(link);
  });

  node.on("drawFrame", (bytes) => ({ text: Packet.decode(bytes)!.kind }));
  node.setDebugString("debug0", "Routes");
  node.on("debug0", () => console.log(routes));
  node.on("timer0", recompute);
  node.startTimer("timer0", 1000); // Nothing can be sent during a reboot.
  return forward;
}
