/**
 * Clang and the linker, run inside this process.
 *
 * @module
 */
import { InputError } from "../../../support/errors.ts";
import { locateInPackage } from "../../../support/packages.ts";
import { ModuleFile, SectionId, unsigned } from "../../../support/wasm.ts";
import { HEADER_FOLDER, WORKING_FOLDER } from "../layout.ts";
import { type FileSystem, runCommand } from "./wasi.ts";

/** The files that a tool may read. */
export type Reader = FileSystem["read"];

/** What a tool made, if it succeeded, and what it said. */
export interface Product<T> {
  output?: T;
  messages: string;
}

const OUTPUT = "/.output";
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

function loadLlvm(): WebAssembly.Module {
  const bytes = Deno.readFileSync(LLVM_FILE);
  // The section ends with the memory's maximum, 4 GB, which would take minutes to fill.
  const { body } = new ModuleFile(bytes).section(SectionId.Memory)!;
  body.set(unsigned(MOST_PAGES), body.length - unsigned(MOST_PAGES).length);
  return new WebAssembly.Module(bytes);
}

function run(args: string[], read: Reader, pages: number = MOST_PAGES): Product<Uint8Array> {
  llvm ??= loadLlvm();
  let output: Uint8Array | undefined;
  try {
    const { status, messages } = runCommand(llvm, ["llvm", ...args, "-o", OUTPUT], {
      read: (path) => path === "/." ? "folder" : path.startsWith(OUTPUT) ? undefined : read(path),
      write(path, bytes): void {
        if (path === OUTPUT) output = bytes;
      },
    }, MOST_PAGES - pages);
    return { output: status === 0 ? output : undefined, messages };
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    throw new InputError(
      `the C compiler gave up: a macro expands too far, or the code is too deeply ` +
        `nested or needs over ${pages / 16} MB to compile`,
    );
  }
}

/** Compiles C to LLVM's text form, not yet optimised. */
export function compileToIr(source: string, flags: string[], read: Reader): Product<string> {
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
    product = run(args, measured, SMALL_SOURCE.pages);
  } catch (error) {
    if (sizes.values().reduce((sum, size) => sum + size, 0) <= SMALL_SOURCE.bytes) throw error;
    product = run(args, read);
  }
  return { ...product, output: product.output && new TextDecoder().decode(product.output) };
}

/** Optimises LLVM's text form into an object file. */
export function compileToObject(ir: string, flags: string[]): Product<Uint8Array> {
  const input = new TextEncoder().encode(ir);
  const read: Reader = (path) => path === "/input.ll" ? input : undefined;
  return run([...TARGET, "-emit-obj", ...flags, "/input.ll"], read);
}

/** Links object files into a module. */
export function linkObjects(objects: Uint8Array[], flags: string[]): Product<Uint8Array> {
  const files = new Map(objects.map((object, index) => [`/${index}.o`, object]));
  return run(["wasm-ld", "-mwasm64", ...flags, ...files.keys()], (path) => files.get(path));
}
