/**
 * Calls Python's handlers as the core raises their events.
 *
 * @module
 */
import {
  Call,
  Clock,
  ErrorCode,
  EventType,
  LinkField,
  MAX_STAGED_BYTES,
  NodeField,
  Setting,
  type Status,
  Word,
} from "../../../core-wasm/assembly/abi.ts";
import type { Binding, BindingContext, Fault, NodeSetup } from "../binding.ts";
import type { Look, Query } from "../inspection.ts";
import { NATIVE_NAMES, type PythonCode, type PythonExtras } from "./code.ts";
import { explain, stackOf } from "./faults.ts";
import { Files } from "./files.ts";
import type { Surroundings } from "./imports.ts";
import { type Datum, type Factory, Interpreter } from "./interpreter.ts";
import { leaveStack } from "./last_stack.ts";
import { lookAt } from "./looks.ts";
import { ADDRESS, coreNatives, traced } from "./natives.ts";

type Context = BindingContext<PythonCode, PythonExtras>;

/** Isolated nodes get an interpreter each, up to this many; the rest take turns with them. */
const MOST_INTERPRETERS = 16;
/** CPython polls once in 50 calls or turns of a loop. */
const POLLS_BETWEEN_STACKS = 4096;
/** Beyond the limit, for describing the failure. */
const SPARE_MEMORY = 32 * 2 ** 20;
/** Memory cannot shrink, so a worker that has held more is replaced. */
const MOST_REUSED = 128 * 2 ** 20;
/** Found before a protocol can replace them. */
const ENTRY_POINTS = ["boot", "dispatch", "describe", "stack", "look_at", "parts_of", "timers_of"];

/** They outlast a simulation, and are restored for the next. */
const interpreters: Interpreter[] = [];
let current: PythonBinding;

const surroundings: Surroundings = {
  timeOfDay: () => current.context.core.clock(Clock.TimeOfDay),
  elapsed: () => current.context.core.clock(Clock.NodeTime),
  random: () => current.context.core.calls.random(),
  poll: () => current.poll(),
  mayGrow: (size) => current.mayGrow(size),
};

class PythonBinding implements Binding {
  readonly #files: Files;
  readonly #sources: Set<string>;
  readonly #nodes = new Map<number, { setup: NodeSetup; python: Interpreter }>();
  #used: Interpreter[] = [];
  #python!: Interpreter;
  #startingSize = 0;
  #polls = 0;
  #hasLeftStack = false;
  #wasRefusedMemory = false;

  constructor(readonly context: Context) {
    this.#files = new Files(context);
    this.#sources = new Set(context.code.programs.flat().map(({ file }) => file));
  }

