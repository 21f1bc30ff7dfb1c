import assert from "node:assert/strict";
import * as fc from "fast-check";
import { escapeMarkup, formatCsv } from "../../src/support/formats.ts";

Deno.test("CSV cells are never formulas", () => {
  const cells = ["=A1", "+1", "-2+3", "@x", " =x", "\t=x", "-2", -2, 'a"b,c', "x;=y", undefined];
  assert.equal(formatCsv([cells]), `'=A1,'+1,'-2+3,'@x,' =x,"'\t=x",-2,-2,"a""b,c","x;=y",\n`);
});

Deno.test("any text is only text in markup", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary-ascii" }), (text) => {
      const bare = escapeMarkup(text).replace(/&#\d+;/g, "");
      assert.match(bare, /^[\t\n -~\ufffd]*$/);
      assert.doesNotMatch(bare, /[<>&"']/);
    }),
    { seed: 1 },
  );
});
