import assert from "node:assert/strict";
import * as library from "../../mod.ts";
import { ALL_OPTIONS } from "../../src/cli/settings/options.ts";
import { denet, ROOT } from "../support.ts";
import { toldBy } from "../protocol/typescript/harness.ts";
import first from "./0.1.0/names.json" with { type: "json" };
import second from "./0.1.0-b294949/names.json" with { type: "json" };

const all = (field) => [first, second].flatMap((names) => names[field] ?? []);

const lacking = (names, present) => names.filter((name) => !present.includes(name));

Deno.test("mod.ts exports every released value and type", async () => {
  assert.deepEqual(lacking(all("values"), Object.keys(library)), []);
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["doc", "--json", "mod.ts"],
    cwd: ROOT,
  }).output();
  const [{ symbols }] = Object.values(JSON.parse(new TextDecoder().decode(stdout)).nodes);
  assert.deepEqual(lacking(all("exports"), symbols.map(({ name }) => name)), []);
});

Deno.test("a run takes every released option, with or without a value as before", () => {
  const present = ALL_OPTIONS.flatMap(({ name, letters = "", value }) =>
    [...[...letters].map((letter) => `-${letter}`), `--${name}`]
      .map((spelling) => value ? `${spelling} VALUE` : spelling)
  );
  assert.deepEqual(lacking(all("options"), present), []);
});

Deno.test("each command lists its released options", async () => {
  for (const [command, options] of all("commands").flatMap(Object.entries)) {
    const { stdout } = await denet([command, "--help"]);
    const present = [...stdout.matchAll(/^ {2}(?:(-\w),| {3}) (--[\w-]+)( \S)?/gm)]
      .map(([, letter, name, value]) => [letter, name, value && "VALUE"].filter(Boolean).join(" "));
    assert.deepEqual(lacking(options, present), [], command);
  }
});

Deno.test("a protocol has every released global, and its node every released member", async () => {
  const [[globals, members]] = await toldBy(`export default (node) =>
    tell(Object.getOwnPropertyNames(globalThis), ${JSON.stringify(all("node"))}.filter((name) => name in node))`);
  assert.deepEqual(lacking(all("globals"), globals), []);
  assert.deepEqual(lacking(all("node"), members), []);
});

Deno.test("the C headers have every released name", () => {
  const words = ["cnet.h", "cnetsupport.h"].flatMap((name) =>
    Deno.readTextFileSync(`${ROOT}/src/protocol/c/include/${name}`).match(/\w+/g)
  );
  assert.deepEqual(lacking(all("c"), words), []);
});
