// Every mobile takes a small step and sends a beacon about once a second.
import type { Node } from "denet";

const beacon = new Uint8Array(64);

export default function reboot(node: Node): void {
  const bounds = node.getMapBounds();
  const step = (at: number, most: number): number =>
    Math.min(Math.max(at + 20 * Math.random() - 10, 0), most);

  node.on("timer1", () => {
    const { x, y } = node.getPosition();
    node.setPosition({ x: step(x, bounds.x), y: step(y, bounds.y) });
    node.writePhysical(1, beacon);
    node.startTimer("timer1", 900_000 + 200_000 * Math.random());
  });
  node.on("physicalReady", () => void node.readPhysical());
  node.startTimer("timer1", 1 + 1_000_000 * Math.random());
}
