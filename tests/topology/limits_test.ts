import assert from "node:assert/strict";
import { readTopology } from "../../src/topology/mod.ts";
import { folderWith, messageOf, PAIR, parse, refuses } from "./helpers.ts";

const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");

Deno.test("a macro that doubles forty times is refused", () => {
  const tooMuch = /macros expand to too much: the limit is 10,000,000 tokens/;
  refuses(`#define M0 x\n${lines(40, (i) => `#define M${i + 1} M${i} M${i}`)}M40`, tooMuch);
  const twice = `${"D(".repeat(40)}x${")".repeat(40)}`;
  refuses(`#define J(a) a##a\n#define D(a) J(a)\n${twice}`, tooMuch);
});

Deno.test("an endless directive is refused", () => {
  refuses(`#define M ${"+".repeat(1_000_000)}`, /directive is too long/);
});

Deno.test("deep nesting is refused, and long chains are not", () => {
  const deep = /nested more than 200 deep/;
  refuses(`#define F(a) a\n${"F(".repeat(500)}${")".repeat(500)}`, deep);
  for (const opener of ["(", "!", "1 ? 1 : "]) refuses(`#if ${opener.repeat(50_000)}`, deep);
  const chain = lines(20_000, (i) => `#define M${i} M${i + 1}`);
  const nested = `${"#if 1\n".repeat(20_000)}x = M0\n${"#endif\n".repeat(20_000)}`;
  assert.equal(parse(`${chain}#define M20000 7\n${nested}${PAIR}`).nodes[0].x, 7);
});

Deno.test("include cycles, depth, count and size are limited", () => {
  const series = (stem: string, count: number, times: number) =>
    Array.from({ length: count + 1 }, (_, i) => [
      `${stem}${i}`,
      i === count ? "" : `#include "${stem}${i + 1}"\n`.repeat(times),
    ]);
  using folder = folderWith({
    a: '#include "b"',
    b: '#include "a"',
    wide: '#include "comment"\n'.repeat(70),
    comment: `/*${" ".repeat(2 ** 20)}*/`,
    ...Object.fromEntries([...series("deep", 70, 1), ...series("fork", 20, 2)]),
  });
  const message = (name: string) => messageOf(() => readTopology(folder.path(name)));
  assert.match(message("a"), /include each other for ever: .*b -> .*a -> .*b/);
  assert.match(message("deep0"), /nested more than 64 deep/);
  assert.match(message("fork0"), /too many includes: the limit is 10,000/);
  assert.match(message("wide"), /over the limit of 64 MB/);
  refuses(" ".repeat(2 ** 26 + 1), /larger than the limit of 64 MB/);
});

Deno.test("nodes, links and strings are limited, copies included", () => {
  refuses(`${PAIR}mobile m { wlan } x999999`, /T:3:19: too many nodes: the limit is 1,000,000/);
  refuses(`mobile m { wlan } x${"9".repeat(400)}`, /too many nodes/);
  refuses(
    `mobile m { ${"wlan ".repeat(50)} } x100000`,
    /too many link ends: the limit is 4,000,000/,
  );
  refuses(`args = "${"a ".repeat(5000)}" mobile m { wlan } x1000`, /too many vars, reboot/);
});

Deno.test("a variable that is set again for each node counts once for each", () => {
  const { nodes } = parse(lines(4000, (i) => `var id = "${i}" host n${i} { wlan }`));
  assert.equal(nodes[3999].vars.id, "3999");
});

Deno.test("warnings and errors are cut short", () => {
  const { warnings } = parse(`host a { ${lines(500, (i) => `wan to n${i}`)} }`);
  assert.deepEqual([warnings.length, warnings[50]], [51, "further warnings are not shown"]);
  const message = messageOf(() => parse("mobile m { } x500"));
  assert.equal(message.match(/has no links/g)?.length, 10);
  assert.match(message, /500 errors found$/);
});

Deno.test("a long chain of placements needs no deep stack", () => {
  const chain = lines(20_000, (i) => `host n${i} { east of n${i + 1}, wan to n${i + 1} }`);
  assert.equal(parse(`${chain}host n20000 { x = 0, y = 0 }`).nodes[0].x, 2_000_000);
});
