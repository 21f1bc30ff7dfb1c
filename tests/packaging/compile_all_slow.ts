import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { executableName } from "../../src/packaging/builder/executable.ts";
import { fetchRuntime, targetNamed, TARGETS } from "../../src/packaging/builder/targets.ts";
import { filesUnder } from "../../src/packaging/program.js";
import { cacheFolder } from "../../src/support/cache.ts";
import { folderWith } from "../support.ts";
import {
  COMPILE_ALL,
  expectRecovery,
  expectRepair,
  expectStartsAtOnce,
  VERSION,
} from "./first_start.ts";
import { CPU_TYPES, expectSigned } from "./mach_o.ts";
import { attempt, DELIVERED, expectEverything, succeed } from "./route.ts";

const LINUX = { ignore: Deno.build.os !== "linux" };
/** In /bin or /usr/bin on every Mac, with no developer tools. */
const MACOS_TOOLS = ["dd", "id", "mkdir", "mktemp", "mv", "rm", "tar", "uname"];
const BUILT_IN = "'[' : case cd echo exec exit export for kill printf return trap umask ./deno"
  .split(" ");

/** The files that a script's archive holds, unpacked by the system's `tar`. */
async function unpacked(file, folder) {
  const bytes = readFileSync(file);
  Deno.writeFileSync(join(folder, "archive"), bytes.subarray(bytes.indexOf("\x1f\x8b", "latin1")));
  await succeed({ command: ["tar", "-xzf", "archive"], cwd: folder });
  Deno.removeSync(join(folder, "archive"));
  const [{ name }, ...others] = Deno.readDirSync(folder);
  assert.deepEqual(others, []);
  return join(folder, name);
}

