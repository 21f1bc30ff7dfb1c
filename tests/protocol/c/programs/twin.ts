// The same protocol as twin.c: stop-and-wait with a random timeout.
import { crc32, type Node } from "denet";

const SUM = 0, KIND = 4, SEQUENCE = 5, HEADER = 6;
const DATA = 0, ACK = 1;

export default function reboot(node: Node): void {
  let saved: Uint8Array;
  let retry: number | undefined;
  let sending = 0;
  let expected = 0;

  function transmit(kind: number, sequence: number, message: Uint8Array = new Uint8Array()): void {
    const frame = new Uint8Array(HEADER + message.length);
    frame.set([kind, sequence], KIND);
    frame.set(message, HEADER);
    new DataView(frame.buffer).setUint32(SUM, crc32(frame.subarray(KIND)), true);
    node.writePhysical(1, frame);
  }

  function sendSaved(): void {
    transmit(DATA, sending, saved);
    retry = node.startTimer("timer1", 1_000_000 + node.rand() % 1_000_000);
  }

  node.on("timer1", sendSaved);
  node.on("applicationReady", () => {
    saved = node.readApplication().data;
    node.disableApplication();
    sendSaved();
  });
  node.on("physicalReady", () => {
    const { data } = node.readPhysical();
    const sum = new DataView(data.buffer, data.byteOffset).getUint32(SUM, true);
    if (sum !== crc32(data.subarray(KIND))) return;
    if (data[KIND] === DATA) {
      if (data[SEQUENCE] === expected) {
        node.writeApplication(data.subarray(HEADER));
        expected ^= 1;
      }
      transmit(ACK, data[SEQUENCE]);
    } else if (retry !== undefined && data[SEQUENCE] === sending) {
      node.stopTimer(retry);
      retry = undefined;
      sending ^= 1;
      node.enableApplication();
    }
  });
  node.enableApplication();
}
