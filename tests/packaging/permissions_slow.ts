// The permissions are those in docs/reference/install.md.
import assert from "node:assert/strict";
import { join } from "node:path";
import { quoteForPosix } from "../../src/support/shell.ts";
import { CLI, denet, folderWith, ROOT } from "../support.ts";
import { attempt, DELIVERED, expectCompare, expectPage, succeed } from "./route.ts";

const { npmCache } = JSON.parse(await succeed({ command: [Deno.execPath(), "info", "--json"] }));
const OWN = `--allow-read=.,${ROOT}`;
const PACKAGES = `${OWN},${npmCache}`;

/** Deno asks for a missing permission only at a terminal. Elsewhere a refusal may go unnoticed. */
async function atTerminal({ command, ...route }, words) {
  const line = [...command, ...words.split(" ")].map(quoteForPosix).join(" ");
  const script = ["timeout", "30", "script", "-qec", line, "/dev/null"];
  const { text } = await attempt({ ...route, command: script });
  assert.doesNotMatch(text, /Deno requests|Requires \w+ access|internal error/);
  return text;
}

Deno.test("the least permissions", { ignore: Deno.build.os !== "linux" }, async (t) => {
  using work = folderWith();
  using cache = folderWith();
  const cwd = work.path;
  await denet("new --c c", { cwd });
  const given = (...flags) => ({
    command: [Deno.execPath(), "run", ...flags, CLI],
    cwd,
    env: { DENET_CACHE: cache.path },
  });

  await t.step("new", async () => {
    assert.match(await atTerminal(given(OWN, "--allow-write=."), "new ts"), /Next:/);
  });
  await t.step("TypeScript", async () => {
    const source = work.read("ts/protocol.ts").replace(
      /console\.log\(.*\)/,
      "console.log({ data })",
    );
    Deno.writeTextFileSync(join(cwd, "ts/protocol.ts"), source);
    assert.match(await atTerminal(given(OWN), "-WTst -e 10s ts/TOPOLOGY"), DELIVERED);
  });
  await t.step("C", async () => {
    const route = given(PACKAGES, "--allow-env=DENET_CACHE");
    assert.match(await atTerminal(route, "-WTs -e 10s c/TOPOLOGY"), DELIVERED);
    assert.deepEqual([...Deno.readDirSync(cache.path)], []);
  });
  await t.step("C, with its cache", async () => {
    const flags = [`${PACKAGES},${cache.path}`, `--allow-write=${cache.path}`];
    const route = given(...flags, "--allow-env=DENET_CACHE");
    assert.match(await atTerminal(route, "-WTs -e 10s c/TOPOLOGY"), /compiling/);
    assert.doesNotMatch(await atTerminal(route, "-WTs -e 10s c/TOPOLOGY"), /compiling/);
  });
  await t.step("the live view", async () => {
    const route = given(PACKAGES, "--allow-net=127.0.0.1");
    await expectPage(route);
    assert.match(await atTerminal(route, "--no-open -gTs -e 10s ts/TOPOLOGY"), DELIVERED);
  });
  await t.step("compare and check", async () => {
    const route = given(OWN, `--allow-run=${Deno.execPath()}`);
    await expectCompare(route);
    assert.match(await atTerminal(route, "compare --seeds 2 -e 10s ts/TOPOLOGY"), /goodput/i);
    assert.match(await atTerminal(route, "check --seeds 2 -e 10s ts/TOPOLOGY"), /pass/i);
  });
  await t.step("compare does not ask for a cache that it may not write", async () => {
    const route = given(OWN, `--allow-run=${Deno.execPath()}`, "--allow-env=DENET_CACHE");
    assert.match(await atTerminal(route, "compare --seeds 2 -e 10s ts/TOPOLOGY"), /goodput/i);
  });
  await t.step("one that is missing is named", async () => {
    const { code, text } = await attempt(given("--allow-read=."), "-WT -e 1s ts/TOPOLOGY");
    assert.match(text, /^denet: Requires read access to .*--allow-read flag\n$/);
    assert.equal(code, 1);
  });
  await t.step("denet does not widen them to find its deno.json", async () => {
    const { code, text } = await attempt(given("--no-config", OWN, "--allow-run"), "--version");
    assert.match(text, /--config deno.json/);
    assert.equal(code, 1);
  });
});
