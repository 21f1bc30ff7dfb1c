// Checks, while messages are watched, that no node delivers more bytes than links have brought it.
// The totals are those of the whole run, reboots or not.
import { PLACE, RecordKind } from "../abi";
import { locate } from "../kernel/host";
import { begin, commit, put } from "../kernel/reporting/records";
import { Node, sim } from "../kernel/state";
import { Entry } from "../kernel/memory/table";

@unmanaged
export class Account extends Entry {
  delivered: i64;
  /** What its links' statistics count, but was written directly. */
  readDirectly: i64;
  /** What a replacement application layer has addressed to the node itself. */
  ownBytes: i64;
}

export function accountOf(node: Node): Account {
  return changetype<Account>(sim.accounts.obtain(u64(node.number) + 1));
}

export function auditDelivery(node: Node, length: i32): void {
  if (sim.reportedOverdraft) return;
  const account = accountOf(node);
  account.delivered += length;
  let read = -account.readDirectly;
  for (let number = 1; number <= node.linkCount; number++) read += node.link(number).rxBytes;
  if (account.delivered <= read + account.ownBytes) return;
  sim.reportedOverdraft = true;
  const delivered = account.delivered - account.ownBytes;
  const placeLength = locate();
  begin(RecordKind.Overdrawn, node);
  put(f64(delivered));
  put(f64(read));
  commit(PLACE, placeLength);
}
