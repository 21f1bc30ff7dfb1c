/**
 * Builds `src/protocol/c/runtime.wasm`, which holds the C library, the C side of the API and a copy
 * of the core's code, and `checked_runtime.wasm`, which also has the memory checker: `deno task build:c`.
 *
 * @module
 */
import { posix } from "node:path";
import * as abi from "../../../../core-wasm/assembly/abi.ts";
import { cnetEventName, ERROR_NAMES, errorText, EVENT_NAMES } from "../../../core/names.ts";
import { Cache, digest } from "../../../support/cache.ts";
import { ModuleFile } from "../../../support/wasm.ts";
import { NODE_VARIABLES } from "../code.ts";
import {
  CHECKED_EXTRA_BYTES,
  CHECKED_GROWTH,
  CHECKED_RUNTIME_FILE,
  RUNTIME_FILE,
  STACK_BYTES,
  STAMP_SECTION,
  SYMBOLS_SECTION,
} from "../constants.ts";
import { installBridge, PLACEHOLDERS } from "./bridge.ts";
import { IrModule } from "../toolchain/ir/module.ts";
import { widenVariadicArguments } from "../toolchain/passes/variadic.ts";
import { definitionsIn } from "../toolchain/passes/linkage.ts";
import {
  compileToIr,
  compileToObject,
  linkObjects,
  type Product,
  type Reader,
} from "../toolchain/llvm/tools.ts";
import { checkRuntime } from "./checked.ts";
import { embedCore } from "./embed.ts";

const FOLDERS = ["checker", "include", "libc", "runtime", "toolchain"];
const ROOT = "/denet";
const SOURCE_FOLDER = new URL("../", import.meta.url);
const CORE_FILE = new URL("../../../../core-wasm/core.wasm", import.meta.url);
/** Variables at fixed addresses need no bounds checks. */
const FIXED_ADDRESSES = ["-mrelocation-model", "static"];
/** The runtime's functions that are kept out of the common paths. */
const RARE = [
  "describe",
  "draw_frame",
  "drain_farewells",
  "reboot",
  "receive_nothing",
  "refuse",
  "trace_call",
];
const GLOBALS = [
  "__stack_pointer",
  "__denet_variables",
  ...NODE_VARIABLES.map((name) => `__denet_${name}`),
];

/** The core's constants, enums and names as C: `Word.Node` becomes `Word_Node`. */
function abiHeader(): string {
  const constants = Object.entries(abi).flatMap(([name, value]) =>
    typeof value === "number" ? [`${name} = ${value}`] : Object.entries(value)
      .filter(([, number]) => typeof number === "number")
      .map(([member, number]) => `${name}_${member} = ${number}`)
  );
  // <cnet.h> has macros for the message sizes.
  const wanted = constants.filter((constant) => !constant.includes("_MESSAGE_SIZE"));
  for (
    const [name, value] of Object.entries({ STACK_BYTES, CHECKED_GROWTH, CHECKED_EXTRA_BYTES })
  ) {
    wanted.push(`${name} = ${value}`);
  }
  const lists = Object.entries({
    ERROR_NAMES,
    ERROR_TEXTS: ERROR_NAMES.map(errorText),
    EVENT_NAMES: EVENT_NAMES.map((event) => cnetEventName(event)),
    OLD_EVENT_NAMES: EVENT_NAMES.map((event) => cnetEventName(event, "2.0")),
  }).map(([name, texts]) => `#define ${name} ${JSON.stringify(texts).slice(1, -1)}\n`);
  return `enum {\n${wanted.join(",\n")}\n};\n${lists.join("")}`;
}

function textOf(file: URL): string {
  return Deno.readTextFileSync(file).replaceAll("\r\n", "\n");
}

function* filesUnder(folder: string): Generator<[string, string]> {
  const location = new URL(`${folder}/`, SOURCE_FOLDER);
  for (const { name, isDirectory } of Deno.readDirSync(location)) {
    if (isDirectory) yield* filesUnder(`${folder}/${name}`);
    else yield [`${ROOT}/${folder}/${name}`, textOf(new URL(name, location))];
  }
}

/** Everything that decides what the runtime and a compiled protocol hold, by path. */
function sources(): Map<string, string> {
  const files = FOLDERS.flatMap((folder) => [...filesUnder(folder)]);
  files.push([`${ROOT}/runtime/abi.h`, abiHeader()]);
  return new Map(files.sort(([a], [b]) => a < b ? -1 : 1));
}

/** The digest that a current `runtime.wasm` carries. It also keys the cache of protocols. */
export function currentStamp(files: Map<string, string> = sources()): Promise<string> {
  const core = Deno.readFileSync(CORE_FILE).toBase64();
  const tools = [
    "bridge.ts",
    "build.ts",
    "checked.ts",
    "embed.ts",
    "../../../../core-wasm/inlining.ts",
  ]
    .map((name) => textOf(new URL(name, import.meta.url)));
  return digest(JSON.stringify([STACK_BYTES, core, tools, ...files]));
}

