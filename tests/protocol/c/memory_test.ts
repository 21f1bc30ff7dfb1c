import { deepStrictEqual, match, notStrictEqual, strictEqual } from "node:assert";
import { PAIR, programs } from "./harness.ts";

const folder = programs();
const linesOf = (file) => Deno.readTextFileSync(folder.at(file)).split("\n");
const casesIn = (lines) => lines.flatMap((line) => /(?:^| )CASE\((\w+)\) \{/.exec(line)?.[1] ?? []);
const run = (file, entry, options = {}) =>
  folder.run(
    `compile = "${file}" rebootfunc = "${entry}" rebootargs = "x y" var colour = "red" ${PAIR}`,
    { sanitize: true, ...options },
  );

const mistakes = linesOf("memory_mistakes.c");
const marks = mistakes.flatMap((code, at) => {
  const text = code.split(" //: ")[1];
  return text ? [{ line: at + 1, text }] : [];
});

for (const [index, entry] of casesIn(mistakes).entries()) {
  Deno.test(`checking stops ${entry}() at its line, and names the object`, async () => {
    const { line, text } = marks[index];
    const { failure } = await run("memory_mistakes.c", entry, { watch: [] });
    const expected = text.replace(/@(-?\d)/g, (_, by) => `memory_mistakes.c:${line + +by}`);
    const message = folder.relative(failure?.message ?? "no failure");
    match(message, new RegExp(`^${expected.replace(/[.()]/g, "\\$&").replaceAll("%", ".*")}$`));
    deepStrictEqual([failure.kind, failure.stack[0].line], ["memory", line]);
  });
}

for (const entry of casesIn(linesOf("memory_innocent.c"))) {
  Deno.test(`checking changes nothing in ${entry}()`, async () => {
    const plain = await run("memory_innocent.c", entry, { sanitize: false });
    notStrictEqual(plain.output, "");
    for (const isolate of [false, true]) {
      const { failure, output } = await run("memory_innocent.c", entry, { isolate });
      strictEqual(failure?.message, undefined);
      strictEqual(output, plain.output);
    }
  });
}
