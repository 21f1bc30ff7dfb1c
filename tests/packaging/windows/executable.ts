// The .exe that students get, from a folder whose name has spaces and accents.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { executableName } from "../../../src/packaging/builder/executable.ts";
import { buildLauncher, COMPILER, LAUNCHER_FILE } from "../../../src/packaging/builder/launcher.ts";
import { filesUnder } from "../../../src/packaging/program.js";
import { quoteForPosix } from "../../../src/support/shell.ts";
import { folderWith } from "../../support.ts";
import {
  COMPILE_ALL,
  copiesIn,
  expectRecovery,
  expectRepair,
  expectStartsAtOnce,
  VERSION,
} from "../first_start.ts";
import {
  attempt,
  expectC,
  expectCheck,
  expectOwnTests,
  expectPage,
  expectPython,
  expectTypeScript,
  succeed,
} from "../route.ts";
import { onDriveZ, WINDOWS } from "./wine.ts";

export async function expectExecutable(wine, t) {
  using place = folderWith({ "a file": "" });
  const home = join(place.path, "Zoë Müller 李");
  const cwd = join(home, "mes travaux é");
  Deno.mkdirSync(cwd, { recursive: true });
  await succeed(COMPILE_ALL, ["-o", home, WINDOWS.name]);
  const file = join(home, executableName(WINDOWS));
  const inCache = (cache, program = file) => ({
    command: ["wine", program],
    cwd,
    clearEnv: true,
    env: { ...wine.env, PATH: "/usr/bin:/bin", DENET_CACHE: onDriveZ(cache) },
    lacksSignals: true,
  });
  const cache = join(home, "caché");
  const route = inCache(cache);

  // Another version of the compiler gives other bytes.
  const { stdout } = new Deno.Command(COMPILER, { args: ["-dumpversion"] }).outputSync();
  await t.step({
    name: "the launcher is what its source compiles to",
    ignore: !readFileSync(LAUNCHER_FILE).includes(`GCC ${new TextDecoder().decode(stdout).trim()}`),
    async fn() {
      await buildLauncher(join(place.path, "launcher.exe"));
      assert.ok(readFileSync(join(place.path, "launcher.exe")).equals(readFileSync(LAUNCHER_FILE)));
    },
  });

  await t.step("first starts at once leave one copy", () => expectStartsAtOnce(route, cache));
  await t.step("TypeScript", () => expectTypeScript(route));
  await t.step("C", () => expectC(route));
  await t.step("Python", () => expectPython(route));
  await t.step("check", () => expectCheck(route));
  await t.step("the page", () => expectPage(route));
  await t.step("denet test", () => expectOwnTests(route));
  await t.step("Deno has downloaded nothing", () => {
    assert.doesNotMatch(filesUnder(cache, ".").join("\n"), /deno-cache\/(npm|remote)\//);
  });

  await t.step("words and the exit status pass through unchanged", async () => {
    const words = ["a b", "é李", "%PATH%", "x&echo", 'say "hi"', "", "end\\"];
    const thrower = "export default (_, args) => { throw new Error(JSON.stringify(args)); }";
    Deno.writeTextFileSync(join(cwd, "words.ts"), thrower);
    const { code, text } = await attempt(route, [
      "-WT",
      "--protocol",
      "words.ts",
      "ts/TOPOLOGY",
      ...words,
    ]);
    assert.ok(text.includes(JSON.stringify(words).slice(1)), text);
    assert.equal(code, 1);
    assert.equal((await attempt(route, "check NOWHERE")).code, 2);
  });

  await t.step("Ctrl-C ends a run with its statistics", async () => {
    const waiter = `export default (node) => {
      node.on("timer1", () => {});
      node.startTimer("timer1", 6e8);
      console.log("started");
    }`;
    Deno.writeTextFileSync(join(cwd, "idle.ts"), waiter);
    const words = "-W -s --echo -e 5m --protocol idle.ts ts/TOPOLOGY".split(" ");
    const line = [...route.command, ...words].map(quoteForPosix).join(" ");
    const terminal = new Deno.Command("script", {
      ...route,
      args: ["-qec", line, "/dev/null"],
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    const keys = terminal.stdin.getWriter();
    let shown = "";
    for await (const text of terminal.stdout.pipeThrough(new TextDecoderStream())) {
      if (!shown.includes("started") && (shown + text).includes("started")) {
        await keys.write(Uint8Array.of(3));
      }
      shown += text;
    }
    await Promise.all([keys.close(), terminal.status]);
    assert.match(shown, /signal number 2.*Events raised +: 2/s);
  });

  await t.step("a damaged copy is mended", () => expectRepair(route, cache));

  await t.step("a first start that was killed is finished by the next", async () => {
    const other = join(home, "other");
    await expectRecovery(inCache(other), other, (child) => child.kill("SIGKILL"));
  });

  await t.step("it uses the user's own folder, or else the temporary one", async () => {
    const { DENET_CACHE: _, ...env } = route.env;
    const routes = { LOCALAPPDATA: { ...route, env }, TEMP: inCache(join(place.path, "a file")) };
    for (const [variable, chosen] of Object.entries(routes)) {
      assert.match(await succeed(chosen, "--version"), VERSION);
      const list = { ...route, command: ["wine", "cmd", "/c", "dir", "/b"] };
      assert.match(await succeed(list, [`%${variable}%\\denet\\programs`]), /^[\d.]+-\w{16}/m);
    }
  });

  await t.step("a file that was cut short, or changed, says so", async () => {
    const bytes = readFileSync(file);
    const changed = bytes.map((byte, at) => at === 1_000_000 ? ~byte : byte);
    for (const damaged of [bytes.subarray(0, 1_000_000), bytes.subarray(0, 20_000), changed]) {
      using empty = folderWith({ "denet.exe": damaged });
      const { code, text } = await attempt(inCache(empty.path, join(empty.path, "denet.exe")));
      assert.match(text, /^denet: this file is damaged or cut short/);
      assert.equal(code, 1);
      assert.deepEqual(copiesIn(empty.path).flatMap((copy) => filesUnder(copy, ".")), []);
    }
  });
}
