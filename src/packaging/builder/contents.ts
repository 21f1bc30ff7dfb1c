/**
 * What an executable holds beside Deno: the program, and the packages that a run needs.
 *
 * @module
 */
import { join, sep } from "node:path";
import { copyProgram, filesUnder, MANIFEST, ROOT } from "../program.js";
import { inScratchFolder, runTool } from "./tools.ts";

/** Bytes by path, with `/` between folders. */
export type Contents = Map<string, Uint8Array>;

/** Files of packages that no run reads. Each start looks for every file, so few is quick. */
const UNUSED = [
  // The installer's records.
  /^\./,
  // The compiler's own headers and C library.
  /^@yowasp\/clang\/gen\/llvm-resources\.tar$/,
  // For editors, debuggers and readers. Licences' texts are in `licences/`.
  /\.(map|d\.[cm]?ts|flow|md|html)$/,
];

/** Installs the locked versions, from Deno's cache if it can. */
async function installPackages(folder: string): Promise<void> {
  const manifest = JSON.stringify({ dependencies: MANIFEST.dependencies });
  Deno.writeTextFileSync(join(folder, "package.json"), manifest);
  Deno.writeTextFileSync(join(folder, "deno.json"), '{ "nodeModulesDir": "manual" }');
  Deno.copyFileSync(join(ROOT, "deno.lock"), join(folder, "deno.lock"));
  await runTool(Deno.execPath(), ["install", "--quiet", "--node-modules-linker=hoisted"], folder);
}

function read(folder: string, isWanted = (_path: string): boolean => true): [string, Uint8Array][] {
  return filesUnder(folder, ".").map((path) => path.replaceAll(sep, "/")).filter(isWanted)
    .map((path) => [path, Deno.readFileSync(join(folder, path))]);
}

export function gatherContents(): Promise<Contents> {
  return inScratchFolder(async (scratch) => {
    await installPackages(scratch);
    copyProgram(join(scratch, "program"));
    const isUsed = (path: string): boolean => !UNUSED.some((pattern) => pattern.test(path));
    const packages = read(join(scratch, "node_modules"), isUsed);
    return new Map([
      ...read(join(scratch, "program")),
      ...packages.map(([path, bytes]) => [`node_modules/${path}`, bytes] as const),
    ]);
  });
}
