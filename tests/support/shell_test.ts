import assert from "node:assert/strict";
import * as fc from "fast-check";
import { quoteArgument, unescapeWord } from "../../src/support/shell.ts";

const PIECES = [..." \t\n\"'`$%!&|<>^\\,;()~*@#=-é“”", "a", "PATH", "~41", "escaped:"];
const WORDS = await fc.sample(fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 5 }), {
  seed: 1,
  numRuns: 2000,
});

Deno.test("ordinary words are spelt alike for every shell", () => {
  const cases = { "-S": "-S", "a/b.ts": "a/b.ts", "my lab": '"my lab"', "it's": `"it's"` };
  for (const shell of ["posix", "windows"]) {
    for (const [word, typed] of Object.entries(cases)) {
      assert.equal(quoteArgument(word, shell), typed);
    }
  }
});

Deno.test("what cmd.exe or PowerShell would change is quoted, or else escaped", () => {
  const cases = {
    "C:\\labs\\a.c": "C:\\labs\\a.c",
    "\\\\server\\my home\\a.c": '"\\\\server\\my home\\a.c"',
    "WINDOW=4,2": '"WINDOW=4,2"',
    "--": '"--"',
    "@all": '"@all"',
    "COST=$5": '"escaped:COST=~245"',
    "%PATH%": '"escaped:~25PATH~25"',
    "a&calc": '"escaped:a~26calc"',
    "my lab\\": '"escaped:my lab~5C"',
    "": "escaped:",
  };
  for (const [word, typed] of Object.entries(cases)) {
    assert.equal(quoteArgument(word, "windows"), typed);
  }
});

Deno.test("on Windows, any word arrives whole and holds nothing that a shell acts on", () => {
  for (const word of WORDS) {
    const inside = quoteArgument(word, "windows").replace(/^"(.*)"$/, "$1");
    assert.doesNotMatch(inside, /["`$%!&|<>^“”\t\n]|^$/);
    assert.equal(unescapeWord(inside), word);
  }
});

Deno.test("a POSIX shell reads any word back", { ignore: Deno.build.os === "windows" }, () => {
  const line = `printf '%s\\0' ${WORDS.map((word) => quoteArgument(word, "posix")).join(" ")}`;
  const { stdout } = new Deno.Command("sh", { args: ["-c", line] }).outputSync();
  assert.deepEqual(
    new TextDecoder().decode(stdout).split("\0").slice(0, -1).map(unescapeWord),
    WORDS,
  );
});
