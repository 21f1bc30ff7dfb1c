// Selective repeat: every frame has its own timer, and the receiver keeps frames that come early.
import { defineFrame, type Node } from "denet";

const Frame = defineFrame({ kind: ["data", "ack"], seq: "u16", checksum: "crc32" });

export default function reboot(node: Node): void {
  const window = Number(node.getMacro("WINDOW") ?? 7); // Try -DWINDOW=3.
  const modulus = 2 * window; // Any fewer, and an old frame could pass for a new one.
  const ahead = (seq: number, base: number): number => (seq - base + modulus) % modulus;
  const { bandwidth, propagationDelay } = node.links[1];
  const longestFrame = (Frame.headerSize + node.maxMessageSize) * 8e6 / bandwidth;
  // A frame may queue behind a window of ours, and its acknowledgement behind one of theirs.
  const timeout = (2 * window + 1) * longestFrame + 2 * propagationDelay;

  const unacknowledged = new Map<number, { payload: Uint8Array; timer: number }>();
  const early = new Map<number, Uint8Array>();
  let [oldest, next, expected] = [0, 0, 0];

  function send(frame: Uint8Array): void {
    if (node.links[1].up) node.writePhysical(1, frame); // A severed link just loses everything.
  }

  function transmit(seq: number, payload: Uint8Array): void {
    send(Frame.encode({ kind: "data", seq, payload }));
    unacknowledged.set(seq, { payload, timer: node.startTimer("timer1", timeout, seq) });
  }

  node.on("applicationReady", () => {
    transmit(next, node.readApplication().data);
    next = (next + 1) % modulus;
    if (ahead(next, oldest) === window) node.disableApplication();
  });

  node.on("timer1", (seq: number) => {
    console.log(`timeout: sending ${seq} again`);
    transmit(seq, unacknowledged.get(seq)!.payload);
  });

  node.on("physicalReady", () => {
    const frame = Frame.decode(node.readPhysical().data);
    if (frame?.kind === "data") {
      if (ahead(frame.seq, expected) < window) early.set(frame.seq, frame.payload);
      for (; early.has(expected); expected = (expected + 1) % modulus) {
        node.writeApplication(early.get(expected)!);
        early.delete(expected);
      }
      send(Frame.encode({ kind: "ack", seq: frame.seq }));
    } else if (frame && unacknowledged.has(frame.seq)) {
      node.stopTimer(unacknowledged.get(frame.seq)!.timer);
      unacknowledged.delete(frame.seq);
      while (oldest !== next && !unacknowledged.has(oldest)) oldest = (oldest + 1) % modulus;
      if (ahead(next, oldest) < window) node.enableApplication();
    }
  });

  node.on("drawFrame", (bytes) => {
    const { kind, seq } = Frame.decode(bytes)!;
    return {
      text: `${kind} ${seq}`,
      fields: [{ colour: kind === "data" ? "teal" : "purple", width: 30 }],
    };
  });

  node.enableApplication();
}
