// Sends each message as one frame, and delivers each frame that arrives.
import type { Node } from "denet";

const LINK = 1; // Link 0 is the loopback.

// Runs on each node as it starts. Type "node." to see what a node can do.
export default function reboot(node: Node): void {
  node.on("applicationReady", () => {
    const { data } = node.readApplication();
    console.log(`sending ${data.length} bytes`);
    node.writePhysical(LINK, data);
  });

  node.on("physicalReady", () => {
    const { data } = node.readPhysical();
    console.log(`received ${data.length} bytes`);
    node.writeApplication(data);
  });

  node.enableApplication();
}
