// A host that knows nothing of bridges. Reliable writes stand in for CSMA/CD.
import { CnetError, type Node } from "denet";
import { Frame } from "./frame.ts";

export default function reboot(node: Node): void {
  /** Nothing is sent twice, so after an outage messages are missing, and the rest are refused. */
  function deliver(message: Uint8Array): void {
    try {
      node.writeApplication(message);
    } catch (error) {
      if (!(error instanceof CnetError && /MISSINGMSG|BADSESSION/.test(error.code))) throw error;
      node.count(error.code);
    }
  }

  node.on("applicationReady", () => {
    const { destination, data } = node.readApplication();
    if (!node.links[1].up) return;
    node.writePhysicalReliable(
      1,
      Frame.encode({ destination, source: node.address, payload: data }),
    );
  });
  node.on("physicalReady", () => {
    const { destination, payload } = Frame.decode(node.readPhysical().data)!;
    if (destination === node.address) deliver(payload);
  });
  node.enableApplication();
}
