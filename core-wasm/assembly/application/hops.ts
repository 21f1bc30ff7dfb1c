// Distances in hops over WAN links and LAN segments. Nothing is stored per pair of nodes: each
// question is answered by searching outward, no further than is needed.
import { LinkKind } from "../abi";
import { allocate, Cells } from "../kernel/memory/heap";
import { Stream } from "../kernel/random";
import { Node, nodeAt, sim } from "../kernel/state";
import { enabledCount, isListedAsEnabled } from "./destinations";

/** A node, or after the nodes a segment. A search reads only these, which are small and adjacent. */
@unmanaged
export class Vertex {
  visit: i32;
  /** Where its neighbours start in `sim.edges`. They end where the next vertex's start. */
  firstEdge: i32;
  hasApplication: bool;
}

const VERTEX_SIZE = (offsetof<Vertex>() + 3) & ~3;

function vertexAt(index: i32): Vertex {
  return changetype<Vertex>(sim.vertices + index * VERTEX_SIZE);
}

function buildGraph(): void {
  const nodeCount = sim.nodeCount;
  let ends = 0;
  for (let number = 0; number < nodeCount; number++) ends += nodeAt(number).linkCount;
  sim.vertices = allocate(u64(nodeCount + sim.segmentCount + 1) * VERTEX_SIZE);
  sim.edges = Cells.allocate<i32>(2 * ends);
  let edge = 0;
  for (let number = 0; number < nodeCount; number++) {
    const node = nodeAt(number);
    vertexAt(number).hasApplication = node.hasApplication;
    for (let index = 1; index <= node.linkCount; index++) {
      const link = node.link(index);
      if (link.kind == LinkKind.Wan) sim.edges.set(edge++, link.peerNode.number);
      if (link.kind == LinkKind.Lan) sim.edges.set(edge++, nodeCount + link.segment.index);
    }
    vertexAt(number + 1).firstEdge = edge;
  }
  for (let index = 0; index < sim.segmentCount; index++) {
    for (let member = sim.segments.get(index).firstMember!; member; member = member.nextMember!) {
      sim.edges.set(edge++, member.node.number);
    }
    vertexAt(nodeCount + index + 1).firstEdge = edge;
  }
}

function startSearch(source: Node): void {
  vertexAt(source.number).visit = ++sim.visit;
  sim.frontier.set(0, source.number);
}

/** Adds the unvisited nodes one hop from a vertex to the frontier, and returns its new size. */
function reachFrom(index: i32, frontierSize: i32): i32 {
  const visit = sim.visit;
  const end = vertexAt(index + 1).firstEdge;
  let size = frontierSize;
  for (let edge = vertexAt(index).firstEdge; edge < end; edge++) {
    const neighbour = sim.edges.get(edge);
    const vertex = vertexAt(neighbour);
    const fresh = vertex.visit != visit;
    vertex.visit = visit;
    if (neighbour < sim.nodeCount) {
      // Whether it is fresh cannot be predicted, so it is written either way.
      sim.frontier.set(size, neighbour);
      size += i32(fresh);
    } else if (fresh) {
      size = reachFrom(neighbour, size);
    }
  }
  return size;
}

/** Prepares for searches, if hops are defined between all the application layers. */
export function prepareHops(): void {
  if (!sim.applicationCount) return;
  buildGraph();
  sim.frontier = Cells.allocate<i32>(sim.nodeCount + 1);
  sim.found = Cells.allocate<i32>(sim.nodeCount);
  sim.foundWeights = Cells.allocate<f64>(sim.nodeCount);
  startSearch(sim.applicationNodes.get(0));
  let applications = 0;
  for (let index = 0, size = 1; index < size; index++) {
    applications += i32(vertexAt(sim.frontier.get(index)).hasApplication);
    size = reachFrom(sim.frontier.get(index), size);
  }
  sim.hopsAreDefined = applications == sim.applicationCount;
}

/** The first destination found whose running total of weights exceeds `target`. */
function foundAt(target: f64, foundCount: i32): Node {
  let low = 0;
  let high = foundCount - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sim.foundWeights.get(middle) > target) high = middle;
    else low = middle + 1;
  }
  return nodeAt(sim.found.get(low));
}

/**
 * Chooses an enabled destination, each hop halving its chance. A target is drawn below a bound on
 * the total weight, which takes the nodes not yet seen to be one hop further. The search ends when
 * it passes the target; when the bound falls below the target, that is drawn again.
 */
export function chooseByHops(source: Node, stream: Stream): Node {
  const enabled = enabledCount(source);
  startSearch(source);
  let size = 1;
  let expanded = 0;
  let foundCount = 0;
  let total = 0.0;
  let weight = 1.0;
  let target = Infinity;
  while (target >= total) {
    const levelEnd = size;
    while (expanded < levelEnd) size = reachFrom(sim.frontier.get(expanded++), size);
    for (let index = levelEnd; index < size; index++) {
      const number = sim.frontier.get(index);
      if (!vertexAt(number).hasApplication || !isListedAsEnabled(source, number)) continue;
      sim.found.set(foundCount, number);
      sim.foundWeights.set(foundCount++, total += weight);
    }
    if (!foundCount) continue;
    weight /= 2;
    const bound = total + f64(enabled - foundCount) * weight;
    if (target >= bound) target = stream.fraction() * bound;
  }
  return foundAt(target, foundCount);
}
