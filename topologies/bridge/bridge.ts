// A learning bridge: a frame's source shows which side that host is on.
import type { Node } from "denet";
import { Frame } from "./frame.ts";

export default function reboot(node: Node): void {
  const sideOf = new Map<number, number>();

  node.on("physicalReady", () => {
    const { link: arrivedOn, data } = node.readPhysical();
    const { destination, source } = Frame.decode(data)!;
    if (!sideOf.has(source)) console.log(`host ${source} is on link ${arrivedOn}`);
    sideOf.set(source, arrivedOn);

    const known = sideOf.get(destination);
    for (let link = 1; link <= node.linkCount; link++) {
      const leadsThere = known === undefined || known === link;
      if (link !== arrivedOn && leadsThere && node.links[link].up) {
        node.writePhysicalReliable(link, data);
      }
    }
  });
}