function outputOf<T>({ output, messages }: Product<T>): T {
  if (messages) console.error(messages.replaceAll(ROOT, "src/protocol/c").trimEnd());
  return output ?? Deno.exit(1);
}

/** The result of `make`, which depends only on `key` and the compiler. */
async function cached(key: string, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const cache = new Cache("c-runtime");
  const compiler = textOf(new URL("toolchain/llvm/tools.ts", SOURCE_FOLDER)) +
    import.meta.resolve("@yowasp/clang");
  const known = await cache.read(compiler + FIXED_ADDRESSES + key);
  if (known) return known;
  const made = await make();
  await cache.write(compiler + FIXED_ADDRESSES + key, made);
  return made;
}

function objectFor(ir: string): Promise<Uint8Array> {
  return cached(ir, async () => outputOf(await compileToObject(ir, FIXED_ADDRESSES)));
}

/** Compiles some of the `files` as far as LLVM's text form, by path. */
async function translate(
  paths: string[],
  flags: string[],
  files: Map<string, string>,
): Promise<Map<string, IrModule>> {
  const encoder = new TextEncoder();
  const read: Reader = (path) => {
    const normal = posix.resolve(path);
    if (files.has(normal)) return encoder.encode(files.get(normal));
    return files.keys().some((file) => file.startsWith(`${normal}/`)) ? "folder" : undefined;
  };
  const headers = await digest(JSON.stringify([...files].filter(([path]) => path.endsWith(".h"))));
  const units = paths.map(async (path): Promise<[string, IrModule]> => {
    // Without -fno-builtin the optimiser would turn the library's functions into calls of themselves.
    const builtins = path.startsWith(`${ROOT}/runtime/`) ? [] : ["-fno-builtin"];
    const all = ["-std=gnu2x", "-Wall", ...FIXED_ADDRESSES, ...builtins, ...flags];
    const ir = await cached(
      JSON.stringify([headers, path, all, files.get(path)]),
      async () => encoder.encode(outputOf(await compileToIr(path, all, read))),
    );
    return [path, new IrModule(new TextDecoder().decode(ir))];
  });
  return new Map(await Promise.all(units));
}

/** Links a runtime in which protocols may use what `offered` defines. */
async function linkRuntime(
  units: IrModule[],
  offered: IrModule[],
  stamp: string,
): Promise<Uint8Array> {
  units.forEach(widenVariadicArguments);
  const objects = await Promise.all(units.map((module) => objectFor(`${module}`)));
  const linked = outputOf(
    await linkObjects(objects, [
      ...["--no-entry", "--stack-first", "-z", `stack-size=${STACK_BYTES}`, "--fatal-warnings"],
      ...[
        "--import-memory=protocols,memory",
        "--export-table",
        "--growable-table",
        "--export-dynamic",
      ],
      ...GLOBALS.map((name) => `--export=${name}`),
    ]),
  );
  const core = Deno.readFileSync(CORE_FILE);
  const runtime = new ModuleFile(embedCore(core, linked, [...PLACEHOLDERS, ...RARE]));
  installBridge(runtime);
  const { exports } = runtime;
  const symbols = Object.fromEntries([
    ...Object.entries(definitionsIn(offered)).filter(([name]) => exports.has(name)),
    ...NODE_VARIABLES.map((name) => [name, null]),
  ]);
  runtime.setCustom(SYMBOLS_SECTION, new TextEncoder().encode(JSON.stringify(symbols)));
  runtime.setCustom(STAMP_SECTION, new TextEncoder().encode(stamp));
  return runtime.encode();
}

async function buildRuntimes(): Promise<void> {
  const files = sources();
  const stamp = await currentStamp(files);
  const paths = [...files.keys()].filter((path) => path.endsWith(".c"));
  const isChecker = (path: string): boolean => path.startsWith(`${ROOT}/checker/`);
  const checksItself = (path: string): boolean =>
    isChecker(path) || files.get(path)!.includes('checking.h"');

  const plain = await translate(paths.filter((path) => !isChecker(path)), [], files);
  const offered = [...plain.values()];
  const instrumented = await translate(paths.filter((path) => !checksItself(path)), [], files);
  checkRuntime(instrumented);
  const checked = [
    ...instrumented.values(),
    ...(await translate(paths.filter(checksItself), ["-DCHECKING"], files)).values(),
  ];
  Deno.writeFileSync(RUNTIME_FILE, await linkRuntime(offered, offered, stamp));
  Deno.writeFileSync(CHECKED_RUNTIME_FILE, await linkRuntime(checked, offered, stamp));
}

if (import.meta.main) await buildRuntimes();
