/**
 * What an executable holds beside Deno: the program, and the packages that a run needs.
 *
 * @module
 */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inScratchFolder } from "../../support/files.ts";
import { type Files, listFolder } from "../../support/folders.ts";
import { copyProgram, MANIFEST, ROOT } from "../program.js";
import { runTool } from "./tools.ts";

export type Contents = Files<Uint8Array>;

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

function filesIn(...folder: string[]): [string, URL][] {
  return [...listFolder(pathToFileURL(join(...folder, "/")))];
}

export function gatherContents(): Promise<Contents> {
  return inScratchFolder(async (scratch) => {
    await installPackages(scratch);
    copyProgram(join(scratch, "program"));
    const packages = filesIn(scratch, "node_modules")
      .filter(([path]) => !UNUSED.some((pattern) => pattern.test(path)))
      .map(([path, file]) => [`node_modules/${path}`, file] as const);
    return new Map(
      [...filesIn(scratch, "program"), ...packages].map((
        [path, file],
      ) => [path, Deno.readFileSync(file)]),
    );
  });
}
