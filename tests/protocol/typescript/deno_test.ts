import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { loadScenario } from "../../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../../src/engine/simulation.ts";
import { treeOf } from "../../../src/protocol/typescript/build/tree.ts";
import { folderWith, ROOT } from "../../support.ts";
import { runText } from "./harness.ts";

/** What the snippets import. */
const MODULES = {
  "print.ts": `const { stringify } = JSON, plain = (value) =>
      value instanceof Map || value instanceof Set ? [...value]
      : typeof value === "bigint" || typeof value === "function" || value === undefined ||
        Object.is(value, -0) || (typeof value === "number" && !isFinite(value))
      ? typeof value + " " + (typeof value === "function" ? "" : value) : value;
    export const printer = (name) => (...values) =>
      console.log(stringify([name, ...values], (_, value) => plain(value)));`,
  "values.ts": `export const one = 1; export let count = 0; export type Shape = number;
    export function bump() { count++; } export const twice = (x) => x + x;
    export function self() { return typeof this; } export class Base { n = 1; }
    export enum Colour { Red, Blue } export namespace Space { export const x = 2; }
    const spaced = 3; export { spaced as "a b" }; export default () => "main";`,
  "relay.ts": `export * from "./values.ts"; export { one as renamed } from "./values.ts";
    export * as everything from "./values.ts"; export { late }; export type * from "./loud.ts";
    import { twice } from "./values.ts"; export const { a, b: [c] } = { a: twice(1), b: [3] };
    const late = 4; export var varied = 1; { var varied = 2; } export default class { n = 5 }`,
  "loud.ts": 'console.log(`["loud"]`); export const unused = 1; export default 1;',
  "first.ts": 'console.log(`["first"]`);',
  "even.ts":
    'import { odd } from "./odd.ts"; export function even(n) { return n === 0 || odd(n - 1); }',
  "odd.ts": `import { even } from "./even.ts"; export const early = even(0);
    export function odd(n) { return n !== 0 && even(n - 1); }`,
  "plain.js": "const a = 1, b = 2, c = 0; export const compared = a < b > (c);",
  "data.json": '{ "a": [1, "import"] }',
};

/** One on each line, with ⏎ for a line's end. */
function snippetsIn(name) {
  const text = Deno.readTextFileSync(new URL(`snippets/${name}.txt`, import.meta.url));
  return text.trimEnd().split("\n");
}

for (const [name, suffix] of [["javascript", "js"], ["javascript", "ts"], ["typescript", "ts"]]) {
  Deno.test(`${name} in .${suffix} files prints what Deno prints`, async () => {
    const snippets = snippetsIn(name);
    const files = Object.fromEntries(snippets.map((snippet, index) => [
      `s${index + 1}.${suffix}`,
      `import { printer } from "./print.ts"; const p = printer(${index + 1});\n` +
      snippet.replaceAll("⏎", "\n"),
    ]));
    const main = Object.keys(files).map((file) => `import "./${file}";`).join("\n");
    using folder = folderWith({ ...MODULES, ...files, "main.ts": main });
    const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["run", "--no-config", "main.ts"],
      cwd: folder.path,
    }).output();
    assert.equal(new TextDecoder().decode(stderr), "");
    const expected = new TextDecoder().decode(stdout).trimEnd().split("\n").map((line) =>
      JSON.parse(line)
    );
    const printed = new Set(expected.map(([number]) => number));
    assert.deepEqual(snippets.filter((_, index) => !printed.has(index + 1)), []);
    for (const options of [{}, { sandbox: true }, { inspect: true }, { paths: true }]) {
      const { told } = await runText(`${main}\nexport default () => {};`, {
        ...options,
        files: { ...MODULES, ...files, "idle.ts": "export default () => {};" },
        onWarning: () => {},
      }, 'host a { wan to b } host b { compile = "idle.ts" }');
      assert.deepEqual(
        told.map((one) => JSON.stringify(one)),
        expected.map((one) => JSON.stringify(one)),
      );
    }
  });
}

/** Without each semicolon that ends a line, unless the next line would then continue it. */
function withoutSemicolons(source) {
  const ends = new Set(treeOf(source, true).nodes.map(({ end }) => end));
  return source.replace(/;(?=\n+\s*[^\s([`+\-/*<])/g, (found, at) => ends.has(at + 1) ? "" : found);
}

async function figuresOf(path, options) {
  const simulation = new Simulation(await loadScenario({ path }, options), { seed: 3 });
  try {
    await simulation.advance({ time: 60e6, events: 2000 });
    return simulation.statistics();
  } finally {
    await simulation.close();
  }
}

Deno.test("the examples run the same without semicolons, and in the sandbox", async () => {
  let compared = 0;
  for (const topology of globSync("topologies/*/[A-Z]*", { cwd: ROOT })) {
    const path = join(ROOT, topology), text = Deno.readTextFileSync(path);
    if (topology.includes(".") || !/compile\s*=\s*"[^"]*\.ts"/.test(text)) continue;
    const files = Object.fromEntries(
      globSync("*", { cwd: dirname(path) }).filter((name) => !/\.(png|gif)$/.test(name)).map(
        (name) => {
          const source = Deno.readTextFileSync(join(dirname(path), name));
          return [name, name.endsWith(".ts") ? withoutSemicolons(source) : source];
        },
      ),
    );
    using folder = folderWith(files);
    const bare = join(folder.path, basename(path));
    const expected = await figuresOf(path, {});
    assert.deepEqual(await figuresOf(bare, {}), expected, topology);
    assert.deepEqual(await figuresOf(bare, { sandbox: true }), expected, topology);
    compared++;
  }
  assert.ok(compared >= 8, `${compared} examples`);
});
