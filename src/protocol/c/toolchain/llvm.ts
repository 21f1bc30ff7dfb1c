/**
 * Clang and the linker, run on other threads of this process.
 *
 * @module
 */
import { InputError } from "../../../support/errors.ts";
import { locateInPackage } from "../../../support/packages.ts";
import { ModuleFile, SectionId, unsigned } from "../../../support/wasm/binary.ts";
import { HEADER_FOLDER, WORKING_FOLDER } from "../layout.ts";
import { prepareThread, runTool } from "./tool_pool.ts";
import type { Lookup as Reader, Product } from "./wasi.ts";

export type { Product, Reader };

/** 1 GB. It takes as many bytes to write as the maximum that it replaces. */
const MOST_PAGES = 2 ** 14;
/**
 * Clang reads a large protocol in a few megabytes. Its memory grows slowly, so holding small sources
 * to 64 MB stops a runaway macro in seconds.
 */
const SMALL_SOURCE = { bytes: 2 ** 18, pages: 2 ** 10 };
const TARGET = ["clang", "-cc1", "-triple", "wasm64-unknown-wasip1", "-O2"];

/** The one file of `@yowasp/clang` that is used: all of LLVM's tools as a WASI command. */
const LLVM_FILE = new URL("llvm.core.wasm", await locateInPackage("@yowasp/clang"));

let llvm: WebAssembly.Module | undefined;

/** `Deno.readFileSync` takes twice as long, as it makes a second copy. */
function readLarge(location: URL): Uint8Array<ArrayBuffer> {
  using file = Deno.openSync(location);
  const bytes = new Uint8Array(Deno.statSync(location).size);
  for (let done = 0, count; (count = file.readSync(bytes.subarray(done))); done += count);
  return bytes;
}

function loadLlvm(): WebAssembly.Module {
  prepareThread();
  const bytes = readLarge(LLVM_FILE);
  // The section ends with the memory's maximum, 4 GB, which would take minutes to fill.
  const { body } = new ModuleFile(bytes).section(SectionId.Memory)!;
  body.set(unsigned(MOST_PAGES), body.length - unsigned(MOST_PAGES).length);
  return new WebAssembly.Module(bytes);
}

/** Whether this process has loaded the compiler. */
export function isLoaded(): boolean {
  return llvm !== undefined;
}

async function run(
  args: string[],
  read: Reader,
  pages: number = MOST_PAGES,
): Promise<Product<Uint8Array>> {
  const module = llvm ??= loadLlvm();
  const job = { module, args: ["llvm", ...args], withheldPages: MOST_PAGES - pages };
  const product = await runTool(job, read);
  if (product) return product;
  throw new InputError(
    `the C compiler gave up: a macro expands too far, or the code is too deeply ` +
      `nested or needs over ${pages / 16} MB to compile`,
  );
}

/** Compiles C to LLVM's text form, not yet optimised. */
export async function compileToIr(
  source: string,
  flags: string[],
  read: Reader,
): Promise<Product<string>> {
  const args = [
    ...TARGET,
    ...["-emit-llvm", "-disable-llvm-passes", "-fgnuc-version=4.2.1", "-mlong-double-64"],
    ...["-nostdsysteminc", "-nobuiltininc", "-working-directory", WORKING_FOLDER],
    ...["-isystem", HEADER_FOLDER, "-relaxed-aliasing", ...flags, "-x", "c", source],
  ];
  const sizes = new Map<string, number>();
  const measured: Reader = (path) => {
    const found = read(path);
    if (found instanceof Uint8Array) sizes.set(path, found.length);
    return found;
  };
  let product: Product<Uint8Array>;
  try {
    product = await run(args, measured, SMALL_SOURCE.pages);
  } catch (error) {
    if (sizes.values().reduce((sum, size) => sum + size, 0) <= SMALL_SOURCE.bytes) throw error;
    product = await run(args, read);
  }
  return { ...product, output: product.output && new TextDecoder().decode(product.output) };
}

/** Optimises LLVM's text form into an object file. */
export function compileToObject(ir: string, flags: string[]): Promise<Product<Uint8Array>> {
  const input = new TextEncoder().encode(ir);
  const read: Reader = (path) => path === "/input.ll" ? input : undefined;
  return run([...TARGET, "-emit-obj", ...flags, "/input.ll"], read);
}

/** Links object files into a module. */
export function linkObjects(objects: Uint8Array[], flags: string[]): Promise<Product<Uint8Array>> {
  const files = new Map(objects.map((object, index) => [`/${index}.o`, object]));
  return run(["wasm-ld", "-mwasm64", ...flags, ...files.keys()], (path) => files.get(path));
}
