// A host that knows nothing of bridges. Reliable writes stand in for CSMA/CD.
import type { Node } from "denet";
import { Frame } from "./frame.ts";

export default function reboot(node: Node): void {
  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    node.writePhysicalReliable(
      1,
      Frame.encode({ destination, source: node.address, payload: data }),
    );
  });
  node.on("physicalReady", () => {
    const { destination, payload } = Frame.decode(node.readPhysical().data)!;
    if (destination === node.address) node.writeApplication(payload);
  });
  node.enableApplication();
}
