/**
 * Runs LLVM's tools on all the cores. The threads share one module, and so the code that V8 makes
 * for it. They read files only by asking this thread.
 *
 * @module
 */
import { InputError } from "../../../../support/errors.ts";
import { holdProcess } from "../../../../support/workers.ts";
import type { ToolJob, ToolReport } from "./tool_worker.ts";
import type { Lookup, Product } from "./wasi.ts";

/** Each holds about 100 MB while it works. */
const MOST_THREADS = Math.min(navigator.hardwareConcurrency, 8);
const MOST_FILE_BYTES = 2 ** 30;
const HEADER_BYTES = 8;
const FOLDER = -1, NOTHING = -2;

/** A {@link Lookup} that may have to ask another process. */
export type SlowLookup = (path: string) => ReturnType<Lookup> | Promise<ReturnType<Lookup>>;

const idle: Worker[] = [];
const waiting: ((worker: Worker) => void)[] = [];
let started = 0;

function startThread(): Worker {
  const worker = new Worker(new URL("./tool_worker.ts", import.meta.url), { type: "module" });
  started++;
  return worker;
}

function acquire(): Worker | Promise<Worker> {
  if (idle.length > 0) return idle.pop()!;
  return started < MOST_THREADS ? startThread() : new Promise((resolve) => waiting.push(resolve));
}

function release(worker: Worker): void {
  holdProcess(worker, false);
  if (waiting.length > 0) waiting.shift()!(worker);
  else idle.push(worker);
}

function answer(mailbox: SharedArrayBuffer, found: ReturnType<Lookup>, seen: Uint8Array[]): void {
  const header = new Int32Array(mailbox, 0, 2);
  let number = found === "folder" ? FOLDER : NOTHING;
  if (found instanceof Uint8Array) {
    number = seen.indexOf(found) + 1 || seen.push(found);
    mailbox.grow(Math.max(mailbox.byteLength, HEADER_BYTES + found.length));
    new Uint8Array(mailbox, HEADER_BYTES).set(found);
    header[1] = found.length;
  }
  Atomics.store(header, 0, number);
  Atomics.notify(header, 0);
}

/** Starts the first thread, which can then get ready while the module is loaded. */
export function prepareThread(): void {
  if (started === 0) release(startThread());
}

/** Undefined if the tool trapped. If `lookup` throws, so does this. */
export async function runOnThread(
  job: Omit<ToolJob, "mailbox">,
  lookup: SlowLookup,
): Promise<Product<Uint8Array> | undefined> {
  const worker = await acquire();
  holdProcess(worker, true);
  const mailbox = new SharedArrayBuffer(HEADER_BYTES, { maxByteLength: MOST_FILE_BYTES });
  const seen: Uint8Array[] = [];
  const errors: unknown[] = [];
  const { promise, resolve, reject } = Promise.withResolvers<Product<Uint8Array> | undefined>();
  worker.onmessage = async ({ data }: MessageEvent<ToolReport>) => {
    if ("path" in data) {
      try {
        answer(mailbox, errors.length > 0 ? undefined : await lookup(data.path), seen);
      } catch (error) {
        errors.push(error);
        answer(mailbox, undefined, seen);
      }
      return;
    }
    release(worker);
    if (errors.length > 0) reject(errors[0]);
    else resolve(data.product);
  };
  worker.onerror = (event: ErrorEvent) => {
    event.preventDefault();
    worker.terminate();
    started--;
    if (waiting.length > 0) release(startThread());
    reject(new InputError(`cannot run the C compiler: ${event.message}`));
  };
  worker.postMessage({ ...job, mailbox } satisfies ToolJob);
  return await promise;
}
