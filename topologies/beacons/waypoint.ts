// Random-waypoint movement: walk straight to a random place, then choose another.
import type { Node } from "denet";

const STEP = 250_000;

export function startWalking(node: Node, metresPerSecond: number): void {
  const bounds = node.getMapBounds();
  const anywhere = (): { x: number; y: number } => ({
    x: Math.random() * bounds.x,
    y: Math.random() * bounds.y,
  });
  const stride = metresPerSecond * STEP / 1e6;
  let goal = anywhere();

  node.on("timer0", () => {
    const { x, y } = node.getPosition();
    const share = stride / Math.hypot(goal.x - x, goal.y - y);
    if (share < 1) node.setPosition({ x: x + (goal.x - x) * share, y: y + (goal.y - y) * share });
    else goal = anywhere();
    node.startTimer("timer0", STEP);
  });
  const start = node.getPosition();
  if (start.x === bounds.x / 2 && start.y === bounds.y / 2) node.setPosition(anywhere());
  node.startTimer("timer0", STEP);
}
