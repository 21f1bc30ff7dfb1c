/**
 * A thread of the {@link ./tool_pool.ts pool} that runs LLVM's tools.
 *
 * @module
 */
import { type Lookup, type Product, runCommand } from "./wasi.ts";

export interface ToolJob {
  module: WebAssembly.Module;
  args: string[];
  withheldPages: number;
  /**
   * Where a question is answered: a number for what was found, which is 0 until then, a length, and
   * that many bytes. A folder is -1, nothing is -2, and files count from 1.
   */
  mailbox: SharedArrayBuffer;
}

/** A path to look up, or the end of the job. A tool that trapped has no product. */
export type ToolReport = { path: string } | { product?: Product<Uint8Array> };

const port = globalThis as unknown as MessagePort;
const post = (report: ToolReport): void => port.postMessage(report);

function lookupThrough(mailbox: SharedArrayBuffer): Lookup {
  const header = new Int32Array(mailbox, 0, 2);
  const files = new Map<number, Uint8Array>();
  const answers = new Map<string, ReturnType<Lookup>>();
  const ask: Lookup = (path) => {
    Atomics.store(header, 0, 0);
    post({ path });
    while (Atomics.load(header, 0) === 0) Atomics.wait(header, 0, 0);
    const [found, length] = header;
    if (found < 0) return found === -1 ? "folder" : undefined;
    return files.getOrInsert(found, new Uint8Array(mailbox, header.byteLength, length).slice());
  };
  return (path) => answers.getOrInsertComputed(path, ask);
}

port.onmessage = ({ data: { module, args, withheldPages, mailbox } }: MessageEvent<ToolJob>) => {
  try {
    post({ product: runCommand(module, args, lookupThrough(mailbox), withheldPages) });
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    post({});
  }
};
