/**
 * CPython, from Pyodide's Wasm file, driven through its C API. Pyodide's bridge to JavaScript is
 * never started, and the imports that would serve it are withheld, so Python reaches nothing but
 * the {@link Surroundings} that it is given.
 *
 * @module
 */
import { confinedImports, type Surroundings } from "./imports.ts";

/** What passes to and from Python. A list becomes a tuple. */
export type Datum = number | boolean | string | Uint8Array | undefined | void | Datum[];

/** A function that Python can call. Bytes are a view of its memory, good only during the call. */
// deno-lint-ignore no-explicit-any
export type Native = (...args: any[]) => Datum;

/** What every interpreter starts from. It can be posted without being copied. */
export interface Image {
  module: WebAssembly.Module;
  /** The standard library, zipped. */
  library: Uint8Array;
  /** A started interpreter's memory: its size, the number of pages kept, their numbers, and them. */
  snapshot: Uint8Array;
}

/** Python has raised an exception, which it holds until it is asked to describe it. */
export class Raised {}

/** The file that the standard library is looked for in. */
const LIBRARY = "/lib/python314.zip";
const ENVIRONMENT = {
  PYTHONHOME: "/",
  PYTHONHASHSEED: "0",
  PYTHONUTF8: "1",
  PYTHONDONTWRITEBYTECODE: "1",
};
const PAGE = 4096;
const MOST_ARGUMENTS = 8;
const FASTCALL = 0x80;
/** Offsets in CPython's objects. */
const TYPE = 4, SIZE = 8, BYTES = 16, INT_TAG = 8, INT_DIGIT = 12;
/** An int whose tag is below this has one digit, and the tag's low bits give its sign. */
const SHORT_INT_TAGS = 16, SIGN = 3;
/** The ints from 0 that CPython never frees, so that they need no counting. */
const SMALL_INTS = 257;
const STANDARD_STREAMS = 3;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

type Api = Record<string, (...args: (number | bigint)[]) => number>;

/** Called for each event. Among the module's thousands of exports, V8 would search for them. */
const FREQUENT = [
  "PyObject_Vectorcall",
  "PyBytes_FromStringAndSize",
  "PyLong_FromLong",
  "Py_DecRef",
];

/** As much of Emscripten's module as is used. */
interface Emscripten {
  ENV: Record<string, string>;
  FS: {
    streams: (object | null)[];
    close(stream: object): void;
    mkdirTree(path: string): void;
    writeFile(path: string, bytes: Uint8Array, options: object): void;
  };
  addFunction(call: (...args: number[]) => number, signature: string): number;
}

/** What `pyodide.asm.mjs` exports. It is passed in, so that only users of Python ever fetch it. */
export type Factory = (settings: object) => Promise<Emscripten>;

export class Interpreter {
  /** In the order in which Python was told their names. */
  natives: Native[] = [];
  readonly #api: Api;
  readonly #frequent: Api;
  readonly #smallInts: Int32Array;
  readonly #memory: WebAssembly.Memory;
  readonly #files: Emscripten["FS"];
  readonly #gate: number;
  readonly #stackTop: number;
  readonly #stackEnd: number;
  readonly #known: Record<"none" | "yes" | "no" | "int" | "float" | "bytes" | "str", number>;
  #bytes: Uint8Array;
  #words: Int32Array;
  #functions = new Map<string, number>();
  #scratch = 0;

