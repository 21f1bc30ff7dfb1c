// The set of destinations a node has enabled, and the choice among them.
import { Setting } from "../abi";
import { Cells, enlargeBlock } from "../kernel/memory/heap";
import { isSet } from "../kernel/layout";
import { Stream } from "../kernel/random";
import { Node, nodeAt, sim } from "../kernel/state";
import { chooseByHops } from "./hops";

export function enabledCount(node: Node): i32 {
  return node.allEnabled ? sim.applicationCount - 1 - node.exceptionCount : node.exceptionCount;
}

/** The index of the first of some sorted numbers that is at least `number`. */
function searchIn(numbers: Cells<i32>, count: i32, number: i32): i32 {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers.get(middle) < number) low = middle + 1;
    else high = middle;
  }
  return low;
}

function search(node: Node, number: i32): i32 {
  return searchIn(node.exceptions, node.exceptionCount, number);
}

/** Whether the topology says whom it sends to. No others are then ever enabled. */
function hasTargets(node: Node): bool {
  const traffic = node.traffic;
  return traffic != null && traffic.targets != null;
}

function isTarget(node: Node, number: i32): bool {
  const traffic = node.traffic!;
  const index = searchIn(traffic.targets!, traffic.targetCount, number);
  return index < traffic.targetCount && traffic.targets!.get(index) == number;
}

function enableTargets(node: Node): void {
  const traffic = node.traffic!;
  while (node.exceptionCapacity < traffic.targetCount) growExceptions(node);
  node.allEnabled = false;
  node.exceptionCount = traffic.targetCount;
  memory.copy(node.exceptions.address(0), traffic.targets!.address(0), traffic.targetCount * 4);
}

/** For the number of another node that has an application layer. */
export function isListedAsEnabled(node: Node, number: i32): bool {
  const index = search(node, number);
  return (index < node.exceptionCount && node.exceptions.get(index) == number) != node.allEnabled;
}

function isEnabled(node: Node, destination: Node): bool {
  return destination != node && destination.hasApplication &&
    isListedAsEnabled(node, destination.number);
}

export function setAllEnabled(node: Node, enabled: bool): void {
  node.allEnabled = enabled;
  node.exceptionCount = 0;
  if (enabled && hasTargets(node)) enableTargets(node);
}

function growExceptions(node: Node): void {
  const old = changetype<usize>(node.exceptions);
  const oldBytes = node.exceptionCapacity * 4;
  node.exceptionCapacity = max(node.exceptionCapacity * 2, 4);
  node.exceptions = changetype<Cells<i32>>(enlargeBlock(old, oldBytes, node.exceptionCapacity * 4));
}

export function setEnabled(node: Node, destination: Node, enabled: bool): void {
  if (!destination.hasApplication || isEnabled(node, destination) == enabled) return;
  if (hasTargets(node) && !isTarget(node, destination.number)) return;
  const index = search(node, destination.number);
  if (enabled == node.allEnabled) {
    const after = --node.exceptionCount - index;
    memory.copy(node.exceptions.address(index), node.exceptions.address(index + 1), after * 4);
    return;
  }
  if (node.exceptionCount == node.exceptionCapacity) growExceptions(node);
  const after = node.exceptionCount++ - index;
  memory.copy(node.exceptions.address(index + 1), node.exceptions.address(index), after * 4);
  node.exceptions.set(index, destination.number);
}

/** The first enabled node from `number` on, wrapping round. */
function nextEnabled(node: Node, number: i32): Node {
  if (!node.allEnabled) {
    const index = search(node, number);
    return nodeAt(node.exceptions.get(index < node.exceptionCount ? index : 0));
  }
  let candidate = nodeAt(number).nextApplicationNode;
  while (!isEnabled(node, candidate)) {
    const following = candidate.number + 1;
    candidate = nodeAt(following < sim.nodeCount ? following : 0).nextApplicationNode;
  }
  return candidate;
}

function chooseUniformly(node: Node, stream: Stream): Node {
  if (!node.allEnabled) return nodeAt(node.exceptions.get(stream.below(node.exceptionCount)));
  while (true) {
    const candidate = sim.applicationNodes.get(stream.below(sim.applicationCount));
    if (isEnabled(node, candidate)) return candidate;
  }
}

/** At least one destination must be enabled. */
export function chooseDestination(node: Node, stream: Stream): Node {
  if (enabledCount(node) == 1) return nextEnabled(node, 0);
  if (hasTargets(node) || isSet(Setting.UniformDestinations)) return chooseUniformly(node, stream);
  if (!isSet(Setting.PreferCloseNodes)) return nextEnabled(node, stream.below(sim.nodeCount));
  return sim.hopsAreDefined ? chooseByHops(node, stream) : chooseUniformly(node, stream);
}
