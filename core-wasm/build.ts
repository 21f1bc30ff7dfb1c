/**
 * Compiles the AssemblyScript sources to `core.wasm`.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { INITIAL_PAGES, MAXIMUM_PAGES } from "./assembly/abi.ts";
import { inlineSmallFunctions, RARE } from "./inlining.ts";

/** Imports the port's memory, and defines the two functions that `assembly/embedding/port.ts` declares. */
function addPort(module: binaryen.Module): void {
  const { createType, i32, none } = binaryen;
  const [CORE, PORT] = ["0", "port"];
  module.setFeatures(module.getFeatures() | binaryen.Features.MultiMemory);
  module.addMemoryImport(PORT, "env", "port");
  const parameter = (index: number): number => module.local.get(index, i32);
  const start = (): number => module.i32.const(0);
  const bodies = {
    copyFromPort: module.memory.copy(parameter(0), start(), parameter(1), CORE, PORT),
    copyToPort: module.memory.copy(start(), parameter(0), parameter(1), PORT, CORE),
  };
  for (const [name, body] of Object.entries(bodies)) {
    module.removeFunction(`assembly/embedding/port/${name}`);
    module.addFunction(`assembly/embedding/port/${name}`, createType([i32, i32]), none, [], body);
  }
}

function finish(module: binaryen.Module): void {
  const stale = RARE.find((name) => !module.getFunction(name));
  if (stale) throw new Error(`inlining.ts lists ${stale}, which does not exist`);
  addPort(module);
  inlineSmallFunctions(module);
}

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
    transforms: [{ afterCompile: finish } as never],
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
