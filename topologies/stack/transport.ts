// One message at a time to each host, in pieces that fit a frame, sent again until a receipt comes.
import { defineFrame, type Node } from "denet";
import type { Network } from "./network.ts";

const Segment = defineFrame({
  kind: ["piece", "receipt"],
  number: "u32",
  index: "u8",
  count: "u8",
});
const PIECE_SIZE = 256;
const TIMEOUT = 4_000_000;

class Peer {
  outgoing: Uint8Array = new Uint8Array();
  sending = 0;
  timer = 0;
  /** The number of the message that is coming, and those of its pieces that have. */
  expected = 0;
  readonly pieces = new Map<number, Uint8Array>();
}

export class Transport {
  readonly #peers = new Map<number, Peer>();

  constructor(readonly node: Node, readonly network: Network) {
    network.onSegment = (from, bytes) => this.#receive(from, bytes);
    node.on("applicationReady", () => {
      const { destination, data } = node.readApplication();
      node.disableApplication(destination);
      this.#peer(destination).outgoing = data;
      this.#transmit(destination);
    });
    node.on("timer2", (to) => this.#transmit(to as number));
    node.enableApplication();
  }

  #peer(address: number): Peer {
    if (!this.#peers.has(address)) this.#peers.set(address, new Peer());
    return this.#peers.get(address)!;
  }

  #transmit(to: number): void {
    const peer = this.#peer(to);
    const count = Math.ceil(peer.outgoing.length / PIECE_SIZE);
    for (let index = 0; index < count; index++) {
      const payload = peer.outgoing.subarray(index * PIECE_SIZE, (index + 1) * PIECE_SIZE);
      this.network.send(
        to,
        Segment.encode({ kind: "piece", number: peer.sending, index, count, payload }),
      );
    }
    peer.timer = this.node.startTimer("timer2", TIMEOUT, to);
  }

  #sendReceipt(to: number, number: number): void {
    this.network.send(to, Segment.encode({ kind: "receipt", number, index: 0, count: 0 }));
  }

  #deliver(peer: Peer): void {
    const pieces = [...peer.pieces].sort(([a], [b]) => a - b);
    this.node.writeApplication(new Uint8Array(pieces.flatMap(([, bytes]) => [...bytes])));
    peer.pieces.clear();
    peer.expected++;
  }

  #receive(from: number, bytes: Uint8Array): void {
    const { kind, number, index, count, payload } = Segment.decode(bytes)!;
    const peer = this.#peer(from);
    if (kind === "receipt") {
      if (number !== peer.sending) return;
      this.node.stopTimer(peer.timer);
      peer.sending++;
      this.node.enableApplication(from);
    } else if (number < peer.expected) {
      if (index === 0) this.#sendReceipt(from, number);
    } else {
      peer.pieces.set(index, payload);
      if (peer.pieces.size < count) return;
      this.#deliver(peer);
      this.#sendReceipt(from, number);
    }
  }
}
