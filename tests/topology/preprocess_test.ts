import assert from "node:assert/strict";
import { readTopology, type TopologyOptions } from "../../src/topology/mod.ts";
import { preprocess } from "../../src/topology/preprocess/preprocess.ts";
import { SourceFile } from "../../src/topology/text/source.ts";
import { folderWith, messageOf, PAIR, parse, refuses } from "./helpers.ts";

function expanded(text: string, options: TopologyOptions = {}) {
  return preprocess(new SourceFile("T", text), options, () => {}).text.replace(/\s+/g, " ").trim();
}

Deno.test("macros expand as in C", () => {
  const cases: Record<string, string> = {
    '#define N 5\nN gw-N N1 1N "N" /* N */': '5 gw-5 N1 1N "N" /* N */',
    "#define F(a, b) b a\nF((1, 2),\n 3) F F(,)": "3 (1, 2) F",
    "#define F (a)\nF(1)": "(a)(1)",
    "#define F(a) a\nF(5)ms": "5 ms",
    '#define S(a) #a\n#define X(a) S(a)\n#define N 5\nS(N) X(N) S( a  "b" )': '"N" "5" "a \\"b\\""',
    "#define J(a, b) a##b\n#define n1 one\nJ(n, 1) J(n, 2) J(, x) J(x, ) J(5, ms)":
      "one n2 x x 5ms",
    "#define V(a, ...) a[__VA_ARGS__]\nV(1) V(1, 2, 3)": "1[] 1[2, 3]",
    "#define V(a, rest...) a, ## rest\nV(1) V(1, 2)": "1 1, 2",
    "#define V(...) a __VA_OPT__(: __VA_ARGS__)\nV() V(b)": "a a : b",
    "#define A B\n#define B A x\nA": "A x",
    "#define F(a) a F\n#define G F\nG(1)(2) F(F(1))": "1 F(2) 1 F F",
    "#define L a \\\n b /* c\n d */ e // f\nL": "a b e",
    "#define N 1\n#undef N\nN linux unix LINUX": "N linux unix 1",
    "/*\n#define N 1\n*/ N LINUX": "/* #define N 1 */ N LINUX",
  };
  for (const [text, expected] of Object.entries(cases)) assert.equal(expanded(text), expected);
});

Deno.test("conditions use C's arithmetic", () => {
  const holds = (test: string) =>
    expanded(`#define N 3\n#define HAS defined(N)\n#if ${test}\nyes\n#endif`) === "yes";
  const truths = [
    "1 + 2 * 3 == 7 && (1 + 2) * 3 == 9 && 8 - 2 - 1 == 5",
    "-7 / 2 == -3 && -7 % 2 == -1 && (1 << 40) >> 39 == 2",
    "0x10 == 020 && 'A' == 65 && (6 & 3 | 8 ^ 1) == 11 && ~0 == -1",
    "defined N && defined(N) && HAS && !defined(M) && !M",
    "-1 > 0u && 10UL == 10",
    "1 || 1 / 0",
    "N == 2 ? 1 / 0 : N == 3 ? 1 : 0",
  ];
  for (const test of truths) {
    assert.deepEqual([holds(test), holds(`!(${test})`)], [true, false], test);
  }
});

Deno.test("only one branch counts, and skipped text may be anything", () => {
  const text = `#if 0\n"it's\n#error no\n#if 1 +\n#else\na\n#endif\n#elif 1\nb\n#elif 1/0\nc
    #else\nd\n#endif\n  #  ifndef N\ne\n#endif`;
  assert.equal(expanded(text), "b e");
});

Deno.test("command-line macros apply in order", () => {
  const macros = [
    { name: "A", value: "1" },
    { name: "B", value: "" },
    { name: "A" },
    { name: "LINUX" },
    { name: "F(n)", value: "n##ms" },
  ];
  assert.equal(expanded("A B F(2) LINUX", { macros }), "A 2ms LINUX");
  refuses(PAIR, /^macro "1x": expected the name/, { macros: [{ name: "1x", value: "1" }] });
});

Deno.test("mistakes in directives stop the run, at their place", () => {
  const cases: Record<string, RegExp> = {
    "\n#error need -DN": /T:2:1: #error need -DN/,
    "#if 1\n": /T:1:1: this condition has no #endif/,
    "#endif": /no #if before it/,
    "#if 1\n#else\n#elif 1\n#endif": /cannot follow #else/,
    "#if 1 +\n#endif": /expected a whole number/,
    "#if 1 / 0\n#endif": /divides by zero/,
    "#define F(a, a) a": /different names/,
    "#define F(a) #b": /followed by a parameter/,
    "#define F ## a": /something on each side/,
    "#define F(a) a\nx = F(1, 2)": /T:2:5: macro F takes 1 argument\(s\), but is given 2/,
    "#define F(a) a\nF(1": /never closed/,
    "#include nothing": /expected a file name/,
    '#include "absent.inc"': /T:1:1: cannot find the included file "absent.inc"/,
    "#define R 5\n#define BAD mut = 1\nx = R BAD": /T:3:7: in macro BAD: unknown attribute "mut"/,
    "#define LONGER 5\n/*\n*/ x = LONGER mut = 1": /T:3:15: unknown attribute "mut"/,
  };
  for (const [text, expected] of Object.entries(cases)) refuses(text, expected);
});

Deno.test("#warning and unknown directives only warn", () => {
  assert.deepEqual(parse(`#warning old\n#\n#pragma x\n#defin N\n${PAIR}`).warnings, [
    "T:1:1: #warning old",
    'T:4:1: unknown directive "defin", so the line is ignored; did you mean "define"?',
  ]);
});

Deno.test("includes are sought beside their includer, then in the given folders", () => {
  using folder = folderWith({
    "my lab/T": "#include “sub/é.inc”\n#define NAME <lib.inc>\n#include NAME\nhost b { }",
    "my lab/sub/é.inc": '#include "near.inc"\n#include "near.inc"',
    "my lab/sub/near.inc": "#pragma once\r\nhost a { wan to b } // no newline",
    "lib/near.inc": "#error too far",
    "lib/lib.inc": "messagerate = 7us",
  });
  const read: string[] = [];
  const { nodes } = readTopology(folder.path("my lab/T"), {
    includeFolders: [folder.path("lib")],
    onRead: (path) => read.push(path),
    onWarning: assert.fail,
  });
  assert.equal(nodes[0].messageRate, 7);
  assert.deepEqual(
    read,
    ["my lab/sub/é.inc", "my lab/sub/near.inc", "lib/lib.inc"].map(folder.path),
  );
});

Deno.test("errors point into the included file, and onRead can refuse it", () => {
  using folder = folderWith({ T: '\n#include "inc"\n', inc: "\n\n  mut = 1" });
  assert.match(messageOf(() => readTopology(folder.path("T"))), /inc:3:3: unknown attribute/);
  const onRead = () => {
    throw new Error("outside the sandbox");
  };
  assert.match(messageOf(() => readTopology(folder.path("T"), { onRead })), /T:2:1: outside the/);
});
