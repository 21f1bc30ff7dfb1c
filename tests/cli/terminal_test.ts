import assert from "node:assert/strict";
import { consoleWidth, onlyUtf8 } from "../../src/cli/terminal/console.ts";

Deno.test("a console gets only UTF-8, with a character that is split between writes kept", () => {
  const written = [];
  const writer = onlyUtf8({ writeSync: (bytes) => (written.push(bytes[0]), 1) });
  for (const bytes of [[0x61, 0xff, 0xc3], [0xa9, 0xe2], [0x0a]]) {
    assert.equal(writer.writeSync(new Uint8Array(bytes)), bytes.length);
  }
  assert.deepEqual(written, [...new TextEncoder().encode("a\ufffdé\ufffd\n")]);
});

Deno.test("a terminal that cannot be measured has the usual width", () => {
  const { consoleSize } = Deno;
  try {
    Deno.consoleSize = () => ({ columns: 132, rows: 24 });
    assert.equal(consoleWidth(), 132);
    Deno.consoleSize = () => assert.fail("The handle is invalid. (os error 6)");
    assert.equal(consoleWidth(), 80);
  } finally {
    Deno.consoleSize = consoleSize;
  }
});
