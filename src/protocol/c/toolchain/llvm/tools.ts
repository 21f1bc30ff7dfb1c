/**
 * Clang and the linker, run on other threads, of this process or of a child.
 *
 * @module
 */
import { Cache } from "../../../../support/cache.ts";
import { InputError } from "../../../../support/errors.ts";
import { locateInPackage } from "../../../../support/packages.ts";
import type { Launch } from "../../../../support/self.ts";
import { HEADER_FOLDER, WORKING_FOLDER } from "../../constants.ts";
import { CompilerProcess } from "./compiler_process.ts";
import { MOST_PAGES, runHere } from "./module.ts";
import type { Lookup as Reader, Product } from "./wasi.ts";

export type { Product, Reader };

/**
 * Clang reads a large protocol in a few megabytes. Its memory grows slowly, so holding small sources
 * to 64 MB stops a runaway macro in seconds.
 */
const SMALL_SOURCE = { bytes: 2 ** 18, pages: 2 ** 10 };
const TARGET = ["clang", "-cc1", "-triple", "wasm64-unknown-wasip1", "-O2"];

/** The one file of `@yowasp/clang` that is used: all of LLVM's tools as a WASI command. */
const LLVM_FILE = new URL("llvm.core.wasm", await locateInPackage("@yowasp/clang"));

/** The key of the last small job of the optimiser's, in the cache. */
const LATEST = "latest optimisation";
const LONGEST_REHEARSED = 2 ** 18;
const INPUT = "/input.ll";

let apart: CompilerProcess | undefined;

function readerOf(ir: string): Reader {
  const input = new TextEncoder().encode(ir);
  return (path) => path === INPUT ? input : undefined;
}

/**
 * Most of a build is V8 compiling each of LLVM's functions at its first call. So while Clang reads
 * the source, another core repeats the optimiser's last job, which calls nearly all that the next will.
 */
async function rehearse(process: CompilerProcess): Promise<void> {
  const latest = navigator.hardwareConcurrency > 1 && await new Cache("c").read(LATEST);
  if (!latest) return;
  const { args, ir } = JSON.parse(new TextDecoder().decode(latest));
  process.rehearse({ file: LLVM_FILE.href, args, pages: MOST_PAGES }, readerOf(ir));
}

/** Runs the tools in the process that `launch` starts, until the result is called. */
export function compileApart(launch: Launch): () => void {
  rehearse(apart = new CompilerProcess(launch));
  return () => {
    apart?.end();
    apart = undefined;
  };
}

async function run(
  args: string[],
  read: Reader,
  pages: number = MOST_PAGES,
): Promise<Product<Uint8Array>> {
  const call = { file: LLVM_FILE.href, args, pages };
  const product = await (apart ? apart.run(call, read) : runHere(call, read));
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
export async function compileToObject(ir: string, flags: string[]): Promise<Product<Uint8Array>> {
  const args = [...TARGET, "-emit-obj", ...flags, INPUT];
  const saving = apart && ir.length <= LONGEST_REHEARSED &&
    new Cache("c").write(LATEST, new TextEncoder().encode(JSON.stringify({ args, ir })));
  const [product] = await Promise.all([run(args, readerOf(ir)), saving]);
  return product;
}

/** Links object files into a module. */
export function linkObjects(objects: Uint8Array[], flags: string[]): Promise<Product<Uint8Array>> {
  const files = new Map(objects.map((object, index) => [`/${index}.o`, object]));
  return run(["wasm-ld", "-mwasm64", ...flags, ...files.keys()], (path) => files.get(path));
}
