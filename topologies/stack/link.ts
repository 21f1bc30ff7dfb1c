// Go-back-N on each link, with a queue of the packets that wait their turn.
import { defineFrame, type Node } from "denet";

const Frame = defineFrame({ kind: ["data", "ack"], seq: "u32", checksum: "crc32" });
const WINDOW = 4;
const QUEUE_SIZE = 40;
const TIMEOUT = 80_000;

class Link {
  /** The first few have been sent, and the very first has the number `oldest`. */
  readonly queue: Uint8Array[] = [];
  oldest = 0;
  next = 0;
  expected = 0;
  timer = 0;
}

export class Links {
  onPacket: (link: number, packet: Uint8Array) => void = () => {};
  readonly #links: Link[];

  constructor(readonly node: Node) {
    this.#links = node.links.map(() => new Link());
    node.on("physicalReady", () => this.#receive());
    node.on("timer1", (link) => this.#goBack(link as number));
  }

  send(link: number, packet: Uint8Array): void {
    const { queue } = this.#links[link];
    if (queue.length >= QUEUE_SIZE) return this.node.count("queue full");
    queue.push(packet);
    this.#fillWindow(link);
  }

  #fillWindow(link: number): void {
    const state = this.#links[link];
    while (state.next - state.oldest < Math.min(WINDOW, state.queue.length)) {
      const payload = state.queue[state.next - state.oldest];
      const frame = Frame.encode({ kind: "data", seq: state.next++, payload });
      if (this.node.links[link].up) this.node.writePhysical(link, frame);
      if (state.timer === 0) state.timer = this.node.startTimer("timer1", TIMEOUT, link);
    }
  }

  #goBack(link: number): void {
    const state = this.#links[link];
    state.timer = 0;
    state.next = state.oldest;
    this.#fillWindow(link);
  }

  /** `wanted` is the number of the next frame that the other end needs. */
  #acknowledged(link: number, wanted: number): void {
    const state = this.#links[link];
    if (wanted <= state.oldest) return;
    state.queue.splice(0, wanted - state.oldest);
    state.oldest = wanted;
    state.next = Math.max(state.next, wanted);
    if (state.timer !== 0) this.node.stopTimer(state.timer);
    state.timer = state.next > wanted ? this.node.startTimer("timer1", TIMEOUT, link) : 0;
    this.#fillWindow(link);
  }

  #receive(): void {
    const { link, data } = this.node.readPhysical();
    const frame = Frame.decode(data);
    if (!frame) return;
    if (frame.kind === "ack") return this.#acknowledged(link, frame.seq);
    const state = this.#links[link];
    const isNext = frame.seq === state.expected;
    if (isNext) state.expected++;
    this.node.writePhysical(link, Frame.encode({ kind: "ack", seq: state.expected }));
    if (isNext) this.onPacket(link, frame.payload);
  }
}
