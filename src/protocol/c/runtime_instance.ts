/**
 * An instance of the runtime, and the dynamic linking of programs to it.
 *
 * @module
 */
import { DIALECTS, NODE_VARIABLES, type Program, type Variable } from "./code.ts";
import { CHECKER, STACK_BYTES } from "./constants.ts";

/** An address in the protocols' memory, or a place in their function table. */
export type Pointer = bigint;

type WasmFunction = (...args: unknown[]) => unknown;

/** Gives the function pointer for a name, or NULL. */
type PointerTo = (name: string) => Pointer;

/** A program that is ready for nodes. */
export interface Loaded {
  /** Of the runtime's `Program`. */
  address: Pointer;
  pointerTo: PointerTo;
}

/** What the C files in `runtime/` export with `FOR_BINDING`. */
interface RuntimeCalls {
  allocate(size: bigint): Pointer;
  release(block: Pointer): void;
  start(nodeCount: number, verbosity: number, hasView: number): void;
  addProgram(
    image: Pointer,
    imageSize: bigint,
    size: bigint,
    alignment: bigint,
    relocate: Pointer,
    construct: Pointer,
    dialect: number,
    extents: Pointer,
  ): Pointer;
  addNode(
    number: number,
    program: Pointer,
    entry: Pointer,
    text: Pointer,
    argumentCount: number,
    variableCount: number,
  ): void;
  startApplication(functions: Pointer): void;
  variablesOf(node: number): Pointer;
  run(thread: number): number;
  modelKey(node: number): number;
  runModel(node: number): number;
  application(request: number, argument: number): number;
}

/** What only the checked runtime exports, from `checker/`. */
interface CheckerCalls {
  isolate(): void;
  markVariables(base: Pointer, extents: Pointer): void;
  nextBlock(block: Pointer): Pointer;
  isShared(address: Pointer): number;
  heapBase(): Pointer;
  bootTime(node: number): number;
  now(): number;
}

/** A table with 64-bit indices, which TypeScript's library does not describe. */
interface Table64 {
  grow(count: bigint, value?: unknown): bigint;
  get(index: bigint): WasmFunction;
}

const PAGE_SIZE = 65536;
/** Room for the runtime's own variables, which lie above the stack. */
const RUNTIME_BYTES = 2 ** 20;
/** The most that V8 allows. */
const MOST_BYTES = 2 ** 34;
const LONGEST_TEXT = 4096;
const RELOCATE = "__wasm_apply_data_relocs", CONSTRUCT = "__wasm_call_ctors";

function global(value: bigint, mutable = true): WebAssembly.Global {
  return new WebAssembly.Global({ value: "i64", mutable }, value);
}

export class RuntimeInstance {
  readonly memory: WebAssembly.Memory;
  readonly calls: RuntimeCalls & CheckerCalls;
  /** Where each checked program's variables lie, from its base address. */
  readonly variables: Map<Program, { offset: number; variable: Variable }[]> = new Map();
  /** The base address of each program whose variables exist once. */
  readonly sharedBases: Map<Program, number> = new Map();
  readonly #exports: WebAssembly.Exports;
  readonly #table: Table64;
  /** What extension modules define: functions, and the addresses of variables. */
  readonly #extended = new Map<string, WasmFunction | Pointer>();
  readonly #instances = new Map<Program, WebAssembly.Exports>();
  readonly #pointers = new Map<unknown, Pointer>();
  readonly #encoder = new TextEncoder();

