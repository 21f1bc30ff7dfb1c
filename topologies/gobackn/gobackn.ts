// Go-back-N: keep a window of frames in flight, and on a timeout send them all again.
import { defineFrame, type Node } from "denet";

// An acknowledgement carries the next number wanted.
const Frame = defineFrame({ kind: ["data", "ack"], seq: "u16", checksum: "crc32" });

export default function reboot(node: Node): void {
  const window = Number(node.getMacro("WINDOW") ?? 7); // Try -DWINDOW=3.
  const modulus = window + 1;
  const { bandwidth, propagationDelay } = node.links[1];
  const longestFrame = (Frame.headerSize + node.maxMessageSize) * 8e6 / bandwidth;
  // A frame may queue behind a window of ours, and its acknowledgement behind one of theirs.
  const timeout = (2 * window + 1) * longestFrame + 2 * propagationDelay;

  const unacknowledged: Uint8Array[] = [];
  let oldest = 0;
  let expected = 0;
  let timer: number | undefined;

  function send(frame: Uint8Array): void {
    if (node.links[1].up) node.writePhysical(1, frame); // A severed link just loses everything.
  }

  function transmit(index: number): void {
    const seq = (oldest + index) % modulus;
    send(Frame.encode({ kind: "data", seq, payload: unacknowledged[index] }));
    timer ??= node.startTimer("timer1", timeout);
  }

  node.on("applicationReady", () => {
    unacknowledged.push(node.readApplication().data);
    transmit(unacknowledged.length - 1);
    if (unacknowledged.length === window) node.disableApplication();
  });

  node.on("timer1", () => {
    console.log(`timeout: going back to ${oldest}`);
    timer = undefined;
    unacknowledged.forEach((_, index) => transmit(index));
  });

  node.on("physicalReady", () => {
    const frame = Frame.decode(node.readPhysical().data);
    if (frame?.kind === "data") {
      if (frame.seq === expected) {
        node.writeApplication(frame.payload);
        expected = (expected + 1) % modulus;
      }
      send(Frame.encode({ kind: "ack", seq: expected }));
    } else if (frame?.kind === "ack") {
      const count = (frame.seq - oldest + modulus) % modulus;
      if (count === 0 || count > unacknowledged.length) return;
      unacknowledged.splice(0, count);
      oldest = frame.seq;
      node.stopTimer(timer!);
      timer = unacknowledged.length > 0 ? node.startTimer("timer1", timeout) : undefined;
      node.enableApplication();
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
