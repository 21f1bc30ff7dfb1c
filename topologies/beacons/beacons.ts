// Beacons: announce yourself about once a second, and forget neighbours who fall silent.
import { defineFrame, type Node } from "denet";
import { startWalking } from "./waypoint.ts";

const Beacon = defineFrame({ name: { text: 32 } });
const PERIOD = 1_000_000;

export default function reboot(node: Node): void {
  const lastHeard = new Map<string, number>();

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const name = Beacon.decode(data)!.name;
    const { strength } = node.wlanArrival(link);
    if (!lastHeard.has(name)) console.log(`met ${name} at ${strength.toFixed(1)} dBm`);
    lastHeard.set(name, node.now);
  });

  node.on("timer1", () => {
    for (const [name, time] of lastHeard) {
      if (node.now - time > 3 * PERIOD && lastHeard.delete(name)) console.log(`lost ${name}`);
    }
    node.setLed(0, lastHeard.size > 0 ? "green" : undefined);
    if (node.getBattery().mAh === 0) return;
    if (node.links[1].up && !node.carrierSense(1)) {
      node.writePhysical(1, Beacon.encode({ name: node.name }));
    }
    // The random part keeps two mobiles from colliding time after time.
    node.startTimer("timer1", PERIOD * (0.9 + Math.random() / 5));
  });

  node.startTimer("timer1", 1 + Math.random() * PERIOD);
  startWalking(node, 5 + Math.random() * 15);
}
