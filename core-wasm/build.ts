/**
 * Compiles the AssemblyScript sources to `core.wasm`.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { INITIAL_PAGES, MAXIMUM_PAGES } from "./assembly/abi.ts";
import { inlineSmallFunctions } from "./inlining.ts";

/** The bytes that `core.wasm` should hold. */
export async function compileCore(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([
    "assembly/index.ts",
    `--baseDir=${fileURLToPath(new URL(".", import.meta.url))}`,
    "--outFile=core.wasm",
    "--optimizeLevel=3",
    "--shrinkLevel=0",
    "--noAssert",
    "--debug", // Keeps function names, for profiles.
    "--runtime=stub",
    "--use=abort=",
    "--enable=simd,threads",
    "--importMemory",
    "--noExportMemory",
    "--sharedMemory",
    `--initialMemory=${INITIAL_PAGES}`,
    `--maximumMemory=${MAXIMUM_PAGES}`,
  ], {
    // The compiler accepts any object with a hook, though its type asks for a whole class.
    transforms: [{ afterCompile: inlineSmallFunctions } as never],
    writeFile(_name: string, contents: string | Uint8Array): void {
      if (contents instanceof Uint8Array) binary = contents;
    },
  });
  if (error || !binary) throw new Error(`cannot compile the core:\n${stderr.toString()}`);
  return binary;
}

if (import.meta.main) {
  await Deno.writeFile(new URL("core.wasm", import.meta.url), await compileCore());
}
