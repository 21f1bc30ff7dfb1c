// Link-state routing: tell everyone who your neighbours are, and work out the paths for yourself.
import { defineFrame, type Node } from "denet";

// The address is the sender of a hello, the origin of an advert, or the destination of data.
const Packet = defineFrame({ kind: ["hello", "advert", "data"], address: "i32", hopsLeft: "u8" });
const MOST_HOPS = 32;

type Advert = { seq: number; costs: [neighbour: number, cost: number][] };
type Send = (destination: number, payload: Uint8Array) => void;

/** Dijkstra's method. For each node that can be reached, the neighbour on the way to it. */
function firstHops(source: number, adverts: Map<number, Advert>): Map<number, number> {
  const settled = new Map<number, number>();
  const frontier = [{ address: source, distance: 0, first: source }];
  while (frontier.length > 0) {
    const { address, distance, first } = frontier.sort((a, b) => b.distance - a.distance).pop()!;
    if (settled.has(address)) continue;
    settled.set(address, first);
    for (const [next, cost] of adverts.get(address)?.costs ?? []) {
      const via = address === source ? next : first;
      frontier.push({ address: next, distance: distance + cost, first: via });
    }
  }
  return settled;
}

/** Starts routing. Packets for this node go to `deliver`; the function returned sends one. */
export function startRouting(node: Node, deliver: (payload: Uint8Array) => void): Send {
  const linkTo = new Map<number, number>(); // By the neighbour's address.
  const adverts = new Map<number, Advert>(); // The newest from each node.
  let routes = new Map<number, number>();

  function write(link: number, packet: Parameters<typeof Packet.encode>[0]): void {
    if (node.links[link].up) node.writePhysicalReliable(link, Packet.encode(packet));
  }

  function tell(link: number, address: number): void {
    const payload = new TextEncoder().encode(JSON.stringify(adverts.get(address)));
    write(link, { kind: "advert", address, hopsLeft: 1, payload });
  }

  function learn(origin: number, advert: Advert, from?: number): void {
    if (advert.seq <= (adverts.get(origin)?.seq ?? 0)) return; // Old news ends the flood.
    adverts.set(origin, advert);
    routes = firstHops(node.address, adverts);
    for (const link of linkTo.values()) if (link !== from) tell(link, origin);
  }

  function advertise(): void {
    const costs = [...linkTo].filter(([, link]) => node.links[link].up)
      .map(([neighbour, link]): [number, number] => [neighbour, node.links[link].propagationDelay]);
    learn(node.address, { seq: (adverts.get(node.address)?.seq ?? 0) + 1, costs });
  }

  function forward(address: number, payload: Uint8Array, hopsLeft = MOST_HOPS): void {
    if (address === node.address) return deliver(payload);
    const link = linkTo.get(routes.get(address)!);
    if (link && hopsLeft) write(link, { kind: "data", address, hopsLeft: hopsLeft - 1, payload });
  }

  function greet(link: number): void {
    write(link, { kind: "hello", address: node.address, hopsLeft: 1 });
  }

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const { kind, address, hopsLeft, payload } = Packet.decode(data)!;
    if (kind === "data") return forward(address, payload, hopsLeft);
    if (kind === "advert") {
      return learn(address, JSON.parse(new TextDecoder().decode(payload)), link);
    }
    linkTo.set(address, link);
    for (const origin of adverts.keys()) tell(link, origin); // It may have missed any of them.
    advertise();
  });

  node.on("linkState", (link) => node.links[link].up ? greet(link) : advertise());
  node.on("drawFrame", (bytes) => ({ text: Packet.decode(bytes)!.kind }));
  node.setDebugString("debug0", "Routes");
  node.on("debug0", () => console.log(routes));
  node.on("timer0", () => {
    for (let link = 1; link <= node.linkCount; link++) greet(link);
  });
  node.startTimer("timer0", 1000); // Nothing can be sent during a reboot.
  return forward;
}
