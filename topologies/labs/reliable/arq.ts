// Reliable transfer: so far, right only on a perfect link. README.md sets the task.
import { defineFrame, type Node } from "denet";

// Add what you need, such as a sequence number (seq: "u16") and a checksum (checksum: "crc32").
const Frame = defineFrame({ kind: ["data", "ack"] });

export default function reboot(node: Node): void {
  node.on("applicationReady", () => {
    const { data } = node.readApplication();
    node.writePhysical(1, Frame.encode({ kind: "data", payload: data }));
  });

  node.on("physicalReady", () => {
    const frame = Frame.decode(node.readPhysical().data);
    if (frame?.kind === "data") node.writeApplication(frame.payload);
  });

  node.enableApplication();
}
