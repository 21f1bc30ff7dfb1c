/**
 * Builds one executable without `deno compile`: a shell script, then an archive of the running
 * Deno, the program and its packages.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { InputError } from "../support/errors.ts";
import { quoteForPosix } from "../support/shell.ts";
import { copyProgram, filesUnder, MANIFEST, ROOT } from "./program.js";
import { runTool } from "./tools.ts";

/** Never read: the compiler's own headers and C library, and the installer's records. */
const UNUSED = ["@yowasp/clang/gen/llvm-resources.tar", ".bin", ".deno"];
/** A third of the time of gzip's usual level, for a file a tenth larger. */
const COMPRESSION_LEVEL = 2;

/** Installs the locked versions of the packages that a run needs, from Deno's cache if it can. */
async function addPackages(folder: string, scratch: string): Promise<void> {
  const manifest = JSON.stringify({ dependencies: MANIFEST.dependencies });
  Deno.writeTextFileSync(join(scratch, "package.json"), manifest);
  Deno.writeTextFileSync(join(scratch, "deno.json"), '{ "nodeModulesDir": "manual" }');
  Deno.copyFileSync(join(ROOT, "deno.lock"), join(scratch, "deno.lock"));
  await runTool(Deno.execPath(), ["install", "--quiet", "--node-modules-linker=hoisted"], scratch);
  const packages = join(folder, "node_modules");
  Deno.renameSync(join(scratch, "node_modules"), packages);
  for (const path of UNUSED) Deno.removeSync(join(packages, path), { recursive: true });
}

function fingerprint(folder: string, files: string[]): string {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(Deno.readFileSync(join(folder, file)));
  return hash.digest("hex").slice(0, 16);
}

function script(name: string, files: string[]): string {
  const template = Deno.readTextFileSync(new URL("unpack.sh", import.meta.url));
  const values: Record<string, string> = {
    NAME: name,
    FILES: files.map(quoteForPosix).join(" "),
    ARCHIVE_LINE: String(template.split("\n").length),
    CACHE: Deno.build.os === "darwin" ? "$HOME/Library/Caches" : "${XDG_CACHE_HOME:-$HOME/.cache}",
  };
  return template.replace(/@([A-Z_]+)@/g, (text, key) => values[key] ?? text);
}

export async function buildSelfExtracting(output: string): Promise<void> {
  if (Deno.build.os === "windows") {
    throw new InputError("--offline makes a shell script, which Windows cannot run; leave it out");
  }
  const scratch = Deno.makeTempDirSync({ prefix: "denet-compile-" });
  try {
    const folder = join(scratch, "program");
    copyProgram(folder);
    await addPackages(folder, scratch);
    Deno.copyFileSync(Deno.execPath(), join(folder, "deno"));
    const files = filesUnder(folder, ".").filter((file) => Deno.statSync(join(folder, file)).size);
    const name = `${MANIFEST.version}-${fingerprint(folder, files)}`;
    Deno.renameSync(folder, join(scratch, name));
    await runTool("tar", ["-cf", "archive.tar", name], scratch);
    const archive = Deno.readFileSync(join(scratch, "archive.tar"));

    Deno.mkdirSync(dirname(output), { recursive: true });
    Deno.writeTextFileSync(output, script(name, files));
    Deno.writeFileSync(output, gzipSync(archive, { level: COMPRESSION_LEVEL }), { append: true });
    Deno.chmodSync(output, 0o755);
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
}
