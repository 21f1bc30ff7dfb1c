/**
 * Gives the runtime the instructions that neither C nor Binaryen can express: copies between its
 * 64-bit memory and the core's 32-bit one, and a test of a function pointer's type.
 * `runtime/bridge.c` holds a placeholder for each, and V8 inlines the replacements.
 *
 * @module
 */
import { ExternalKind, list, type ModuleFile, SectionId, sized } from "../../../support/wasm.ts";

export const PLACEHOLDERS = ["copy_to_core", "copy_from_core", "has_handler_type"] as const;

const CORE = 0, OWN = 1;
const NO_LOCALS = 0, END = 0x0b;
const LOCAL_GET = 0x20, TABLE_GET = 0x25;
const MEMORY_COPY = [0xfc, 0x0a], REF_TEST = [0xfb, 0x14];

function parameters(count: number): number[] {
  return Array.from({ length: count }, (_, index) => [LOCAL_GET, index]).flat();
}

/** A type's index as the signed number that `ref.test` takes. */
function heapType(index: number): number[] {
  return [index & 127 | 128, index >> 7];
}

/** Fills in the placeholders of a runtime that holds the core. */
export function installBridge(runtime: ModuleFile): void {
  const { imports, exports, bodies } = runtime;
  const memories = imports.filter(({ kind }) => kind === ExternalKind.Memory);
  if (memories[CORE].module !== "env" || memories[OWN].module !== "protocols") {
    throw new Error("the runtime's memories are not in the expected order");
  }
  const imported = imports.filter(({ kind }) => kind === ExternalKind.Function).length;
  const placeOf = (name: string): number => exports.get(`bridge.${name}`)! - imported;
  const types = runtime.entries(SectionId.Function, (cursor) => cursor.unsigned());
  const handlerType = types[placeOf("handler")];
  const instructions: Record<typeof PLACEHOLDERS[number], number[]> = {
    copy_to_core: [...parameters(3), ...MEMORY_COPY, CORE, OWN],
    copy_from_core: [...parameters(3), ...MEMORY_COPY, OWN, CORE],
    has_handler_type: [...parameters(1), TABLE_GET, 0, ...REF_TEST, ...heapType(handlerType)],
  };
  for (const [name, code] of Object.entries(instructions)) {
    bodies[placeOf(name)] = Uint8Array.of(NO_LOCALS, ...code, END);
  }
  runtime.section(SectionId.Code)!.body = list(bodies.map(sized));
}
