/**
 * LLVM, loaded into this process.
 *
 * @module
 */
import { ModuleFile, SectionId, unsigned } from "../../../../support/wasm.ts";
import { prepareThread, runOnThread, type SlowLookup } from "./tool_pool.ts";
import type { Product } from "./wasi.ts";

/** 1 GB. It takes as many bytes to write as the maximum that it replaces. */
export const MOST_PAGES = 2 ** 14;

/** One run of one of LLVM's tools, as plain data. */
export interface ToolCall {
  /** The URL of LLVM's module. */
  file: string;
  args: string[];
  pages: number;
}

/** Undefined if the tool trapped. */
export type Outcome = Product<Uint8Array> | undefined;

let llvm: WebAssembly.Module | undefined;

/** `Deno.readFileSync` takes twice as long, as it makes a second copy. */
function readLarge(location: URL): Uint8Array<ArrayBuffer> {
  using file = Deno.openSync(location);
  const bytes = new Uint8Array(Deno.statSync(location).size);
  for (let done = 0, count; (count = file.readSync(bytes.subarray(done))); done += count);
  return bytes;
}

function load(file: string): WebAssembly.Module {
  prepareThread();
  const bytes = readLarge(new URL(file));
  // The section ends with the memory's maximum, 4 GB, which would take minutes to fill.
  const { body } = new ModuleFile(bytes).section(SectionId.Memory)!;
  body.set(unsigned(MOST_PAGES), body.length - unsigned(MOST_PAGES).length);
  return new WebAssembly.Module(bytes);
}

export function isLoaded(): boolean {
  return llvm !== undefined;
}

export function runHere({ file, args, pages }: ToolCall, lookup: SlowLookup): Promise<Outcome> {
  const module = llvm ??= load(file);
  return runOnThread(
    { module, args: ["llvm", ...args], withheldPages: MOST_PAGES - pages },
    lookup,
  );
}
