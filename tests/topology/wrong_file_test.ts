import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { didYouMeanFile } from "../../src/support/suggest.ts";
import { decodeText } from "../../src/support/text.ts";
import { readTopology } from "../../src/topology/mod.ts";
import { folderWith, messageOf, PAIR } from "./helpers.ts";

Deno.test("a document is refused as what it is", () => {
  const cases = {
    "{\\rtf1\\ansi host a \\{ \\}}": /rich text \(RTF\); save it as plain text/,
    "%PDF-1.7\n%\xe2\xe3\0": /a PDF/,
    "PK\x03\x04\x14\0\x06\0\xff": /a Word or similar document/,
    "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0": /a Word document/,
    "\n<!DOCTYPE html>\n<html>": /a web page/,
    '<?xml version="1.0"?><!-- saved --><html>': /a web page/,
  };
  for (const [start, expected] of Object.entries(cases)) {
    const bytes = Uint8Array.from(start, (character) => character.charCodeAt(0));
    assert.match(messageOf(() => decodeText(bytes, "NET")), expected);
  }
});

Deno.test("a missing file's message offers the name with its suffix or letter case", () => {
  using folder = folderWith({
    "NET.txt": PAIR,
    "Lib/pair.inc": PAIR,
    "TOP": '#include "lib/Pair.inc"',
  });
  const advice = (name) => didYouMeanFile(name, [folder.path("")]);
  assert.equal(advice("net"), '; did you mean "NET.txt"?');
  assert.equal(advice("TOP.txt"), '; did you mean "TOP"?');
  assert.equal(advice("Lib/pair"), "");
  assert.equal(advice("absent/TOP"), "");
  assert.match(messageOf(() => readTopology(folder.path("NET"))), /did you mean ".*NET\.txt"/);
  if (existsSync(folder.path("top"))) return;
  assert.match(messageOf(() => readTopology(folder.path("top"))), /TOP"\? Letter case matters/);
  assert.match(messageOf(() => readTopology(folder.path("TOP"))), /:1:.*mean "Lib\/pair.inc"/);
});
