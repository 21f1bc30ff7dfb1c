// Reads as much of a macOS program as shows that it is whole and signed.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";

const CODE_SIGNATURE = 0x1d;
const CODE_DIRECTORY = 0;
const CERTIFICATES = 0x10000;
const SHA256 = 2;
export const CPU_TYPES = { x86_64: 0x01000007, aarch64: 0x0100000c };

function signatureOf(program) {
  for (let at = 32, left = program.readUInt32LE(16); left > 0; left--) {
    if (program.readUInt32LE(at) === CODE_SIGNATURE) {
      return program.subarray(program.readUInt32LE(at + 8));
    }
    at += program.readUInt32LE(at + 4);
  }
  assert.fail("it has no signature");
}

function partOf(signature, kind) {
  for (let index = 0; index < signature.readUInt32BE(8); index++) {
    const at = 12 + 8 * index;
    if (signature.readUInt32BE(at) === kind) {
      return signature.subarray(signature.readUInt32BE(at + 4));
    }
  }
  assert.fail(`its signature has no part ${kind}`);
}

/** Checks each page against the signature's digest of it, as macOS does when it loads one. */
export function expectSigned(program, cpu, signer) {
  assert.deepEqual([program.readUInt32LE(0), program.readUInt32LE(4)], [0xfeedfacf, cpu]);
  const signature = signatureOf(program);
  assert.ok(partOf(signature, CERTIFICATES).includes(signer), signer);
  const directory = partOf(signature, CODE_DIRECTORY);
  assert.equal(directory[37], SHA256);
  const [digestsAt, pages, limit] = [16, 28, 32].map((at) => directory.readUInt32BE(at));
  const pageBytes = 2 ** directory[39];
  assert.deepEqual([limit, pages], [
    program.length - signature.length,
    Math.ceil(limit / pageBytes),
  ]);
  for (let page = 0; page < pages; page++) {
    const bytes = program.subarray(page * pageBytes, Math.min(limit, (page + 1) * pageBytes));
    const signed = directory.subarray(digestsAt + 32 * page, digestsAt + 32 * (page + 1));
    assert.ok(createHash("sha256").update(bytes).digest().equals(signed), `page ${page}`);
  }
}
