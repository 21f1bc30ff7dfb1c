// CSMA/CA with RTS/CTS: ask before sending, so that the answer silences those who cannot hear you.
import { defineFrame, type Node } from "denet";

// `reserve` is how long the rest of the exchange will take, after this frame.
const Frame = defineFrame({
  kind: ["rts", "cts", "data", "ack"],
  to: "u8",
  from: "u8",
  seq: "u16",
  reserve: "u32",
  checksum: "crc32",
});
const HUB = 0;
const SLOT = 50;

export default function reboot(node: Node): void {
  const plain = node.getMacro("PLAIN") !== undefined;
  const airtime = (bytes = 0): number =>
    Math.ceil((Frame.headerSize + bytes) * 8e6 / node.links[1].bandwidth) + SLOT / 2;
  const lastSeen = new Map<number, number>();
  let message: Uint8Array;
  let seq = 0;
  let failures = 0;
  let quietUntil = 0; // The network allocation vector: others have reserved the air until then.
  let awaited: { kind: "cts" | "ack"; timer: number } | undefined;

  function backOff(): void {
    const slots = 1 + Math.floor(Math.random() * 2 ** Math.min(4 + failures, 10));
    node.startTimer("timer1", Math.max(quietUntil - node.now, 0) + slots * SLOT);
  }

  function send(kind: "rts" | "data"): void {
    const payload = kind === "data" ? message : undefined;
    const reserve = airtime() + (payload ? 0 : airtime(message.length) + airtime());
    node.writePhysical(
      1,
      Frame.encode({ kind, to: HUB, from: node.address, seq, reserve, payload }),
    );
    const timer = node.startTimer("timer2", airtime(payload?.length) + airtime());
    awaited = { kind: payload ? "ack" : "cts", timer };
  }

  node.on("applicationReady", () => {
    message = node.readApplication().data;
    node.disableApplication();
    seq = (seq + 1) % 2 ** 16;
    failures = 0;
    backOff();
  });

  node.on("timer1", () => {
    if (!node.links[1].up || node.carrierSense(1) || node.now < quietUntil) backOff();
    else send(plain ? "data" : "rts");
  });

  node.on("timer2", () => {
    awaited = undefined;
    failures++;
    node.count("retries");
    backOff();
  });

  node.on("physicalReady", () => {
    const frame = Frame.decode(node.readPhysical().data);
    if (!frame) return;
    const { kind, to, from, seq, reserve, payload } = frame;
    if (to !== node.address) {
      quietUntil = Math.max(quietUntil, node.now + reserve);
    } else if (kind === "rts" || kind === "data") {
      if (kind === "data" && lastSeen.get(from) !== seq) {
        lastSeen.set(from, seq);
        node.writeApplication(payload);
      }
      const answer = { to: from, from: to, seq, reserve: Math.max(reserve - airtime(), 0) };
      node.writePhysical(1, Frame.encode({ kind: kind === "rts" ? "cts" : "ack", ...answer }));
    } else if (kind === awaited?.kind) {
      node.stopTimer(awaited.timer);
      awaited = undefined;
      if (kind === "cts") send("data");
      else node.enableApplication(HUB);
    }
  });

  if (node.address !== HUB) node.enableApplication(HUB);
}
