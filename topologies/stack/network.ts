// Each node floods a greeting, and the others remember the link that brought it in the fewest hops.
import { defineFrame, type Node } from "denet";
import type { Links } from "./link.ts";

const Packet = defineFrame({ kind: ["segment", "hello"], from: "u8", to: "u8", hops: "u8" });
const MOST_HOPS = 12;

export class Network {
  onSegment: (from: number, segment: Uint8Array) => void = () => {};
  readonly #routes = new Map<number, { link: number; hops: number }>();

  constructor(readonly node: Node, readonly links: Links) {
    links.onPacket = (link, bytes) => this.#receive(link, bytes);
    // A node cannot write while it is rebooting.
    node.on("timer3", () => this.#greet(node.address, 0, 0));
    node.startTimer("timer3", 1000);
  }

  send(to: number, payload: Uint8Array): void {
    this.#forward(
      to,
      Packet.encode({ kind: "segment", from: this.node.address, to, hops: 0, payload }),
    );
  }

  #forward(to: number, bytes: Uint8Array): void {
    const route = this.#routes.get(to);
    if (!route) return this.node.count("no route");
    this.links.send(route.link, bytes);
  }

  #greet(from: number, hops: number, except: number): void {
    for (let link = 1; link < this.node.links.length; link++) {
      if (link !== except) {
        this.links.send(link, Packet.encode({ kind: "hello", from, to: 0, hops }));
      }
    }
  }

  #learn(from: number, hops: number, link: number): void {
    if (from === this.node.address || hops >= (this.#routes.get(from)?.hops ?? Infinity)) return;
    this.#routes.set(from, { link, hops });
    this.#greet(from, hops, link);
  }

  #receive(link: number, bytes: Uint8Array): void {
    const packet = Packet.decode(bytes)!;
    const hops = packet.hops + 1;
    if (packet.kind === "hello") return this.#learn(packet.from, hops, link);
    if (packet.to === this.node.address) return this.onSegment(packet.from, packet.payload);
    if (hops >= MOST_HOPS) return;
    this.#forward(packet.to, Packet.encode({ ...packet, hops }));
  }
}
