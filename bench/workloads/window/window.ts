import { defineFrame, type Node } from "denet";

const WINDOW = 16;
const TIMEOUT = 40_000;
const [DATA, ACK] = [0, 1];

// In an acknowledgement, seq is the next one wanted.
const Frame = defineFrame({ checksum: "crc32", kind: "i32", seq: "i32" });

export default function reboot(node: Node): void {
  const messages: Uint8Array[] = [];
  const timers: number[] = [];
  let [oldest, next, wanted] = [0, 0, 0];

  function sendData(seq: number): void {
    node.writePhysical(1, Frame.encode({ kind: DATA, seq, payload: messages[seq % WINDOW] }));
    timers[seq % WINDOW] = node.startTimer("timer1", TIMEOUT, seq);
  }

  node.on("applicationReady", () => {
    messages[next % WINDOW] = node.readApplication().data;
    sendData(next++);
    if (next - oldest === WINDOW) node.disableApplication();
  });

  node.on("timer1", (expired: number) => {
    for (let seq = oldest; seq < next; seq++) {
      if (seq !== expired) node.stopTimer(timers[seq % WINDOW]);
      sendData(seq);
    }
  });

  node.on("physicalReady", () => {
    const frame = Frame.decode(node.readPhysical().data);
    if (!frame) return;
    if (frame.kind === DATA) {
      if (frame.seq === wanted) {
        node.writeApplication(frame.payload);
        wanted++;
      }
      node.writePhysical(1, Frame.encode({ kind: ACK, seq: wanted }));
    } else if (frame.seq > oldest) {
      if (next - oldest === WINDOW) node.enableApplication();
      for (; oldest < frame.seq; oldest++) node.stopTimer(timers[oldest % WINDOW]);
    }
  });

  node.enableApplication();
}
