/**
 * Wine, mended so that Deno runs unchanged, in a scratch folder. It needs Debian's `wine`, `wine64`
 * and `gcc-mingw-w64-x86-64-win32`. `DENET_WINE` names a folder to keep, for quick later starts.
 */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { COMPILER } from "../../../src/packaging/builder/launcher.ts";
import { fetchRuntime, targetNamed } from "../../../src/packaging/builder/targets.ts";
import { succeed } from "../route.ts";

export const WINDOWS = targetNamed("x86_64-pc-windows-msvc");

/** Debian's `wineserver` is a script that would not stay in the foreground for long. */
const SERVER = "/usr/lib/wine/wineserver64";

/** Deno needs this library, which Wine 8 lacks. */
const RANDOM_LIBRARY = `#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size)
{
    return SystemFunction036(data, size);
}
`;

/** A Linux path as programs under Wine see it. */
export const onDriveZ = (path) => `Z:${path.replaceAll("/", "\\")}`;

/** V8 fails on Wine 8's VirtualAlloc2. Unable to find it, V8 does as it does on older Windows. */
function hideVirtualAlloc2(system) {
  const path = join(system, "kernelbase.dll");
  const library = readFileSync(path);
  // The names stay in order. Without its mark, Wine takes the file for one of Windows' own.
  for (
    const [old, now] of [["VirtualAlloc2\0", "VirtualAlloc1\0"], ["Wine builtin", "Wine changed"]]
  ) {
    for (let at; (at = library.indexOf(old)) >= 0;) library.write(now, at);
  }
  Deno.removeSync(path);
  Deno.writeFileSync(path, library);
}

/** Wine's services outlive the command that starts them, and must not hold our pipes open. */
async function quietly([program, ...args], env) {
  const streams = { stdin: "null", stdout: "null", stderr: "null" };
  const { code } = await new Deno.Command(program, { args, env, ...streams }).spawn().status;
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} ended with status ${code}`);
}

async function makeWindows(folder, env) {
  await quietly(["wine", "wineboot", "--init"], env);
  await quietly(["wine", "winecfg", "-v", "win10"], env);
  Deno.writeTextFileSync(join(folder, "random.c"), RANDOM_LIBRARY);
  const system = join(env.WINEPREFIX, "drive_c/windows/system32");
  const library = join(system, "bcryptprimitives.dll");
  await succeed({ command: [COMPILER, "-shared", "random.c", "-o", library], cwd: folder });
  hideVirtualAlloc2(system);
}

/** Installs Deno, with a cache of the packages, so that nothing under Wine downloads. */
export async function installDeno({ folder, env }) {
  const packages = Object.entries(manifest.dependencies).map((entry) => `npm:${entry.join("@")}`);
  const deno = { command: [Deno.execPath()], cwd: folder };
  await succeed(deno, ["cache", "--no-config", ...packages]);
  const { npmCache } = JSON.parse(await succeed(deno, "info --json"));
  Deno.mkdirSync(join(folder, "deno"), { recursive: true });
  await succeed({ command: ["cp", "-au", npmCache, join(folder, "deno")] });
  Deno.copyFileSync(await fetchRuntime(WINDOWS), join(folder, "deno.exe"));
  return {
    command: ["wine", join(folder, "deno.exe")],
    env: {
      ...env,
      WINEPATH: onDriveZ(folder),
      DENO_DIR: onDriveZ(join(folder, "deno")),
      DENO_NO_UPDATE_CHECK: "1",
      DENET_CACHE: onDriveZ(join(folder, "cache")),
    },
  };
}

export async function startWine() {
  if (!existsSync(SERVER)) {
    throw new Error("this needs: apt-get install wine wine64 gcc-mingw-w64-x86-64-win32");
  }
  const kept = Deno.env.get("DENET_WINE");
  const folder = kept ? resolve(kept) : Deno.makeTempDirSync({ prefix: "denet-wine-" });
  const env = {
    WINEPREFIX: join(folder, "prefix"),
    WINEDEBUG: "-all",
    // Or Wine offers to download .NET and a browser engine.
    WINEDLLOVERRIDES: "mscoree,mshtml=",
    LANG: "C.UTF-8",
    LC_ALL: "C.UTF-8",
  };
  Deno.mkdirSync(env.WINEPREFIX, { recursive: true });
  const server = new Deno.Command(SERVER, { args: ["--foreground", "--persistent"], env }).spawn();
  async function stop() {
    // On this signal the server ends its programs first.
    server.kill("SIGINT");
    await server.status;
    if (!kept) Deno.removeSync(folder, { recursive: true });
  }
  try {
    const ready = join(folder, "ready");
    if (!existsSync(ready)) await makeWindows(folder, env);
    Deno.writeTextFileSync(ready, "");
    env.WINEDLLOVERRIDES += ";kernelbase=n";
    await quietly(["wine", "cmd", "/c", "echo"], env);
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, folder, [Symbol.asyncDispose]: stop };
}