  /** The memory may grow to about `size` bytes. `importsFor` adds to what a program can import. */
  constructor(
    runtime: WebAssembly.Module,
    size: number,
    imports: WebAssembly.Imports,
    readonly importsFor?: (program: Program) => WebAssembly.ModuleImports,
  ) {
    const pages = (bytes: number): bigint =>
      BigInt(Math.ceil(Math.min(bytes + RUNTIME_BYTES, MOST_BYTES) / PAGE_SIZE));
    const limits = { address: "i64", initial: pages(STACK_BYTES), maximum: pages(size) };
    this.memory = new WebAssembly.Memory(limits as unknown as WebAssembly.MemoryDescriptor);
    const protocols = { memory: this.memory };
    this.#exports = new WebAssembly.Instance(runtime, { ...imports, protocols }).exports;
    this.#table = this.#exports.__indirect_function_table as unknown as Table64;
    this.calls = Object.fromEntries(
      Object.keys(this.#exports)
        .filter((name) => name.startsWith("binding."))
        .map((name) => [name.slice("binding.".length), this.#exports[name]]),
    ) as unknown as RuntimeCalls & CheckerCalls;
  }

  get stackPointer(): number {
    return Number(this.#global("__stack_pointer").value);
  }

  functionAt(index: number): WasmFunction {
    return this.#table.get(BigInt(index));
  }

  /** Where a variable that a loaded program exports lies, from its base address. */
  offsetOf(program: Program, symbol: string): number {
    return Number((this.#instances.get(program)![symbol] as WebAssembly.Global).value);
  }

  /** The C string at an address; empty for NULL or a wild one. */
  text(address: Pointer): string {
    if (address <= 0) return "";
    const start = Number(address);
    const bytes = new Uint8Array(this.memory.buffer).subarray(start, start + LONGEST_TEXT);
    const end = bytes.indexOf(0);
    return new TextDecoder().decode(end < 0 ? bytes : bytes.subarray(0, end));
  }

  /** Copies bytes to the start of a new block of `size` bytes. */
  store(bytes: Uint8Array, size: number = bytes.length, alignment = 1): Pointer {
    const block = Number(this.calls.allocate(BigInt(size + alignment - 1)));
    const address = Math.ceil(block / alignment) * alignment;
    new Uint8Array(this.memory.buffer, address, bytes.length).set(bytes);
    return BigInt(address);
  }

  /** Stores C strings end to end. */
  storeTexts(texts: string[]): Pointer {
    return this.store(this.#encoder.encode(`${texts.join("\0")}\0`));
  }

  /** A C string that the running node must free. */
  giveText(text: string): Pointer {
    const bytes = this.#encoder.encode(`${text}\0`);
    const address = (this.#exports.malloc as WasmFunction)(BigInt(bytes.length)) as Pointer;
    new Uint8Array(this.memory.buffer).set(bytes, Number(address));
    return address;
  }

  /** Loads a program whose variables exist once, and lets later programs use what it defines. */
  loadShared(program: Program): PointerTo {
    const base = this.store(program.image, program.size, program.alignment);
    const exports = this.#instantiate(program, global(base));
    for (const [name, value] of Object.entries(exports)) {
      const isVariable = value instanceof WebAssembly.Global;
      this.#extended.set(name, isVariable ? base + value.value : value);
    }
    this.sharedBases.set(program, Number(base));
    if (program.notes) this.calls.markVariables(base, this.#extents(program, exports));
    for (const name of [RELOCATE, CONSTRUCT]) (exports[name] as WasmFunction | undefined)?.();
    return (name) => this.#pointerTo(exports[name]);
  }

  /** Loads a program whose variables are those of whichever node is running. */
  loadPerNode(program: Program): Loaded {
    const base = this.#global("__denet_variables");
    // Instantiation clears the variables, so it needs somewhere to find them.
    const scratch = base.value = this.calls.allocate(BigInt(program.size));
    const exports = this.#instantiate(program, base);
    const extents = program.notes ? this.#extents(program, exports) : 0n;
    this.calls.release(scratch);
    const pointerTo: PointerTo = (name) => this.#pointerTo(exports[name]);
    const address = this.calls.addProgram(
      this.store(program.image),
      BigInt(program.image.length),
      BigInt(program.size),
      BigInt(program.alignment),
      pointerTo(RELOCATE),
      pointerTo(CONSTRUCT),
      DIALECTS.indexOf(program.dialect) + 1,
      extents,
    );
    return { address, pointerTo };
  }

  /** Asks a checked program where its variables are, and stores the list as the checker takes it. */
  #extents(program: Program, exports: WebAssembly.Exports): Pointer {
    this.variables.set(program, []);
    for (const [name, announce] of Object.entries(exports)) {
      if (name.startsWith(`${CHECKER}announce`)) (announce as WasmFunction)();
    }
    const words = this.variables.get(program)!
      .flatMap(({ offset, variable }) => [offset, variable.size, Number(variable.isConstant)]);
    return this.store(new Uint8Array(BigInt64Array.from([...words, -1], BigInt).buffer));
  }

  #global(name: string): WebAssembly.Global {
    return this.#exports[name] as WebAssembly.Global;
  }

  #pointerTo(target: unknown): Pointer {
    if (target === undefined) return 0n;
    if (!this.#pointers.has(target)) this.#pointers.set(target, this.#table.grow(1n, target));
    return this.#pointers.get(target)!;
  }

  #instantiate(program: Program, base: WebAssembly.Global): WebAssembly.Exports {
    const imports: Record<string, Record<string, unknown>> = {
      "env": {
        ...this.importsFor?.(program),
        memory: this.memory,
        __indirect_function_table: this.#table,
        __stack_pointer: this.#global("__stack_pointer"),
        __memory_base: base,
        __table_base: global(this.#table.grow(BigInt(program.tableSize)), false),
        [`${CHECKER}variable`]: (address: Pointer, note: bigint): void => {
          const variable = program.notes![Number(note)] as Variable;
          this.variables.get(program)!.push({ offset: Number(address - base.value), variable });
        },
      },
      "GOT.mem": {},
      "GOT.func": {},
    };
    for (const { module, name } of WebAssembly.Module.imports(program.module)) {
      if (Object.hasOwn(imports[module], name)) continue;
      const found = this.#extended.get(name) ?? this.#exports[name];
      if (module === "env") imports.env[name] = found;
      else if (module === "GOT.func") imports[module][name] = global(this.#pointerTo(found));
      else if (NODE_VARIABLES.includes(name)) {
        imports[module][name] = this.#global(`__denet_${name}`);
      } else {
        const address = typeof found === "bigint" ? found : this.#global(name).value;
        imports[module][name] = global(address);
      }
    }
    const { exports } = new WebAssembly.Instance(program.module, imports as WebAssembly.Imports);
    this.#instances.set(program, exports);
    return exports;
  }
}
