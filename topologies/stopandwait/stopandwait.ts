// Stop-and-wait: send one message, and repeat it until it is acknowledged.
import { defineFrame, type Node } from "denet";

const Frame = defineFrame({ kind: ["data", "ack"], seq: "u8", checksum: "crc32" });

export default function reboot(node: Node): void {
  const { bandwidth, propagationDelay } = node.links[1];
  const longestFrame = (Frame.headerSize + node.maxMessageSize) * 8e6 / bandwidth;
  // An acknowledgement may have to queue behind the other end's data.
  const timeout = 3 * longestFrame + 2 * propagationDelay;

  let unacknowledged: Uint8Array | undefined;
  let timer = 0;
  let sending = 0;
  let expected = 0;

  function transmit(): void {
    node.writePhysical(1, Frame.encode({ kind: "data", seq: sending, payload: unacknowledged }));
    timer = node.startTimer("timer1", timeout);
  }

  node.on("applicationReady", () => {
    unacknowledged = node.readApplication().data;
    node.disableApplication();
    transmit();
  });

  node.on("timer1", () => {
    console.log(`timeout: sending ${sending} again`);
    transmit();
  });

  node.on("physicalReady", () => {
    const frame = Frame.decode(node.readPhysical().data);
    if (!frame) return; // Corrupted: the sender will time out.
    if (frame.kind === "data") {
      if (frame.seq === expected) {
        node.writeApplication(frame.payload);
        expected = 1 - expected;
      }
      // A duplicate means our last acknowledgement was lost, so it gets one too.
      node.writePhysical(1, Frame.encode({ kind: "ack", seq: frame.seq }));
    } else if (unacknowledged && frame.seq === sending) {
      node.stopTimer(timer);
      unacknowledged = undefined;
      sending = 1 - sending;
      node.enableApplication();
    }
  });

  node.on("drawFrame", (bytes) => {
    const { kind, seq } = Frame.decode(bytes)!;
    const field = kind === "data" ? { colour: "teal", width: 60 } : { colour: "purple", width: 20 };
    return { text: `${kind} ${seq}`, fields: [field] };
  });

  node.enableApplication();
}
