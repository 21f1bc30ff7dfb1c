// Distances in hops over WAN links and LAN segments. Nothing is stored per pair of nodes: each
// question is answered by searching outward, no further than is needed.
import { LinkKind } from "./abi";
import { enabledCount, isEnabled } from "./destinations";
import { Node, nodeAt, sim } from "./state";

function reach(node: Node, frontierSize: i32): i32 {
  if (node.visit == sim.visit) return frontierSize;
  node.visit = sim.visit;
  sim.frontier.set(frontierSize, node);
  return frontierSize + 1;
}

/** Adds the node's unvisited neighbours to the frontier, and returns its new size. */
function reachNeighbours(node: Node, frontierSize: i32): i32 {
  let size = frontierSize;
  for (let number = 1; number <= node.linkCount; number++) {
    const link = node.link(number);
    if (link.kind == LinkKind.Wan) {
      size = reach(link.peer.node, size);
    } else if (link.kind == LinkKind.Lan && link.segment.visit != sim.visit) {
      link.segment.visit = sim.visit;
      for (let member = link.segment.firstMember!; member; member = member.nextMember!) {
        size = reach(member.node, size);
      }
    }
  }
  return size;
}

/** Marks the nodes from which hops to every application layer are defined. */
export function findConnectedNodes(): void {
  if (!sim.applicationCount) return;
  sim.visit++;
  let size = reach(sim.applicationNodes.get(0), 0);
  let applications = 0;
  for (let index = 0; index < size; index++) {
    const node = sim.frontier.get(index);
    applications += i32(node.hasApplication);
    size = reachNeighbours(node, size);
  }
  if (applications < sim.applicationCount) return;
  for (let number = 0; number < sim.nodeCount; number++) {
    nodeAt(number).reachesAll = nodeAt(number).visit == sim.visit;
  }
}

/** The index of the first destination whose running total of weights exceeds `target`. */
function indexAt(target: f64, foundCount: i32): i32 {
  let low = 0;
  let high = foundCount - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sim.foundWeights.get(middle) > target) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Chooses an enabled destination, each hop halving its chance. The search stops as soon as the
 * nodes not yet seen are too light to change where `fraction` of the total weight falls.
 */
export function chooseByHops(source: Node, fraction: f64): Node {
  const enabled = enabledCount(source);
  sim.visit++;
  let size = reach(source, 0);
  let expanded = 0;
  let foundCount = 0;
  let total = 0.0;
  let weight = 1.0;
  while (true) {
    const levelEnd = size;
    while (expanded < levelEnd) size = reachNeighbours(sim.frontier.get(expanded++), size);
    for (let index = levelEnd; index < size; index++) {
      const node = sim.frontier.get(index);
      if (!isEnabled(source, node)) continue;
      sim.found.set(foundCount, node);
      sim.foundWeights.set(foundCount++, total += weight);
    }
    if (!foundCount) continue;
    weight /= 2;
    const chosen = indexAt(fraction * total, foundCount);
    const unseen = f64(enabled - foundCount) * weight;
    if (unseen == 0 || fraction * (total + unseen) < sim.foundWeights.get(chosen)) {
      return sim.found.get(chosen);
    }
  }
}
