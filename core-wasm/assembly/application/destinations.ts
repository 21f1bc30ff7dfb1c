// The set of destinations a node has enabled, and the choice among them.
import { Setting } from "../abi";
import { Cells, enlargeBlock } from "../kernel/heap";
import { isSet } from "../kernel/layout";
import { Stream } from "../kernel/random";
import { Node, nodeAt, sim } from "../kernel/state";
import { chooseByHops } from "./hops";

export function enabledCount(node: Node): i32 {
  return node.allEnabled ? sim.applicationCount - 1 - node.exceptionCount : node.exceptionCount;
}

/** The index of the first exception that is at least `number`. */
function search(node: Node, number: i32): i32 {
  let low = 0;
  let high = node.exceptionCount;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (node.exceptions.get(middle) < number) low = middle + 1;
    else high = middle;
  }
  return low;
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
}

function growExceptions(node: Node): void {
  const old = changetype<usize>(node.exceptions);
  const oldBytes = node.exceptionCapacity * 4;
  node.exceptionCapacity = max(node.exceptionCapacity * 2, 4);
  node.exceptions = changetype<Cells<i32>>(enlargeBlock(old, oldBytes, node.exceptionCapacity * 4));
}

export function setEnabled(node: Node, destination: Node, enabled: bool): void {
  if (!destination.hasApplication || isEnabled(node, destination) == enabled) return;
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
  if (!isSet(Setting.PreferCloseNodes)) return nextEnabled(node, stream.below(sim.nodeCount));
  return sim.hopsAreDefined ? chooseByHops(node, stream) : chooseUniformly(node, stream);
}
