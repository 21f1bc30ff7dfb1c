/**
 * What every way of getting denet must be able to do. A route is `{ command, cwd, env, clearEnv }`,
 * where `command` is the words that start it. It may have `lacksTestRunner`, and `lacksSignals`.
 */
import assert from "node:assert/strict";
import { join } from "node:path";

export const DELIVERED = /Messages delivered +: [1-9]/;

export function start({ command: [program, ...before], ...options }, args = []) {
  return new Deno.Command(program, {
    ...options,
    args: [...before, ...typeof args === "string" ? args.split(" ") : args],
    env: { NO_COLOR: "1", ...options.env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** The exit status, and both output streams as one text. */
export async function attempt(route, args) {
  const { code, stdout, stderr } = await start(route, args).output();
  return { code, text: new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr) };
}

export async function succeed(route, args) {
  const { code, text } = await attempt(route, args);
  assert.equal(code, 0, text);
  return text;
}

/** The types are real if they accept the project and refuse a misspelt call. */
export async function expectCompletion(cwd) {
  const wrong = 'import type { Node } from "denet";\nexport default (n: Node) => n.readPhisical();';
  Deno.writeTextFileSync(join(cwd, "wrong.ts"), wrong);
  const { text } = await attempt({ command: [Deno.execPath()], cwd }, "check protocol.ts wrong.ts");
  Deno.removeSync(join(cwd, "wrong.ts"));
  assert.match(text, /Did you mean 'readPhysical'/);
  assert.equal(text.match(/\[ERROR\]/g).length, 1, text);
}

/** Leaves a project in the folder `ts`. */
export async function expectTypeScript(route) {
  await succeed(route, "new ts");
  assert.match(await succeed(route, "-WTs -e 10s ts/TOPOLOGY"), DELIVERED);
}

const PASSED = /ok \| 2 passed \| 0 failed/;

/** The project's own tests pass, with nothing but the project and a Deno. */
export async function expectTests(cwd, { command, env } = { command: [Deno.execPath()] }) {
  assert.match(await succeed({ command, cwd, env }, "test -A"), PASSED);
}

/** `denet test` passes the tests of each language's project, with no other Deno. */
export async function expectOwnTests(route) {
  for (const project of ["ts", "c", "python"]) {
    assert.match(await succeed({ ...route, cwd: join(route.cwd, project) }, "test"), PASSED);
  }
}

export async function expectPython(route) {
  await succeed(route, "new --python python");
  assert.match(await succeed(route, "-WTs -e 10s python/TOPOLOGY"), DELIVERED);
}

export async function expectCheck(route) {
  assert.match(await succeed(route, "check --seeds 3 -e 20s ts/TOPOLOGY"), /^PASS/);
  const { code, text } = await attempt(route, "check --seeds 3 --set probframeloss=2 c/TOPOLOGY");
  assert.match(text, /^FAIL.*ER_MISSINGMSG.*was lost.*protocol\.c:\d+/s);
  assert.equal(code, 1);
}

export async function expectC(route) {
  await succeed(route, "new --c c");
  assert.match(await succeed(route, "-WTs -e 10s c/TOPOLOGY"), DELIVERED);
}

export async function expectScopes(route) {
  const files = {
    "notes.txt": "the notes",
    "reader.ts": 'export default () => console.log(Deno.readTextFileSync("notes.txt"));',
    "UNGRANTED": 'compile = "reader.ts"\nhost A { wan to B }\nhost B { }',
    "GRANTED": 'allow = "read=notes.txt"\n#include "UNGRANTED"',
  };
  for (const [name, text] of Object.entries(files)) {
    Deno.writeTextFileSync(join(route.cwd, name), text);
  }
  const refused = await attempt(route, "-WT -e 1s UNGRANTED");
  assert.match(refused.text, /this node has no "read=notes.txt" permission/);
  assert.equal(refused.code, 1);
  await succeed(route, "-WT -e 1s -o said GRANTED");
  assert.match(Deno.readTextFileSync(join(route.cwd, "said.A")), /the notes/);
}

/** Fetches the page of a live view, then stops it with `signal`. */
export async function expectPage(route, signal = "SIGTERM") {
  const child = start(route, "--ui --no-open -m 1 ts/TOPOLOGY");
  const output = new Response(child.stdout).text();
  let said = "";
  try {
    const address = /http:\/\/127\.0\.0\.1:\d+\/\w+\//;
    for await (const bytes of child.stderr.values({ preventCancel: true })) {
      if (address.test(said += new TextDecoder().decode(bytes))) break;
    }
    assert.match(said, address);
    const page = await (await fetch(address.exec(said)[0])).text();
    assert.match(page, /<title>denet/);
    assert.match(page, /\.on-paper\b/, "the page's styles");
    assert.match(page, /dangerouslySetInnerHTML/, "preact");
  } finally {
    if (/live view/.test(said)) child.kill(signal);
    await Promise.all([output, child.stderr.pipeTo(new WritableStream()), child.status]);
  }
  // Windows has no such signals: the process is simply ended.
  if (Deno.build.os === "windows" || route.lacksSignals) return;
  assert.ok((await child.status).code < 128, `${signal} must reach denet, which ends by itself`);
}

export async function expectCompare(route) {
  const text = await succeed(
    route,
    "compare --vary bandwidth=1Mbps,2Mbps --seeds 2 -e 10s ts/TOPOLOGY",
  );
  assert.match(text, /goodput.* 1Mbps +[1-9].* 2Mbps +[1-9]/s);
}

export async function expectEverything(route, t) {
  await t.step("TypeScript", () => expectTypeScript(route));
  await t.step("completion", () => expectCompletion(join(route.cwd, "ts")));
  await t.step("C", () => expectC(route));
  await t.step("Python", () => expectPython(route));
  await t.step("check", () => expectCheck(route));
  await t.step("deno test", async () => {
    for (const project of ["ts", "c", "python"]) await expectTests(join(route.cwd, project));
  });
  await t.step({
    name: "denet test",
    ignore: route.lacksTestRunner,
    fn: () => expectOwnTests(route),
  });
  await t.step("scopes", () => expectScopes(route));
  await t.step("examples", async () => assert.match(await succeed(route, "examples"), /^aloha /m));
  await t.step("licences", async () => {
    assert.match(await succeed(route, "licences"), /the Deno authors.*LLVM Exceptions.*sucrase@/s);
  });
  await t.step("the page", () => expectPage(route));
  await t.step("compare", () => expectCompare(route));
}
