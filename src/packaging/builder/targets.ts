/**
 * The systems that executables are built for, and Deno for each, as its makers publish it on npm.
 *
 * @module
 */
import { join } from "node:path";
import { InputError } from "../../support/errors.ts";
import { inScratchFolder } from "../../support/files.ts";
import { MANIFEST } from "../program.js";
import { packageFolder, runTool } from "./tools.ts";

export interface Target {
  /** As `deno compile` names it. */
  name: string;
  os: "windows" | "darwin" | "linux";
  /** Whom the file is for, in a student's words. */
  computers: string;
  /** Deno's package, after `@deno/`. */
  runtime: string;
}

export const TARGETS: Target[] = [
  { name: "x86_64-pc-windows-msvc", os: "windows", computers: "Windows", runtime: "win32-x64" },
  {
    name: "aarch64-apple-darwin",
    os: "darwin",
    computers: "Macs with Apple silicon",
    runtime: "darwin-arm64",
  },
  { name: "x86_64-apple-darwin", os: "darwin", computers: "Intel Macs", runtime: "darwin-x64" },
  {
    name: "x86_64-unknown-linux-gnu",
    os: "linux",
    computers: "Linux on x86-64, with glibc",
    runtime: "linux-x64-glibc",
  },
  {
    name: "aarch64-unknown-linux-gnu",
    os: "linux",
    computers: "Linux on 64-bit Arm, with glibc",
    runtime: "linux-arm64-glibc",
  },
];

/** Holds the checksum of each package, which Deno compares with what it downloads. */
export const RUNTIMES_LOCK: URL = new URL("runtimes.lock", import.meta.url);

export function targetNamed(name: string): Target {
  const target = TARGETS.find((target) => target.name === name);
  if (target) return target;
  const names = TARGETS.map(({ name }) => `\n  ${name}`).join("");
  throw new InputError(`there is no target "${name}"; the targets are:${names}`);
}

export function runtimePackage({ runtime }: Target): string {
  return `@deno/${runtime}@${MANIFEST.optionalDependencies.deno}`;
}

export function runtimeName({ os }: Target): string {
  return os === "windows" ? "deno.exe" : "deno";
}

/** Downloads Deno for `target`, unless Deno's cache has it, and returns its path. */
export async function fetchRuntime(target: Target): Promise<string> {
  const id = runtimePackage(target);
  await inScratchFolder(async (scratch) => {
    // Deno would rewrite the lock file, and download every package in it.
    const { version, npm } = JSON.parse(Deno.readTextFileSync(RUNTIMES_LOCK));
    if (!npm[id]) throw new InputError(`runtimes.lock has no checksum for ${id}`);
    const specifiers = { [`npm:${id}`]: MANIFEST.optionalDependencies.deno };
    const lock = { version, specifiers, npm: { [id]: npm[id] } };
    Deno.writeTextFileSync(join(scratch, "deno.lock"), JSON.stringify(lock));
    const flags = ["--quiet", "--no-config", "--lock=deno.lock"];
    await runTool(Deno.execPath(), ["cache", ...flags, `npm:${id}`], scratch);
  });
  return join(packageFolder(id), runtimeName(target));
}
