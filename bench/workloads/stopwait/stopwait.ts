import { defineFrame, MAX_MESSAGE_SIZE, type Node } from "denet";

// Twelve bytes, like the C struct's header.
const Frame = defineFrame({ kind: "i32", seq: "i32", checksum: "ccitt", unused: "u16" });
const [DATA, ACK] = [0, 1];

export default function reboot(node: Node): void {
  let saved: Uint8Array;
  let retry: number | undefined;
  let sendSeq = 0;
  let wantedSeq = 0;

  function sendSaved(): void {
    const { bandwidth, propagationDelay } = node.links[1];
    const longest = Math.floor((Frame.headerSize + MAX_MESSAGE_SIZE) * 8e6 / bandwidth);
    node.writePhysical(1, Frame.encode({ kind: DATA, seq: sendSeq, unused: 0, payload: saved }));
    retry = node.startTimer("timer1", 3 * (longest + propagationDelay));
  }

  node.on("applicationReady", () => {
    saved = node.readApplication().data;
    node.disableApplication();
    sendSaved();
  });
  node.on("timer1", sendSaved);

  node.on("physicalReady", () => {
    const frame = Frame.decode(node.readPhysical().data);
    if (!frame) return;
    if (frame.kind === DATA) {
      if (frame.seq === wantedSeq) {
        node.writeApplication(frame.payload);
        wantedSeq = 1 - wantedSeq;
      }
      node.writePhysical(1, Frame.encode({ kind: ACK, seq: frame.seq, unused: 0 }));
    } else if (retry !== undefined && frame.seq === sendSeq) {
      node.stopTimer(retry);
      retry = undefined;
      sendSeq = 1 - sendSeq;
      node.enableApplication();
    }
  });

  node.enableApplication();
}
