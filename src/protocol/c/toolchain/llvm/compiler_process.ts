/**
 * LLVM in a process of its own, for a command that builds once. V8 would spend longer optimising the
 * compiler than the build takes, and only a flag at a process's start can stop it. The child reads
 * the user's files only by asking its parent, in lines of JSON.
 *
 * @module
 */
import { variable } from "../../../../support/environment.ts";
import { linesOf } from "../../../../support/lines.ts";
import type { Launch } from "../../../../support/self.ts";
import { type Outcome, runHere, type ToolCall } from "./module.ts";
import type { Lookup } from "./wasi.ts";

const V8_FLAGS = ["--no-wasm-tier-up", "--no-wasm-dynamic-tiering"];

/** Two paths to one file have one number. Bytes are in base 64. */
type Found = { number: number; bytes: string } | "folder" | undefined;
type Order = { id: number } & ({ call: ToolCall } | { found?: Found });
type Report =
  & { id: number }
  & ({ path: string } | { outcome?: { output?: string; messages: string } });

interface Pending extends PromiseWithResolvers<Outcome> {
  call: ToolCall;
  lookup: Lookup;
  seen: Uint8Array[];
  isRehearsal: boolean;
}

function senderOn<Message>(stream: WritableStream<Uint8Array>): (message: Message) => void {
  const writer = stream.getWriter();
  // If the other process has gone, the reading says so.
  return (message) =>
    void writer.write(new TextEncoder().encode(`${JSON.stringify(message)}\n`)).catch(() => {});
}

/** Starts at its first call. If it cannot, or dies, its work is done in this process instead. */
export class CompilerProcess {
  readonly #launch: Launch;
  readonly #pending = new Map<number, Pending>();
  #child?: Deno.ChildProcess;
  #send?: (order: Order) => void;
  #calls = 0;
  #isGone = false;

  constructor(launch: Launch) {
    this.#launch = launch;
  }

  run(call: ToolCall, lookup: Lookup): Promise<Outcome> {
    return this.#isGone ? runHere(call, lookup) : this.#order(call, lookup, false);
  }

  /** Makes a call only to warm the child. */
  rehearse(call: ToolCall, lookup: Lookup): void {
    if (!this.#isGone) this.#order(call, lookup, true);
  }

  #order(call: ToolCall, lookup: Lookup, isRehearsal: boolean): Promise<Outcome> {
    const id = this.#calls++;
    const pending = { ...Promise.withResolvers<Outcome>(), call, lookup, seen: [], isRehearsal };
    this.#pending.set(id, pending);
    if (id === 0) this.#supervise().catch(() => {}).then(() => this.#takeOver());
    this.#send?.({ id, call });
    return pending.promise;
  }

  /** Calls that are under way never settle. */
  end(): void {
    this.#isGone = true;
    this.#pending.clear();
    try {
      this.#child?.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
  }

  async #supervise(): Promise<void> {
    const { program, args } = this.#launch;
    if (Deno.permissions.querySync({ name: "run", command: program }).state !== "granted") return;
    const flags = [variable("DENO_V8_FLAGS") || [], V8_FLAGS].flat().join();
    const pipes = { stdin: "piped", stdout: "piped", stderr: "null" } as const;
    this.#child = new Deno.Command(program, { args, env: { DENO_V8_FLAGS: flags }, ...pipes })
      .spawn();
    this.#send = senderOn(this.#child.stdin);
    for await (const line of linesOf(this.#child.stdout)) this.#hear(JSON.parse(line));
  }

  #hear(report: Report): void {
    const pending = this.#pending.get(report.id);
    if ("path" in report) {
      return this.#send!({ id: report.id, found: pending && this.#find(report, pending) });
    }
    if (!pending) return;
    const { outcome } = report;
    const output = outcome?.output === undefined
      ? undefined
      : Uint8Array.fromBase64(outcome.output);
    this.#pending.delete(report.id);
    pending.resolve(outcome && { ...outcome, output });
  }

  /** A refusal fails the call at once. Its tool finds nothing more, and so frees its thread. */
  #find({ id, path }: { id: number; path: string }, { lookup, seen, reject }: Pending): Found {
    try {
      const content = lookup(path);
      if (!(content instanceof Uint8Array)) return content;
      return { number: seen.indexOf(content) + 1 || seen.push(content), bytes: content.toBase64() };
    } catch (error) {
      this.#pending.delete(id);
      reject(error);
    }
  }

  #takeOver(): void {
    for (const { call, lookup, resolve, isRehearsal } of this.#pending.values()) {
      if (!isRehearsal) resolve(Promise.try(runHere, call, lookup));
    }
    this.end();
  }
}

/** The child's side. It returns at the end of its input. */
export async function serveCompiler(): Promise<void> {
  const send = senderOn<Report>(Deno.stdout.writable);
  const waiting = new Map<number, (found: Found) => void>();
  const serve = async (id: number, call: ToolCall): Promise<void> => {
    const files = new Map<number, Uint8Array>();
    const outcome = await runHere(call, async (path) => {
      send({ id, path });
      const found = await new Promise<Found>((resolve) => waiting.set(id, resolve));
      if (typeof found !== "object") return found;
      return files.getOrInsert(found.number, Uint8Array.fromBase64(found.bytes));
    });
    send({ id, outcome: outcome && { ...outcome, output: outcome.output?.toBase64() } });
  };
  for await (const line of linesOf(Deno.stdin.readable)) {
    const order: Order = JSON.parse(line);
    // If one throws, this process ends, and its parent meets the same error and reports it.
    if ("call" in order) serve(order.id, order.call);
    else waiting.get(order.id)!(order.found);
  }
}