async function expectOwnSystem(built, t) {
  using place = folderWith({ "a file": "", "mes outils/.keep": "" });
  using home = folderWith();
  using work = folderWith();
  const file = join(place.path, "mes outils", "dénet");
  Deno.copyFileSync(built, file);
  const env = { HOME: join(home.path, "Zoë's home"), PATH: work.path };
  const route = { command: [file], cwd: work.path, clearEnv: true, env };
  const cache = cacheFolder(Deno.build.os, (name) => env[name]);

  await t.step("first starts at once leave one copy", () => expectStartsAtOnce(route, cache));
  await expectEverything(route, t);
  await t.step("Deno has downloaded nothing", () => {
    assert.doesNotMatch(filesUnder(env.HOME, ".").join("\n"), /deno-cache\/(npm|remote)\//);
  });
  await t.step("a damaged copy is replaced", () => expectRepair(route, cache));

  await t.step("a first start that was killed is cleared away", async () => {
    using cache = folderWith();
    const leader = { command: ["/usr/bin/setsid", file], env: { DENET_CACHE: cache.path } };
    await expectRecovery(leader, cache.path, ({ pid }) => Deno.kill(-pid, "SIGKILL"));
  });

  await t.step("without a cache, it uses the temporary folder", async () => {
    const unwritable = { ...env, DENET_CACHE: join(place.path, "a file"), TMPDIR: place.path };
    const text = await succeed({ ...route, env: unwritable }, "-WTs -e 10s ts/TOPOLOGY");
    assert.match(text, DELIVERED);
  });

  await t.step("a file that was cut short says so, and leaves nothing", async () => {
    using empty = folderWith();
    Deno.truncateSync(file, 1_000_000);
    const { code, text } = await attempt({
      ...route,
      env: { HOME: empty.path, TMPDIR: empty.path },
    });
    assert.match(text, /^denet: cannot unpack itself.*\n.+\nFetch this file again.*\n$/);
    assert.equal(code, 1);
    assert.deepEqual(filesUnder(empty.path, "."), []);
  });
}

Deno.test("deno task compile:all", LINUX, async (t) => {
  using dist = folderWith();
  await succeed(COMPILE_ALL, ["-o", dist.path]);
  const fileFor = (target) => join(dist.path, executableName(target));

  await t.step("writes five executables, their checksums and the notices", async () => {
    const names = [...TARGETS.map(executableName), "NOTICES.txt"];
    assert.equal(names.length, 6);
    assert.deepEqual(filesUnder(dist.path, "."), [...names, "SHA256SUMS"].sort());
    const checked = await succeed({ command: ["sha256sum", "-c", "SHA256SUMS"], cwd: dist.path });
    assert.equal(checked, names.map((name) => `${name}: OK\n`).join(""));
    assert.match(dist.read("NOTICES.txt"), /the Deno authors.*LLVM Exceptions.*sucrase@/s);
  });

  await t.step("the notices name every Rust library that Deno's programs name", async () => {
    const noticed = new Set(dist.read("NOTICES.txt").match(/[\w-]+/g));
    for (const target of TARGETS) {
      const paths = readFileSync(await fetchRuntime(target), "latin1")
        .matchAll(/crates\.io-\w+[\\/]([\w-]+?)-\d+\.\d+\.\d+/g);
      const crates = new Set(paths.map(([, name]) => name));
      assert.ok(crates.has("tokio"));
      assert.deepEqual([...crates.difference(noticed)], [], "add them to licences/rust.txt");
    }
  });

  await t.step("a second build gives the same bytes", async () => {
    const sums = dist.read("SHA256SUMS");
    await succeed(COMPILE_ALL, ["-o", dist.path, Deno.build.target, "x86_64-pc-windows-msvc"]);
    assert.equal(dist.read("SHA256SUMS"), sums);
  });

  const own = fileFor(targetNamed(Deno.build.target));
  await t.step("for this system", (t) => expectOwnSystem(own, t));

  using reference = folderWith();
  const program = filesUnder(await unpacked(own, reference.path), ".");
  for (const target of TARGETS.filter(({ os }) => os !== "windows")) {
    await t.step(`${target.name} holds the program, and Deno as it was published`, async () => {
      using scratch = folderWith();
      const folder = await unpacked(fileFor(target), scratch.path);
      assert.deepEqual(filesUnder(folder, "."), program);
      const deno = readFileSync(join(folder, "deno"));
      assert.ok(deno.equals(readFileSync(await fetchRuntime(target))));
      assert.equal(Deno.statSync(join(folder, "deno")).mode & 0o111, 0o111);
      const cpu = target.name.split("-")[0];
      if (target.os === "linux") assert.equal(deno[18], { x86_64: 62, aarch64: 183 }[cpu]);
      else expectSigned(deno, CPU_TYPES[cpu], "Developer ID Application: Deno Land");
    });
  }

  await t.step("no two names differ only in case, and all fit in a Windows path", () => {
    assert.equal(new Set(program.map((path) => path.toLowerCase())).size, program.length);
    assert.deepEqual(program.filter(({ length }) => length > 120), []);
  });

  await t.step("a file for another computer says so", async () => {
    using home = folderWith();
    const env = { HOME: home.path, TMPDIR: home.path };
    const command = [fileFor(targetNamed("aarch64-apple-darwin"))];
    const { code, text } = await attempt({ command, env, clearEnv: true });
    assert.match(text, /into .*Library\/Caches\/denet\n.*for Macs with Apple silicon.* is Linux/s);
    assert.equal(code, 1);
    assert.deepEqual(filesUnder(home.path, "."), []);
  });

  // A Mac's /bin/sh is bash. Its script differs from ours only in the names filled in.
  await t.step("the script runs in bash, and calls only tools that a Mac has", async () => {
    using home = folderWith({ "a file": "" });
    const env = { DENET_CACHE: "a file", TMPDIR: home.path, BASH_XTRACEFD: "3" };
    const command = ["sh", "-c", 'exec bash --posix -x "$0" --version 3>trace', own];
    assert.match(await succeed({ command, cwd: home.path, env }), VERSION);
    const functions = readFileSync(own).toString("latin1", 0, 1e6).match(/^\w+(?=\(\))/gm);
    const called = new Set(home.read("trace").match(/(?<=^\++ )[^\s=]+(?=\s)/gm));
    const tools = called.difference(new Set([...BUILT_IN, ...functions]));
    assert.deepEqual([...tools].sort(), MACOS_TOOLS);
  });
});

Deno.test("compile:all names the targets when it is given another", async () => {
  const { code, text } = await attempt(COMPILE_ALL, "macos");
  assert.match(text, /no target "macos"; the targets are:.*aarch64-apple-darwin/s);
  assert.equal(code, 1);
});