  private constructor(emscripten: Emscripten, readonly exports: WebAssembly.Exports) {
    this.#api = exports as unknown as Api;
    this.#frequent = Object.fromEntries(FREQUENT.map((name) => [name, this.#api[name]]));
    this.#smallInts = new Int32Array(SMALL_INTS).map((_, at) => this.#api.PyLong_FromLong(at));
    this.#memory = exports.memory as WebAssembly.Memory;
    this.#files = emscripten.FS;
    this.#bytes = new Uint8Array(this.#memory.buffer);
    this.#words = new Int32Array(this.#memory.buffer);
    this.#gate = emscripten.addFunction(this.#serve.bind(this), "iiii");
    this.#stackTop = this.#api.emscripten_stack_get_current();
    this.#stackEnd = this.#api.emscripten_stack_get_end();
    const at = this.#addressOf.bind(this);
    this.#known = {
      none: at("_Py_NoneStruct"),
      yes: at("_Py_TrueStruct"),
      no: at("_Py_FalseStruct"),
      int: at("PyLong_Type"),
      float: at("PyFloat_Type"),
      bytes: at("PyBytes_Type"),
      str: at("PyUnicode_Type"),
    };
  }

  /** One that must next be started or restored. */
  static async create(
    createModule: Factory,
    { module, library }: Omit<Image, "snapshot">,
    surroundings: Surroundings,
  ): Promise<Interpreter> {
    let exports: WebAssembly.Exports, isConstructed = false;
    const emscripten: Emscripten = await createModule({
      noInitialRun: true,
      API: { config: {}, runtimeEnv: { IN_DENO: true }, lockFilePromise: new Promise(() => {}) },
      print(): void {},
      printErr(): void {},
      preRun: [({ ENV, FS }: Emscripten) => {
        Object.assign(ENV, ENVIRONMENT, { LANG: "C.UTF-8", _: "denet" });
        FS.mkdirTree("/lib/python3.14/lib-dynload");
        FS.writeFile(LIBRARY, library, { canOwn: true });
      }],
      instantiateWasm(
        given: WebAssembly.Imports,
        receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
      ): void {
        const memory = (): WebAssembly.Memory => exports.memory as WebAssembly.Memory;
        const imports = confinedImports(module, given, memory, surroundings, () => isConstructed);
        WebAssembly.instantiate(module, imports).then((instance) => {
          exports = instance.exports;
          receive(instance, module);
        });
      },
    });
    isConstructed = true;
    return new Interpreter(emscripten, exports!);
  }

  /** Starts CPython, gives it a module `_core` of natives, and runs `source` as `__main__`. */
  start(names: string[], source: string): void {
    const api = this.#api;
    api.Py_InitializeEx(0);
    this.#scratch = api.malloc(4 * MOST_ARGUMENTS);
    const core = api.PyImport_AddModule(this.#text("_core"));
    names.forEach((name, index) => {
      const [definition, text] = [api.malloc(16), this.#text(name)];
      this.#view().set([text, this.#gate, FASTCALL, 0], definition >>> 2);
      const native = api.PyCMethod_New(definition, api.PyLong_FromLong(index), 0, 0);
      api.PyObject_SetAttrString(core, text, native);
    });
    if (api.PyRun_SimpleStringFlags(this.#text(source), 0) !== 0) {
      throw new Error("denet's own Python did not start");
    }
  }

  /** Most of the memory is zeros, which are left out. */
  snapshot(): Uint8Array {
    const words = this.#view(), size = words.byteLength;
    const kept = [...Array(size / PAGE).keys()].filter((page) =>
      words.subarray(page * PAGE / 4, (page + 1) * PAGE / 4).some(Boolean)
    );
    const start = 4 * (2 + kept.length), saved = new Uint8Array(start + kept.length * PAGE);
    new Uint32Array(saved.buffer, 0, start / 4).set([size, kept.length, ...kept]);
    kept.forEach((page, index) =>
      saved.set(this.#bytes.subarray(page * PAGE, (page + 1) * PAGE), start + index * PAGE)
    );
    return saved;
  }

  /** Forgets all that has happened since the snapshot was taken. */
  restore(snapshot: Uint8Array): void {
    const [size, count] = new Uint32Array(snapshot.buffer, 0, 2);
    if (size > this.size) throw new Error("the snapshot of Python does not fit its memory");
    this.#view();
    let done = 0;
    new Uint32Array(snapshot.buffer, 8, count).forEach((page, index) => {
      const from = 4 * (2 + count) + index * PAGE;
      this.#clear(done, page * PAGE);
      this.#bytes.set(snapshot.subarray(from, from + PAGE), page * PAGE);
      done = (page + 1) * PAGE;
    });
    this.#api._emscripten_stack_restore(this.#stackTop);
    for (const stream of this.#files.streams.slice(STANDARD_STREAMS)) {
      if (stream) this.#files.close(stream);
    }
    this.#functions.clear();
    this.#scratch = this.#api.malloc(4 * MOST_ARGUMENTS);
  }

  get size(): number {
    return this.#memory.buffer.byteLength;
  }

  /** Has loops call {@link Surroundings.poll}. */
  enablePolling(): void {
    this.#view()[this.#addressOf("Py_EMSCRIPTEN_SIGNAL_HANDLING") >>> 2] = 1;
  }

  /** Finds a function of `__main__`, before a protocol can replace it. */
  find(name: string): number {
    const api = this.#api;
    return this.#functions.getOrInsertComputed(
      name,
      () =>
        api.PyObject_GetAttrString(
          api.PyImport_AddModule(this.#text("__main__")),
          this.#text(name),
        ),
    );
  }

  /** Calls a function of `__main__`. Throws {@link Raised} if it raises. */
  call<Result extends Datum = undefined>(name: string, ...args: Datum[]): Result {
    const api = this.#frequent, callee = this.#functions.get(name) ?? this.find(name);
    const count = args.length, objects = new Array<number>(count);
    for (let at = 0; at < count; at++) objects[at] = this.#toPython(args[at]);
    const words = this.#view(), first = this.#scratch >>> 2;
    for (let at = 0; at < count; at++) words[first + at] = objects[at];
    const result = api.PyObject_Vectorcall(callee, this.#scratch, count, 0);
    for (let at = 0; at < count; at++) this.#release(objects[at]);
    if (result === 0) throw new Raised();
    const value = this.#fromPython(result);
    const kept = value instanceof Uint8Array ? value.slice() : value;
    this.#release(result);
    return kept as Result;
  }

  /** Passes the exception that was raised to a function of `__main__`, which gives text. */
  describeRaised(name: string): string {
    const api = this.#api, raised = api.PyErr_GetRaisedException();
    const result = api.PyObject_CallOneArg(this.find(name), raised);
    if (result === 0) throw new Raised();
    return this.#fromPython(result) as string;
  }

  /** What is left on the stack does not matter, and pages that are never touched take no room. */
  #clear(start: number, end: number): void {
    this.#bytes.fill(0, start, Math.min(end, this.#stackEnd));
    this.#bytes.fill(0, Math.max(start, this.#stackTop), end);
  }

  #release(object: number): void {
    const ints = this.#smallInts;
    if (object === this.#known.none || object >= ints[0] && object <= ints[SMALL_INTS - 1]) return;
    this.#frequent.Py_DecRef(object);
  }

  #addressOf(name: string): number {
    return (this.exports[name] as WebAssembly.Global).value;
  }

  /** Growth detaches the old views. */
  #view(): Int32Array {
    if (this.#words.length === 0) {
      this.#bytes = new Uint8Array(this.#memory.buffer);
      this.#words = new Int32Array(this.#memory.buffer);
    }
    return this.#words;
  }

  #text(text: string): number {
    const bytes = encoder.encode(`${text}\0`), address = this.#api.malloc(bytes.length);
    this.#view();
    this.#bytes.set(bytes, address >>> 0);
    return address;
  }

  #toPython(value: Datum): number {
    const api = this.#api;
    if (typeof value === "number") {
      if ((value | 0) === value) {
        const isSmall = value >= 0 && value < SMALL_INTS;
        return isSmall ? this.#smallInts[value] : this.#frequent.PyLong_FromLong(value);
      }
      return Number.isInteger(value) ? api.PyLong_FromDouble(value) : api.PyFloat_FromDouble(value);
    }
    if (value === undefined) return this.#known.none;
    if (typeof value === "boolean") return value ? this.#known.yes : this.#known.no;
    if (value instanceof Uint8Array) {
      const object = this.#frequent.PyBytes_FromStringAndSize(0, value.length);
      if (object === 0) throw new Raised();
      this.#view();
      this.#bytes.set(value, (object >>> 0) + BYTES);
      return object;
    }
    if (typeof value === "string") {
      const bytes = encoder.encode(value), holder = this.#toPython(bytes);
      const object = api.PyUnicode_FromStringAndSize(holder + BYTES, bytes.length);
      api.Py_DecRef(holder);
      return object;
    }
    const tuple = api.PyTuple_New(value.length);
    value.forEach((item, index) => api.PyTuple_SetItem(tuple, index, this.#toPython(item)));
    return tuple;
  }

  /** Anything but the plain types is undefined. */
  #fromPython(object: number): Datum {
    const api = this.#api, known = this.#known, words = this.#view();
    const type = words[object + TYPE >>> 2];
    if (type === known.int && words[object + INT_TAG >>> 2] < SHORT_INT_TAGS) {
      return (1 - (words[object + INT_TAG >>> 2] & SIGN)) * words[object + INT_DIGIT >>> 2];
    }
    if (type === known.int || type === known.float) {
      const value = type === known.int ? api.PyLong_AsDouble(object) : api.PyFloat_AsDouble(object);
      if (value !== -1 || !api.PyErr_Occurred()) return value;
      api.PyErr_Clear();
      return Infinity;
    }
    if (type === known.bytes) {
      const start = (object >>> 0) + BYTES;
      return this.#bytes.subarray(start, start + words[object + SIZE >>> 2]);
    }
    if (type === known.str) {
      const holder = api.PyUnicode_AsUTF8String(object);
      if (holder === 0) api.PyErr_Clear();
      const text = holder === 0 ? "\ufffd" : decoder.decode(this.#fromPython(holder) as Uint8Array);
      api.Py_DecRef(holder);
      return text;
    }
    return object === known.yes ? true : object === known.no ? false : undefined;
  }

  /** The C function behind every native, whose `self` is the native's index. */
  #serve(self: number, first: number, count: number): number {
    const args: Datum[] = [];
    for (let at = 0; at < count; at++) {
      args.push(this.#fromPython(this.#view()[(first >>> 2) + at]));
    }
    try {
      return this.#toPython(this.natives[this.#fromPython(self) as number](...args));
    } catch (error) {
      if (error instanceof Raised) return 0;
      throw error;
    }
  }
}
