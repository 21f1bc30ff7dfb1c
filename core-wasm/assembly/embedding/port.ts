// The port: a page of memory that each thread has to itself. JavaScript's bytes pass through it,
// because V8 copies a typed array to or from shared memory a word or even a byte at a time. The
// commonest calls do their own copying, since every call from JavaScript is dear.
import { Checksum, MAX_STAGED_BYTES, PORT_SIZE, ShortCutKind, Word } from "../abi";
import { readApplication, writeApplication } from "../application/application";
import { checksum } from "../checksums/checksums";
import { Hardiness } from "../kernel/scheduling/events";
import { firstFreeHeld, stage } from "../kernel/memory/frames";
import { setWord, word } from "../kernel/layout";
import { useShortCut } from "../kernel/services/short_cuts";
import { sim } from "../kernel/state";
import { readPhysical, writePhysical } from "../links/physical";
import { sendPlainly } from "../links/wan";

// AssemblyScript cannot address a second memory, so ../build.ts supplies these.
declare function copyFromPort(address: usize, length: i32): void;
declare function copyToPort(address: usize, length: i32): void;

export function stageFromPort(length: i32): i32 {
  if (u32(length) <= u32(PORT_SIZE)) copyFromPort(stage(length), length);
  return length;
}

export function fillPort(): void {
  if (word(Word.Length) <= PORT_SIZE) copyToPort(word(Word.Bytes), word(Word.Length));
}

export function readApplicationToPort(): i32 {
  const status = readApplication(MAX_STAGED_BYTES);
  if (status >= 0) fillPort();
  return status;
}

export function readPhysicalToPort(): i32 {
  const frame = sim.node.frame;
  const key = frame ? frame.key : -1;
  const status = readPhysical(MAX_STAGED_BYTES);
  setWord(Word.Key, key);
  if (frame && key < 0) fillPort();
  return status;
}

export function writeApplicationFromPort(length: i32): i32 {
  return writeApplication(stageFromPort(length));
}

export function writePhysicalFromPort(link: i32, length: i32, reliable: i32): i32 {
  return writePhysical(link, stageFromPort(length), reliable);
}

/** A frame that reaches this thread untouched and unseen need never bring its bytes to the core. */
export function writePhysicalHeld(number: i32, length: i32, reliable: i32): i32 {
  const node = sim.node;
  const frame = firstFreeHeld();
  if (!frame || !node.hasLink(number) || length > PORT_SIZE) return -1;
  const link = node.link(number);
  if (!link.plainMtu || link.peerNode.thread != node.thread) return -1;
  if (reliable) useShortCut(ShortCutKind.Reliable, 0);
  const hardiness = reliable ? Hardiness.Reliable : Hardiness.Ordinary;
  return sendPlainly(link, frame, length, hardiness) ? frame.key : -1;
}

export function checksumOfPort(kind: Checksum, length: i32): u32 {
  return checksum(kind, stageFromPort(length));
}
