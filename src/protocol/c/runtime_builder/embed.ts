/**
 * Puts a copy of the core's code in the C runtime. V8 inlines nothing across modules, and an event
 * would otherwise cross between the two half a dozen times.
 *
 * @module
 */
import { createRequire } from "node:module";
import { join } from "node:path";
import binaryen from "assemblyscript/binaryen";
import { inlineSmallFunctions } from "../../../../core-wasm/inlining.ts";

const { Features } = binaryen;
const FEATURES = {
  "simd": Features.SIMD128,
  "threads": Features.Atomics,
  "memory64": Features.Memory64,
  "multimemory": Features.MultiMemory,
  "bulk-memory": Features.BulkMemory,
  "bulk-memory-opt": Features.BulkMemoryOpt,
  "call-indirect-overlong": Features.CallIndirectOverlong,
  "reference-types": Features.ReferenceTypes,
  "multivalue": Features.Multivalue,
  "sign-ext": Features.SignExt,
  "nontrapping-float-to-int": Features.NontrappingFPToInt,
  "mutable-globals": Features.MutableGlobals,
};

function read(bytes: Uint8Array): binaryen.Module {
  const features = Object.values(FEATURES).reduce((all, feature) => all | feature);
  return binaryen.readBinaryWithFeatures(bytes, features);
}

/** The core goes first, because V8 reaches a module's first memory more quickly than its second. */
function merge(core: Uint8Array, runtime: Uint8Array): Uint8Array {
  const folder = Deno.makeTempDirSync();
  try {
    // Binaryen merges only as a command, whose kind of script Deno can tell only from a suffix.
    const { resolve } = createRequire(import.meta.resolve("assemblyscript/binaryen"));
    Deno.copyFileSync(join(resolve("binaryen"), "../bin/wasm-merge"), join(folder, "merge.cjs"));
    Deno.writeFileSync(join(folder, "core"), core);
    Deno.writeFileSync(join(folder, "runtime"), runtime);
    const { success } = new Deno.Command(Deno.execPath(), {
      args: [
        ...["run", "-A", "--no-config", "merge.cjs"],
        ...["core", "core", "runtime", "runtime", "-g", "-o", "merged"],
        ...Object.keys(FEATURES).map((feature) => `--enable-${feature}`),
      ],
      cwd: folder,
      stderr: "inherit",
    }).outputSync();
    if (!success) throw new Error("cannot merge the core into the runtime");
    return Deno.readFileSync(join(folder, "merged"));
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** Returns the new names, which keep the core's `rand` from clashing with the C library's. */
function prefixExports(core: binaryen.Module): string[] {
  const exports = Array.from(
    { length: core.getNumExports() },
    (_, index) => binaryen.getExportInfo(core.getExportByIndex(index)),
  );
  return exports.map(({ name, value }) => {
    core.removeExport(name);
    core.addFunctionExport(value, `core.${name}`);
    return `core.${name}`;
  });
}

/** The runtime with the core's functions in place of its imports. Those in `kept` are not inlined. */
export function embedCore(
  coreBytes: Uint8Array,
  runtime: Uint8Array,
  kept: readonly string[],
): Uint8Array {
  binaryen.setDebugInfo(true);
  const core = read(coreBytes);
  const names = prefixExports(core);
  const merged = read(merge(core.emitBinary(), runtime));
  for (const name of names) merged.removeExport(name);
  inlineSmallFunctions(merged, kept);
  return merged.emitBinary();
}
