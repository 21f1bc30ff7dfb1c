import assert from "node:assert/strict";
import { posix } from "node:path";
import * as fc from "fast-check";
import * as ours from "../../src/support/posix_path.ts";

const piece = fc.constantFrom("/", "/", "/", ".", "..", "a", "bc", ".c", " ", "\\", "é");
const path = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(""));
const rooted = path.map((text) => `/${text}`);
// On Windows, `posix` has its own idea of the working folder.
const start = Deno.build.os === "windows" ? rooted : path;

const ARGUMENTS = {
  isAbsolute: fc.tuple(path),
  normalize: fc.tuple(path),
  basename: fc.tuple(path),
  dirname: fc.tuple(path),
  extname: fc.tuple(path),
  join: fc.array(path, { maxLength: 3 }),
  resolve: fc.tuple(start, path, path),
  relative: fc.tuple(start, start),
};

for (const [name, args] of Object.entries(ARGUMENTS)) {
  Deno.test(`${name} agrees with node:path`, () => {
    fc.assert(
      fc.property(args, (given) => assert.equal(ours[name](...given), posix[name](...given))),
      { seed: 1, numRuns: 3000 },
    );
  });
}

Deno.test("a missing folder is not taken for the root", () => {
  assert.throws(() => ours.join(undefined, "name"), TypeError);
  assert.throws(() => ours.resolve(undefined, "name"), TypeError);
});
