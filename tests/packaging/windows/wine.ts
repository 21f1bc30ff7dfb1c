/**
 * Windows' Deno under Wine, in a scratch folder. It needs npm, and Debian's `wine`, `wine64` and
 * `gcc-mingw-w64-x86-64-win32`. `DENET_WINE` names a folder to keep, which makes later starts quick.
 */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { succeed } from "../route.ts";

const VERSION = manifest.optionalDependencies.deno;
const COMPILER = "x86_64-w64-mingw32-gcc";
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

async function fetchDeno(folder) {
  const pack = ["npm", "pack", "--silent", "--prefer-offline", `@deno/win32-x64@${VERSION}`];
  const archive = (await succeed({ command: pack, cwd: folder })).trim();
  await succeed({ command: ["tar", "-xzf", archive], cwd: folder });
  // V8 fails on Wine 8's VirtualAlloc2. Unable to find it, V8 does as it does on older Windows.
  const program = readFileSync(join(folder, "package", "deno.exe"));
  for (let at; (at = program.indexOf("VirtualAlloc2\0")) >= 0;) program.write("VirtualAllocX", at);
  Deno.writeFileSync(join(folder, "deno.exe"), program);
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
  const library = join(env.WINEPREFIX, "drive_c/windows/system32/bcryptprimitives.dll");
  await succeed({ command: [COMPILER, "-shared", "random.c", "-o", library], cwd: folder });
}

/** Fills a cache with the packages, using this Deno, so that nothing under Wine downloads. */
async function fetchPackages(folder) {
  const packages = Object.entries(manifest.dependencies).map((entry) => `npm:${entry.join("@")}`);
  const deno = { command: [Deno.execPath()], cwd: folder };
  await succeed(deno, ["cache", "--no-config", ...packages]);
  const { npmCache } = JSON.parse(await succeed(deno, "info --json"));
  Deno.mkdirSync(join(folder, "deno"), { recursive: true });
  await succeed({ command: ["cp", "-au", npmCache, join(folder, "deno")] });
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
    WINEPATH: onDriveZ(folder),
    LANG: "C.UTF-8",
    LC_ALL: "C.UTF-8",
    DENO_DIR: onDriveZ(join(folder, "deno")),
    DENO_NO_UPDATE_CHECK: "1",
    DENET_CACHE: onDriveZ(join(folder, "cache")),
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
    const ready = join(folder, `ready-${VERSION}`);
    const steps = existsSync(ready) ? [] : [fetchDeno(folder), makeWindows(folder, env)];
    await Promise.all([...steps, fetchPackages(folder)]);
    Deno.writeTextFileSync(ready, "");
    await quietly(["wine", "cmd", "/c", "echo"], env);
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, deno: ["wine", join(folder, "deno.exe")], [Symbol.asyncDispose]: stop };
}
