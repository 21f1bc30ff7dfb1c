import { deepStrictEqual, match, strictEqual } from "node:assert";
import { PAIR, programs } from "./harness.ts";

const folder = programs();
const lines = Deno.readTextFileSync(folder.at("faults.c")).split("\n");
const lineOf = (mark: string) => lines.findIndex((line) => line.endsWith(`// ${mark}`)) + 1;
const run = (entry: string, more = "") =>
  folder.run(`compile = "faults.c" rebootfunc = "${entry}" ${more} ${PAIR}`, {
    memoryLimit: 2 ** 26,
  });

Deno.test("a NULL pointer is reported with its node, event, time and call stack", async () => {
  const failure = (await run("null")).failure!;
  deepStrictEqual(
    [failure.signal, failure.status, failure.node?.name, failure.event, failure.time],
    [11, 1, "b", "timer3", 501],
  );
  deepStrictEqual(failure.stack.map((frame) => [frame.function, frame.file, frame.line]), [
    ["second_of", "faults.c", lineOf("null")],
    ["outer", "faults.c", lineOf("null's caller")],
    ["later", "faults.c", lineOf("null's handler")],
  ]);
});

const MISTAKES: [entry: string, signal: number | undefined, status: number, message: RegExp][] = [
  ["on_purpose", 11, 1, /NULL/],
  ["volatile_null", 11, 1, /NULL/],
  ["null_array", 11, 1, /NULL/],
  ["null_member", 11, 1, /NULL/],
  ["small_constant", 11, 1, /NULL/],
  ["small_number", 11, 1, /NULL/],
  [
    "past_end",
    11,
    1,
    /^index 10 is outside an array of 10; cnet lets this pass.*-fno-sanitize=array-bounds/,
  ],
  ["negative", 11, 1, /^index -3 is outside an array of 10;/],
  ["divide", 8, 1, /division by zero/],
  ["asserts", 6, 134, /ten < 5/],
  ["checks", undefined, 1, /Invalid link number/],
  ["wild", 11, 1, /outside the program's memory$/],
  ["wild_string", 11, 1, /outside the program's memory in strlen\(\)/],
  ["null_string", 11, 1, /NULL/],
  ["null_copy", 11, 1, /memcpy.*NULL/],
  ["null_function", 11, 1, /function pointer/],
  ["negative_checksum", 11, 1, /negative or enormous length/],
  ["leaks", undefined, 2, /limit of 64 MB/],
  ["exits", undefined, 7, /exit\(7\)/],
];

for (const [entry, signal, status, message] of MISTAKES) {
  Deno.test(`the mistake in ${entry}() is explained at its line`, async () => {
    const failure = (await run(entry)).failure!;
    match(failure.message, message);
    deepStrictEqual([failure.signal, failure.status], [signal, status]);
    deepStrictEqual(
      failure.stack.map((frame) => [frame.function, frame.file, frame.line]),
      [[entry, "faults.c", lineOf(entry)]],
    );
  });
}

for (const [entry, culprit] of [["deep", "descend"], ["large", "hoard"]]) {
  Deno.test(`a stack overflow in ${culprit}() is named as one`, async () => {
    const failure = (await run(entry)).failure!;
    match(failure.message, /stack overflowed/);
    strictEqual(failure.signal, 11);
    deepStrictEqual(
      failure.stack.slice(0, 3).map((frame) => frame.function),
      Array(3).fill(culprit),
    );
  });
}

Deno.test("an index that stays inside its struct earns one warning, as cnet would carry on", async () => {
  const { output, failure } = await run("stray");
  strictEqual(
    folder.relative(output),
    `faults.c:${lineOf("stray")}: warning: index 2 is outside an array of 2, ` +
      "and reaches another part of the same variable\n13\n13\n",
  );
  deepStrictEqual(
    [failure?.message.split(";")[0], failure?.stack[0].line],
    ["index 7 is outside an array of 2", lineOf("too far")],
  );
});

Deno.test("text printed before a fault is kept", async () => {
  strictEqual((await run("exits")).output, "kept");
});

Deno.test("atexit's functions run last first, with their node's variables", async () => {
  const expected = "shutdown,second 10,first a,second 11,first b,";
  const ended = await run("farewells");
  deepStrictEqual([ended.output, ended.failure], [expected, undefined]);
  const exited = await run("farewells", 'var exit = "yes"');
  deepStrictEqual([exited.output, exited.failure?.status], [expected, 3]);
});

Deno.test("a wild length is refused by the core, not followed", async () => {
  const { output, failure } = await run("wild_lengths");
  deepStrictEqual([output, failure], ["ER_BADSIZE ".repeat(4), undefined]);
});
