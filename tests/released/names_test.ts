import assert from "node:assert/strict";
import * as library from "../../mod.ts";
import { ALL_OPTIONS } from "../../src/cli/settings/options.ts";
import { denet, ROOT } from "../support.ts";
import released from "./0.1.0/names.json" with { type: "json" };

const lacking = (names, present) => names.filter((name) => !present.includes(name));

Deno.test("mod.ts exports every released value and type", async () => {
  assert.deepEqual(lacking(released.values, Object.keys(library)), []);
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["doc", "--json", "mod.ts"],
    cwd: ROOT,
  }).output();
  const [{ symbols }] = Object.values(JSON.parse(new TextDecoder().decode(stdout)).nodes);
  assert.deepEqual(lacking(released.exports, symbols.map(({ name }) => name)), []);
});

Deno.test("a run takes every released option, with or without a value as before", () => {
  const present = ALL_OPTIONS.flatMap(({ name, letters = "", value }) =>
    [...[...letters].map((letter) => `-${letter}`), `--${name}`]
      .map((spelling) => value ? `${spelling} VALUE` : spelling)
  );
  assert.deepEqual(lacking(released.options, present), []);
});

Deno.test("each command lists its released options", async () => {
  for (const [command, options] of Object.entries(released.commands)) {
    const { stdout } = await denet([command, "--help"]);
    const present = [...stdout.matchAll(/^ {2}(?:(-\w),| {3}) (--[\w-]+)( \S)?/gm)]
      .map(([, letter, name, value]) => [letter, name, value && "VALUE"].filter(Boolean).join(" "));
    assert.deepEqual(lacking(options, present), [], command);
  }
});
