// Every host sends its messages straight to their destinations, so that any network will do.
import type { Node } from "denet";

export default function reboot(node: Node): void {
  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    node.writeDirect(destination, data);
  });
  node.on("physicalReady", () => node.writeApplication(node.readPhysical().data));
  node.enableApplication();
}
