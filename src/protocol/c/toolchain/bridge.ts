/**
 * Gives the runtime the instructions that C cannot express: access to the core's memory, which is
 * a second, 32-bit one, and a test of a function pointer's type. `runtime/bridge.c` holds a
 * placeholder for each, and V8 inlines the replacements.
 *
 * @module
 */
import { MAXIMUM_PAGES } from "../../../../core-wasm/assembly/abi.ts";
import { ExternalKind, list, type ModuleFile, SectionId, sized, unsigned } from "../wasm.ts";

const OWN = 0, CORE = 1;
const NO_LOCALS = 0, END = 0x0b;
const LOCAL_GET = 0x20, TABLE_GET = 0x25, I32_LOAD = 0x28, I64_LOAD = 0x29, F64_LOAD = 0x2b;
const I32_STORE = 0x36, F64_STORE = 0x39;
const MEMORY_COPY = [0xfc, 0x0a], REF_TEST = [0xfb, 0x14];
const SHARED_WITH_MAXIMUM = 3;
/** Any alignment, in the core's memory, with no offset. */
const IN_CORE = [0x40, CORE, 0];

function parameters(count: number): number[] {
  return Array.from({ length: count }, (_, index) => [LOCAL_GET, index]).flat();
}

/** A type's index as the signed number that `ref.test` takes. */
function heapType(index: number): number[] {
  return [index & 127 | 128, index >> 7];
}

/** Imports the core's memory into the linked runtime, and fills in the placeholders. */
export function installBridge(runtime: ModuleFile): void {
  const { imports, exports, bodies } = runtime;
  const imported = imports.filter(({ kind }) => kind === ExternalKind.Function).length;
  const placeOf = (name: string): number => exports.get(`bridge.${name}`)! - imported;
  const types = runtime.entries(SectionId.Function, (cursor) => cursor.unsigned());
  const handlerType = types[placeOf("handler")];
  const instructions = {
    load_word: [...parameters(1), I32_LOAD, ...IN_CORE],
    load_long: [...parameters(1), I64_LOAD, ...IN_CORE],
    load_real: [...parameters(1), F64_LOAD, ...IN_CORE],
    store_word: [...parameters(2), I32_STORE, ...IN_CORE],
    store_real: [...parameters(2), F64_STORE, ...IN_CORE],
    copy_to_core: [...parameters(3), ...MEMORY_COPY, CORE, OWN],
    copy_from_core: [...parameters(3), ...MEMORY_COPY, OWN, CORE],
    has_handler_type: [...parameters(1), TABLE_GET, 0, ...REF_TEST, ...heapType(handlerType)],
  };
  for (const [name, code] of Object.entries(instructions)) {
    bodies[placeOf(name)] = Uint8Array.of(NO_LOCALS, ...code, END);
  }
  runtime.section(SectionId.Code)!.body = list(bodies.map(sized));
  runtime.imports = [...imports, {
    module: "core",
    name: "memory",
    kind: ExternalKind.Memory,
    type: Uint8Array.of(SHARED_WITH_MAXIMUM, 1, ...unsigned(MAXIMUM_PAGES)),
  }];
}
