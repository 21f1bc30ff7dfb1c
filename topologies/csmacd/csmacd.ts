// CSMA/CD: wait for silence, send, and after a collision wait a random, ever longer time.
// Like Ethernet, it does nothing about frames that are lost or corrupted.
import { CnetError, defineFrame, type Node } from "denet";

const Frame = defineFrame({ destination: "i32", source: "i32", seq: "u32" });
const SLOT = 52;

export default function reboot(node: Node): void {
  const lastSeen = new Map<number, number>();
  let frame: Uint8Array;
  let seq = 0;
  let collisions = 0;
  let listening: number | undefined; // The timer that runs while a collision could be ours.

  function attempt(): void {
    if (!node.links[1].up) return void node.startTimer("timer1", 100 * SLOT);
    if (node.carrierSense(1)) {
      node.startTimer("timer1", SLOT);
      return;
    }
    node.writePhysical(1, frame);
    listening = node.startTimer("timer2", frame.length * 8e6 / node.links[1].bandwidth + 3 * SLOT);
  }

  /** A damaged message is refused, and so are all that follow a missing one. */
  function deliver(message: Uint8Array): void {
    try {
      node.writeApplication(message);
    } catch (error) {
      if (!(error instanceof CnetError && /CORRUPTFRAME|MISSINGMSG|BADSESSION/.test(error.code))) {
        throw error;
      }
      node.count(error.code);
    }
  }

  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    node.disableApplication();
    frame = Frame.encode({ destination, source: node.address, seq: ++seq, payload: data });
    collisions = 0;
    attempt();
  });
  node.on("timer1", attempt);

  node.on("frameCollision", () => {
    if (listening === undefined) return;
    node.stopTimer(listening);
    listening = undefined;
    const slots = Math.floor(Math.random() * 2 ** Math.min(++collisions, 10));
    console.log(`collision ${collisions}: waiting ${slots} slots`);
    node.startTimer("timer1", 1 + slots * SLOT);
  });

  node.on("timer2", () => {
    listening = undefined;
    node.enableApplication();
  });

  node.on("physicalReady", () => {
    const { destination, source, seq, payload } = Frame.decode(node.readPhysical().data)!;
    // A collision just after a frame has arrived makes its sender repeat it.
    if (destination !== node.address || lastSeen.get(source) === seq) return;
    lastSeen.set(source, seq);
    deliver(payload);
  });

  node.enableApplication();
}
