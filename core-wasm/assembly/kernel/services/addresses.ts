// Finds a node by its address.
import { Node, nodeAt, sim } from "../state";
import { Entry } from "../memory/table";

@unmanaged
export class AddressEntry extends Entry {
  node: Node;
}

function keyOf(address: i32): u64 {
  return u64(u32(address)) + 1;
}

export function registerAddress(node: Node): void {
  if (node.address == node.number) return;
  changetype<AddressEntry>(sim.addresses.obtain(keyOf(node.address))).node = node;
}

export function nodeWithAddress(address: i32): Node | null {
  if (u32(address) < u32(sim.nodeCount) && nodeAt(address).address == address) {
    return nodeAt(address);
  }
  const entry = sim.addresses.find(keyOf(address));
  return entry ? changetype<AddressEntry>(entry).node : null;
}
