import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decodeText, readText, readTextFrom } from "../../src/support/text.ts";
import { readTopology } from "../../src/topology/mod.ts";
import { folderWith, messageOf, parse } from "./helpers.ts";

const TEXT = '#define N 2\nvar city = "Zürich" // é\nhost a { x = N wan to b }\nhost b { }\n';

const SAVED: Record<string, Uint8Array> = {
  bom: Buffer.from(`\ufeff${TEXT}`),
  crlf: Buffer.from(TEXT.replaceAll("\n", "\r\n")),
  cr: Buffer.from(TEXT.replaceAll("\n", "\r")),
  controlZ: Buffer.from(`${TEXT}\x1a`),
  windows1252: Buffer.from(TEXT, "latin1"),
  utf16le: Buffer.from(TEXT, "utf16le"),
  utf16be: Buffer.from(TEXT, "utf16le").swap16(),
  utf16leBom: Buffer.from(`\ufeff${TEXT}`, "utf16le"),
  utf16beBom: Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(),
};

Deno.test("every encoding and line end gives the same text", () => {
  for (const [form, bytes] of Object.entries(SAVED)) assert.equal(decodeText(bytes), TEXT, form);
  assert.equal(decodeText(new Uint8Array([0x93, 0x80, 0xa0, 0x94])), "“€\u00a0”");
  assert.equal(decodeText(new Uint8Array()), "");
});

Deno.test("a topology pasted from a handout gives the clean result", () => {
  const pasted = TEXT.replaceAll(" ", "\u00a0").replace(/"(.*)"/, "“$1”").trimEnd();
  using folder = folderWith({ "é 1.txt": Buffer.from(`\ufeff${pasted}`, "utf16le") });
  assert.deepEqual(readTopology(folder.path("é 1.txt")), parse(TEXT).network);
});

Deno.test("unreadable files are refused with the cause", () => {
  using folder = folderWith({ "sub/binary": new Uint8Array([0x7f, 0x45, 0, 0, 1, 0, 0, 2]) });
  const message = (name: string) => messageOf(() => readText(folder.path(name)));
  assert.match(message("absent"), /^cannot open .*absent: (no such file|the system cannot find)/);
  assert.match(message("sub"), /^cannot open .*sub: /);
  assert.match(message("sub/binary"), /binary: it is not a text file/);
});

Deno.test("an endless source is refused", () => {
  const endless = { readSync: (buffer: Uint8Array) => buffer.length };
  assert.match(messageOf(() => readTextFrom(endless, "input")), /larger than the limit of 64 MB/);
});
