/**
 * `deno task build:launcher`: compiles `launcher.c` with MinGW. The result is committed, so that
 * building the executables needs no compiler.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import { digest } from "../../support/cache.ts";
import { runTask, runTool } from "./tools.ts";

export const COMPILER = "x86_64-w64-mingw32-gcc";
export const LAUNCHER_FILE: string = fileURLToPath(new URL("launcher.exe", import.meta.url));

const FOLDER = fileURLToPath(new URL(".", import.meta.url));
const FLAGS = [
  ...["-Os", "-s", "-Wall", "-Werror", "-nostdlib", "-Wl,--entry=start,--no-insert-timestamp"],
  ...["launcher.c", "-lkernel32", "-lmsvcrt", "-lntdll"],
];

/** The digest that a current `launcher.exe` carries. */
export function currentStamp(): Promise<string> {
  return digest(FLAGS + Deno.readTextFileSync(new URL("launcher.c", import.meta.url)));
}

export async function buildLauncher(output: string): Promise<void> {
  await runTool(COMPILER, [...FLAGS, `-DSTAMP="${await currentStamp()}"`, "-o", output], FOLDER);
}

if (import.meta.main) await runTask("build:launcher", () => buildLauncher(LAUNCHER_FILE));
