// What is known to differ on Windows, tried with a clone and Windows' own Deno.
import assert from "node:assert/strict";
import { join } from "node:path";
import { quoteArgument, quoteForPosix } from "../../../src/support/shell.ts";
import { CLI, folderWith, ROOT } from "../../support.ts";
import {
  attempt,
  DELIVERED,
  expectC,
  expectCompare,
  expectScopes,
  expectTests,
  expectTypeScript,
  succeed,
} from "../route.ts";
import { installDeno, onDriveZ } from "./wine.ts";

const pair = (compile, more = "") =>
  `compile = "${compile}" ${more} host A { wan to B } host B { }`;
const FILES = {
  "bytes/NET": pair("bytes.ts"),
  "bytes/bytes.ts": `export default () => {
    for (const stream of [Deno.stdout, Deno.stderr]) stream.writeSync(new Uint8Array([97, 255, 98, 10]));
  }`,
  "my lab/NET": pair("fails.ts"),
  "my lab/fails.ts": `export default (node, args) => { throw new Error(JSON.stringify(args)); }`,
  "case/ROUTING": pair("main.ts"),
  "case/routing.ts": `export const word = "imported";`,
  "case/main.ts": `import { word } from "./routing"; export default () => { throw word; }`,
  "home/lab/notes.txt": "the notes",
  "home/lab/TS": pair("opens.ts", `allow = "read"`),
  "home/lab/opens.ts": `export default () => { throw Deno.readTextFileSync("notes.txt"); }`,
  "home/lab/C": pair("reader.c"),
  "home/lab/name.h": `#define NAME "notes.txt"`,
  "home/lab/reader.c": `#include <cnet.h>
    #include "name.h"
    EVENT_HANDLER(reboot_node) {
      char unused, line[20] = "";
      FILE *file = fopen(NAME, "r");
      if (file) fgets(line, sizeof line, file);
      fprintf(stderr, "read %s\\n", line);
      CHECK(CNET_stop_timer(99));
    }`,
};

export async function expectClone(wine, t) {
  using work = folderWith(FILES);
  const deno = { ...await installDeno(wine), cwd: work.path };
  const route = { ...deno, command: [...deno.command, "run", "-A", "--quiet", onDriveZ(CLI)] };

  await t.step("TypeScript", () => expectTypeScript(route));
  await t.step("C", () => expectC(route));
  await t.step("deno test in a new project", () => expectTests(join(work.path, "ts"), deno));
  await t.step("scopes", () => expectScopes(route));
  await t.step("compare", () => expectCompare(route));

  await t.step("a seed gives the same run as on Linux", async () => {
    const words = "-WTs -S 7 -e 1m --set probframeloss=0 ts/TOPOLOGY";
    const native = { command: [Deno.execPath(), "run", "-A", CLI], cwd: work.path };
    const text = await succeed(route, words);
    assert.match(text, DELIVERED);
    assert.equal(text, await succeed(native, words));
  });

  await t.step("a console shows a byte that is not UTF-8 as a mark", async () => {
    const line = [...route.command, "-WT", "-e", "1s", "bytes/NET"].map(quoteForPosix).join(" ");
    const text = await succeed({ ...route, command: ["script", "-qec", line, "/dev/null"] });
    assert.ok(text.split("a\ufffdb").length > 4, text);
  });

  await t.step("a replay runs in cmd.exe, and its words stay text", async () => {
    const words = ["a b", "4,2", "%PATH%", "x&echo", 'say "hi"', "$5", "it's", "end\\"];
    const { text } = await attempt(route, ["check", "--seeds", "1", "my lab/NET", ...words]);
    const replay = /denet -W.*/.exec(text)?.[0];
    assert.ok(replay?.includes(quoteArgument("%PATH%", "windows")), text);
    // As `deno install` writes it.
    Deno.writeTextFileSync(join(work.path, "denet.cmd"), `@deno run -A "${onDriveZ(CLI)}" %*\r\n`);
    Deno.writeTextFileSync(join(work.path, "replay.cmd"), `@${replay}\r\n`);
    const again = await attempt({ ...route, command: ["wine", "cmd", "/c", "replay.cmd"] });
    assert.ok(again.text.includes(JSON.stringify(words).slice(1)), again.text);
  });

  await t.step("an import does not find a topology of its name in capitals", async () => {
    assert.match((await attempt(route, "-WT -e 1s case/ROUTING")).text, /thrown: imported/);
  });

  await t.step("errors name a C file on another path as Windows does", async () => {
    const elsewhere = { ...route, cwd: join(work.path, "case") };
    const { text } = await attempt(elsewhere, "-WT -e 1s ../home/lab/C");
    assert.match(text, /^Z:.*reader\.c:4:\d+: warning/m);
    assert.match(text, /Z:.*reader\.c:8/);
    assert.doesNotMatch(text, /\/Z:/);
  });

  await t.step("on a network share", async (t) => {
    const server = join(wine.env.WINEPREFIX, "dosdevices/unc/server");
    Deno.mkdirSync(server, { recursive: true });
    await succeed({ command: ["ln", "-sfn", join(work.path, "home"), join(server, "home")] });
    const launch = [...deno.command, "run", "-A", "--quiet", "--preload"];
    const preload = onDriveZ(join(import.meta.dirname, "share.ts"));
    // It has no notes of its own, and covers the `Z:\...` that workers, which lack the preload, get.
    const cwd = join(work.path, "home");
    const shared = { ...route, cwd, command: [...launch, preload, onDriveZ(CLI)] };
    const run = async (name, ...options) =>
      (await attempt(shared, ["-WT", "-e", "1s", ...options, `\\\\server\\home\\lab\\${name}`]))
        .text;

    await t.step("C compiles and opens files", async () => {
      const text = await run("C");
      assert.match(text, /read the notes/);
      assert.match(text, /\\\\server\\home.lab.reader\.c:8/);
    });
    await t.step("TypeScript is told a way round, which works", async () => {
      const refusal = await run("TS");
      assert.match(refusal, /is on a network share/);
      assert.match(await run("TS", "--allow", /--allow "(.*?)"/.exec(refusal)[1]), /the notes/);
    });
  });

  await t.step("the quick tests that depend on the system", async () => {
    const files = ["support/shell_test.ts", "engine/grants_test.ts", "packaging/manifest_test.ts"];
    const words = ["test", "-A", "--no-check", ...files.map((file) => `tests/${file}`)];
    await succeed({ ...deno, cwd: ROOT }, words);
  });
}
