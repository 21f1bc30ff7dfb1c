// The port: a page of memory that each thread has to itself. JavaScript's bytes pass through it,
// because V8 copies a typed array to or from shared memory a word or even a byte at a time. The
// commonest calls do their own copying, since every call from JavaScript is dear.
import { Checksum, MAX_STAGED_BYTES, PORT_SIZE, Word } from "./abi";
import { readApplication, writeApplication } from "./application";
import { checksum } from "./checksums";
import { stage } from "./frames";
import { word } from "./layout";
import { readPhysical, writePhysical } from "./physical";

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

function filled(status: i32): i32 {
  if (status >= 0) fillPort();
  return status;
}

export function readApplicationToPort(): i32 {
  return filled(readApplication(MAX_STAGED_BYTES));
}

export function readPhysicalToPort(): i32 {
  return filled(readPhysical(MAX_STAGED_BYTES));
}

export function writeApplicationFromPort(length: i32): i32 {
  return writeApplication(stageFromPort(length));
}

export function writePhysicalFromPort(link: i32, length: i32, reliable: i32): i32 {
  return writePhysical(link, stageFromPort(length), reliable);
}

export function checksumOfPort(kind: Checksum, length: i32): u32 {
  return checksum(kind, stageFromPort(length));
}
