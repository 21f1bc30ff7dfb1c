// A timer expires once, so a clock starts a new one each time.
import type { Node } from "denet";

let ticks = 0; // Every node has its own copy.

export default function reboot(node: Node): void {
  node.on("timer1", () => {
    console.log(ticks++ % 2 === 0 ? "tick" : "tock", `at ${node.now} us`);
    node.setLed(0, ticks % 2 === 0 ? undefined : "green");
    node.startTimer("timer1", 1_000_000);
  });
  node.startTimer("timer1", 1_000_000);
}
