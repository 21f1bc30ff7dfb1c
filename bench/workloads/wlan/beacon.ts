import { defineFrame, type Node, type Position } from "denet";

const STEP_PERIOD = 500_000;
const BEACON_PERIOD = 1_000_000;

const Beacon = defineFrame({
  sender: "i32",
  seq: "i32",
  x: "f64",
  y: "f64",
  z: "f64",
  name: { text: 32 },
});

export default function reboot(node: Node): void {
  const neighbours = new Map<number, { lastHeard: number; position: Position; dBm: number }>();
  let waypoint: Position;
  let stride: number; // Metres per step.
  let beaconsSent = 0;

  function chooseWaypoint(): void {
    const max = node.getMapBounds();
    waypoint = { x: 1 + node.rand() % (max.x - 2), y: 1 + node.rand() % (max.y - 2), z: 0 };
    stride = 1 + node.rand() % 8;
  }

  node.on("timer1", () => {
    const at = node.getPosition();
    const dx = waypoint.x - at.x;
    const dy = waypoint.y - at.y;
    const distance = Math.sqrt(dx * dx + dy * dy);
    if (distance <= stride) {
      node.setPosition(waypoint);
      chooseWaypoint();
      node.startTimer("timer1", STEP_PERIOD + node.rand() % 5_000_000);
    } else {
      node.setPosition({ x: at.x + dx * stride / distance, y: at.y + dy * stride / distance });
      node.startTimer("timer1", STEP_PERIOD);
    }
  });

  node.on("timer2", () => {
    if (node.carrierSense(1)) {
      node.startTimer("timer2", 100 + node.rand() % 1000);
      return;
    }
    const { x, y, z } = node.getPosition();
    const beacon = { sender: node.number, seq: ++beaconsSent, x, y, z, name: node.name };
    node.writePhysical(1, Beacon.encode(beacon));
    node.startTimer("timer2", BEACON_PERIOD * 9 / 10 + node.rand() % (BEACON_PERIOD / 5));
  });

  node.on("physicalReady", () => {
    const { link, data } = node.readPhysical();
    const { sender, x, y, z } = Beacon.decode(data)!;
    const dBm = node.wlanArrival(link).strength;
    neighbours.set(sender, { lastHeard: node.now, position: { x, y, z }, dBm });
  });

  // The C program's sequence, so that both do exactly the same work.
  for (let skipped = 0; skipped < node.number; skipped++) node.rand();
  node.srand(node.rand());

  chooseWaypoint();
  node.startTimer("timer1", 1 + node.rand() % STEP_PERIOD);
  node.startTimer("timer2", 1 + node.rand() % BEACON_PERIOD);
}
