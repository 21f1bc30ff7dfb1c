/**
 * Gets CPython, and a snapshot of it with denet's own Python loaded. Starting it takes seconds, so
 * that is done once and cached.
 *
 * @module
 */
import { Cache, digest } from "../../support/cache.ts";
import { locateInPackage } from "../../support/packages.ts";
import { NATIVE_NAMES, RUNTIME } from "./code.ts";
import type { Surroundings } from "./imports.ts";
import { type Image, Interpreter } from "./interpreter.ts";

/** Each imports only those before it. */
const MODULES = ["_nodes", "denet", "_files", "_frames", "_looks", "_compiler"];
/** Changes with the way in which an interpreter is started or saved. */
const LAYOUT = 1;
const FACTORY: string = "pyodide/pyodide.asm.mjs";

/** Before any simulation. */
const NOWHERE: Surroundings = {
  timeOfDay: () => 0,
  elapsed: () => 0,
  random: () => 0.5,
  poll(): void {},
  mayGrow: () => true,
};

function startingSource(): string {
  const read = (name: string): string =>
    JSON.stringify(Deno.readTextFileSync(new URL(`${name}.py`, RUNTIME)));
  return [
    "import sys",
    ...MODULES.flatMap((name) => [
      `sys.modules["${name}"] = type(sys)("${name}")`,
      `exec(compile(${read(name)}, "<${name}>", "exec"), vars(sys.modules["${name}"]))`,
    ]),
    `exec(compile(${read("_main")}, "<_main>", "exec"))`,
  ].join("\n");
}

function shared(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

async function interpreterOf(parts: Omit<Image, "snapshot">): Promise<Interpreter> {
  const { default: factory } = await import(FACTORY);
  return await Interpreter.create(factory, parts, NOWHERE);
}

export interface Runtime {
  image: Image;
  /** Differs for any other CPython, or other Python of denet's. */
  key: string;
  /** One for this thread, which is made when it is first needed and runs no protocol. */
  compiler(): Promise<Interpreter>;
}

async function load(onProgress: (line: string) => void): Promise<Runtime> {
  const home = await locateInPackage("pyodide");
  const read = (name: string): Uint8Array<ArrayBuffer> => Deno.readFileSync(new URL(name, home));
  const compiling = WebAssembly.compile(read("pyodide.asm.wasm"));
  const { version } = JSON.parse(new TextDecoder().decode(read("package.json")));
  const source = startingSource(), cache = new Cache("python");
  const key = await digest([LAYOUT, version, NATIVE_NAMES, source].join());
  const library = shared(read("python_stdlib.zip"));
  let snapshot = await cache.read(key);
  const parts = { module: await compiling, library };
  let compiler: Promise<Interpreter> | undefined;
  if (!snapshot) {
    onProgress("preparing Python, which is done once");
    const first = await (compiler = interpreterOf(parts));
    first.start([...NATIVE_NAMES], source);
    await cache.write(key, snapshot = first.snapshot());
  }
  const image = { ...parts, snapshot: shared(snapshot) };
  return {
    image,
    key,
    async compiler(): Promise<Interpreter> {
      const interpreter = await (compiler ??= interpreterOf(parts));
      // Code must not depend on what was compiled before it.
      interpreter.restore(image.snapshot);
      return interpreter;
    },
  };
}

let runtime: Promise<Runtime> | undefined;

export function loadRuntime(onProgress: (line: string) => void): Promise<Runtime> {
  return runtime ??= load(onProgress).catch((error) => {
    runtime = undefined;
    throw error;
  });
}
