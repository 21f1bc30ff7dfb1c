import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
export const CLI = join(ROOT, "cli.ts");

/** A temporary folder holding `files`, removed at the end of the `using` block. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "denet-test-" }));
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(join(path, name)), { recursive: true });
    if (typeof content === "string") Deno.writeTextFileSync(join(path, name), content);
    else Deno.writeFileSync(join(path, name), content);
  }
  return {
    path,
    read: (name: string) => Deno.readTextFileSync(join(path, name)),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

function canLink(): boolean {
  using folder = folderWith();
  try {
    Deno.symlinkSync(folder.path, join(folder.path, "link"), { type: "dir" });
    return Deno.lstatSync(join(folder.path, "link")).isSymlink;
  } catch {
    return false;
  }
}

/** Options for a test that makes symbolic links, which Windows allows only in Developer Mode. */
export const LINKS = { ignore: Deno.build.os === "windows" && !canLink() };

export interface Launch {
  cwd?: string;
  env?: Record<string, string>;
  stdin?: string;
  denoFlags?: string[];
}

export function spawnDenet(
  args: string[],
  { cwd = ROOT, env, stdin, denoFlags = [] }: Launch = {},
) {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", ...denoFlags, CLI, ...args],
    cwd,
    env: { NO_COLOR: "1", ...env },
    stdin: stdin === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Runs the real command line. A string is split at blanks. */
export async function denet(args: string | string[], launch: Launch = {}) {
  const child = spawnDenet(typeof args === "string" ? args.split(" ") : args, launch);
  if (launch.stdin !== undefined) {
    await ReadableStream.from([new TextEncoder().encode(launch.stdin)]).pipeTo(child.stdin);
  }
  const { code, stdout, stderr } = await child.output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Options for a test that needs a POSIX shell or its devices. */
export const POSIX = { ignore: Deno.build.os === "windows" };

/** Runs a command that denet printed, as a user who pastes it into a shell would. */
export async function paste(command: string, cwd: string) {
  const script = `denet() { "$DENO" run -A --quiet "$CLI" "$@"; }\n${command}`;
  const env = { NO_COLOR: "1", DENO: Deno.execPath(), CLI };
  const { code, stdout, stderr } = await new Deno.Command("sh", { args: ["-c", script], cwd, env })
    .output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}
