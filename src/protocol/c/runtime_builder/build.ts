/**
 * Builds `src/protocol/c/runtime.wasm`, which holds the C library, the C side of the API and a copy
 * of the core's code: `deno task build:c`.
 *
 * @module
 */
import { posix } from "node:path";
import * as abi from "../../../../core-wasm/assembly/abi.ts";
import { cnetEventName, ERROR_NAMES, errorText, EVENT_NAMES } from "../../../core/names.ts";
import { Cache, digest } from "../../../support/cache.ts";
import { ModuleFile } from "../../../support/wasm.ts";
import { NODE_VARIABLES } from "../code.ts";
import { RUNTIME_FILE, STACK_BYTES, STAMP_SECTION, SYMBOLS_SECTION } from "../layout.ts";
import { installBridge, PLACEHOLDERS } from "../toolchain/bridge.ts";
import { widenVariadicArguments } from "../toolchain/ir.ts";
import { definitionsIn } from "../toolchain/linkage.ts";
import {
  compileToIr,
  compileToObject,
  linkObjects,
  type Product,
  type Reader,
} from "../toolchain/llvm.ts";
import { embedCore } from "./embed.ts";

const FOLDERS = ["include", "libc", "runtime", "toolchain"];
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
  const tools = ["build.ts", "embed.ts", "../../../../core-wasm/inlining.ts"]
    .map((name) => textOf(new URL(name, import.meta.url)));
  return digest(JSON.stringify([STACK_BYTES, core, tools, ...files]));
}

function outputOf<T>({ output, messages }: Product<T>): T {
  if (messages) console.error(messages.replaceAll(ROOT, "src/protocol/c").trimEnd());
  return output ?? Deno.exit(1);
}

async function objectFor(ir: string): Promise<Uint8Array> {
  const cache = new Cache("c-runtime");
  // LLVM's text names the compiler's version, so only this project's flags are missing from it.
  const key = textOf(new URL("toolchain/llvm.ts", SOURCE_FOLDER)) + FIXED_ADDRESSES + ir;
  const known = await cache.read(key);
  if (known) return known;
  const object = outputOf(compileToObject(ir, FIXED_ADDRESSES));
  await cache.write(key, object);
  return object;
}

async function buildRuntime(): Promise<Uint8Array> {
  const files = sources();
  const encoded = new Map([...files].map(([path, text]) => [path, new TextEncoder().encode(text)]));
  const read: Reader = (path) => {
    const normal = posix.resolve(path);
    const isFolder = files.keys().some((file) => file.startsWith(`${normal}/`));
    return isFolder ? "folder" : encoded.get(normal);
  };
  const units = [...files.keys()].filter((path) => path.endsWith(".c")).map((path) => {
    // Without -fno-builtin the optimiser would turn the library's functions into calls of themselves.
    const builtins = path.startsWith(`${ROOT}/libc/`) ? ["-fno-builtin"] : [];
    return outputOf(
      compileToIr(path, ["-std=gnu2x", "-Wall", ...FIXED_ADDRESSES, ...builtins], read),
    );
  });
  const objects: Uint8Array[] = [];
  for (const ir of units) objects.push(await objectFor(widenVariadicArguments(ir)));
  const linked = outputOf(linkObjects(objects, [
    ...["--no-entry", "--stack-first", "-z", `stack-size=${STACK_BYTES}`, "--fatal-warnings"],
    ...[
      "--import-memory=protocols,memory",
      "--export-table",
      "--growable-table",
      "--export-dynamic",
    ],
    ...GLOBALS.map((name) => `--export=${name}`),
  ]));
  const core = Deno.readFileSync(CORE_FILE);
  const runtime = new ModuleFile(embedCore(core, linked, [...PLACEHOLDERS, ...RARE]));
  installBridge(runtime);
  const { exports } = runtime;
  const symbols = Object.fromEntries([
    ...Object.entries(definitionsIn(units)).filter(([name]) => exports.has(name)),
    ...NODE_VARIABLES.map((name) => [name, null]),
  ]);
  runtime.setCustom(SYMBOLS_SECTION, new TextEncoder().encode(JSON.stringify(symbols)));
  runtime.setCustom(STAMP_SECTION, new TextEncoder().encode(await currentStamp(files)));
  return runtime.encode();
}

if (import.meta.main) Deno.writeFileSync(RUNTIME_FILE, await buildRuntime());