  prepare(used: Interpreter[]): void {
    const { core, code, nodes } = this.context;
    const running = (): NodeSetup => this.#nodes.get(core.words[Word.Node])!.setup;
    const natives = { ...coreNatives(core, running), ...this.#files.natives };
    this.#used = used;
    nodes.forEach((setup, at) =>
      this.#nodes.set(setup.number, { setup, python: used[at % used.length] })
    );
    for (const python of used) {
      this.#python = python;
      python.restore(code.image.snapshot);
      python.natives = NATIVE_NAMES.map((name) => natives[name]);
      for (const name of ENTRY_POINTS) python.find(name);
      for (const modules of code.programs) {
        python.call("add_program", modules[0].name);
        for (const { name, code, file, isPackage } of modules) {
          python.call("add_module", name, code, file, isPackage);
        }
      }
      python.enablePolling();
    }
    this.#startingSize = this.#size();
  }

  run(): Status {
    const { thread, core: { calls, words } } = this.context;
    while (true) {
      const event: number = calls.next(thread);
      if (event < 0) return event;
      const number = words[Word.Node], { setup, python } = this.#nodes.get(number)!;
      this.#python = python;
      this.#polls = 0;
      if (event === EventType.Reboot) this.#boot(setup);
      else {
        const first = this.#firstValue(event);
        const hasBytes = event === EventType.PhysicalReady || event === EventType.ApplicationReady;
        if (first !== null) {
          python.call("dispatch", number, event, first, hasBytes ? this.#bytes() : undefined);
        }
      }
      if (this.#hasLeftStack) leaveStack(this.context.extras.lastStack, []);
      this.#hasLeftStack = false;
    }
  }

  poll(): void {
    if (++this.#polls % POLLS_BETWEEN_STACKS !== 0) return;
    leaveStack(this.context.extras.lastStack, stackOf(this.#python, this.#sources));
    this.#hasLeftStack = true;
  }

  mayGrow(size: number): boolean {
    if (this.#startingSize === 0) return true;
    const growth = this.#size() - this.#python.size + size - this.#startingSize;
    const may = growth <= this.context.memoryLimit + (this.#wasRefusedMemory ? SPARE_MEMORY : 0);
    this.#wasRefusedMemory ||= !may;
    return may;
  }

  modelKey(): number {
    return 0;
  }

  runModel(): never {
    throw new Error("Python sets no WLAN model");
  }

  application(): never {
    throw new Error("Python has no application layers");
  }

  explain(thrown: unknown): Fault {
    return explain(thrown, this.#python, this.#sources, this.context.memoryLimit);
  }

  inspect(node: number, query: Query): Look {
    return lookAt(this.#nodes.get(node)!.python, node, query);
  }

  close(): void {
    this.#files.close();
  }

  isReusable(): boolean {
    return this.#used.every(({ size }) => size <= MOST_REUSED);
  }

  #size(): number {
    return this.#used.reduce((sum, { size }) => sum + size, 0);
  }

  #boot({ number, program, name, entry = "reboot_node", args }: NodeSetup): void {
    const { core: { calls, settings }, extras, isolate, nodeCount } = this.context;
    const kinds = Array.from(
      { length: calls.nodeValue(number, NodeField.LinkCount) + 1 },
      (_, link) => calls.linkValue(number, link, LinkField.Kind),
    );
    const shares = extras.sharesGlobals && !isolate;
    const count = settings[Setting.KnowsNodeCount] ? nodeCount : 0;
    this.#python.call("boot", number, program, shares, name, count, kinds, entry, args.slice(1));
  }

  /** Reads what the event has brought, as this API does for its handlers. Null if that has gone. */
  #firstValue(event: EventType): Datum | null {
    const { core } = this.context, { calls, words } = core;
    if (event === EventType.PhysicalReady) {
      const status = calls.readPhysical(MAX_STAGED_BYTES);
      return this.#origin(Call.ReadPhysical, status, status === -ErrorCode.CorruptFrame);
    }
    if (event === EventType.ApplicationReady) {
      return this.#origin(Call.ReadApplication, calls.readApplication(MAX_STAGED_BYTES));
    }
    if (event === EventType.KeyboardReady) {
      const status = calls.readKeyboard(MAX_STAGED_BYTES);
      const line = status < 0 ? null : new TextDecoder().decode(this.#bytes().slice());
      traced(core, Call.ReadKeyboard, Math.min(status, 0), [ADDRESS, ADDRESS]);
      return line;
    }
    if (event !== EventType.DrawFrame) return words[Word.DataLow];
    calls.drawnFrame();
    return this.#bytes();
  }

  #origin(call: Call, status: number, isDamaged = false): number | null {
    const { core } = this.context, { [Word.Origin]: origin, [Word.Length]: length } = core.words;
    traced(core, call, Math.min(status, 0), [ADDRESS, ADDRESS, length, origin, length]);
    return status >= 0 || isDamaged ? origin : null;
  }

  /** Those that the last call returned, until the next. */
  #bytes(): Uint8Array {
    const { words, port } = this.context.core;
    return port.view(words[Word.Bytes], words[Word.Length]);
  }
}

export async function createBinding(factory: Factory, context: Context): Promise<Binding> {
  current = new PythonBinding(context);
  const count = context.isolate ? Math.min(context.nodes.length, MOST_INTERPRETERS) : 1;
  while (interpreters.length < count) {
    interpreters.push(await Interpreter.create(factory, context.code.image, surroundings));
  }
  current.prepare(interpreters.slice(0, count));
  return current;
}
