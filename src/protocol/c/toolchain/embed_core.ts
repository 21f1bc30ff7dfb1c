/**
 * Puts a copy of the core's code in the runtime. V8 inlines nothing across modules, and an event
 * would otherwise cross between the two half a dozen times.
 *
 * @module
 */
import { createRequire } from "node:module";
import { join } from "node:path";
import binaryen from "assemblyscript/binaryen";
import { inlineSmallFunctions } from "../../../../core-wasm/inlining.ts";
import { concat, ExternalKind, list, ModuleFile, named, SectionId, unsigned } from "../wasm.ts";
import { PLACEHOLDERS } from "./bridge.ts";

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

/** The core goes first, because V8 reaches a module's first memory more quickly than its second. */
function merge(core: Uint8Array, runtime: Uint8Array): Uint8Array {
  const folder = Deno.makeTempDirSync();
  try {
    // Binaryen merges only as a command, and Deno needs the suffix to know what kind of script it is.
    const library = createRequire(import.meta.resolve("assemblyscript/binaryen")).resolve(
      "binaryen",
    );
    Deno.copyFileSync(join(library, "../bin/wasm-merge"), join(folder, "merge.cjs"));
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

/** As `runtime/core.h` expects, so that the core's `rand` does not clash with the C library's. */
function prefixExports(core: ModuleFile): void {
  const functions = [...core.exports].map(([name, index]) =>
    concat([named(`core.${name}`), [ExternalKind.Function], unsigned(index)])
  );
  core.section(SectionId.Export)!.body = list(functions);
}

/** The runtime with its imports from "core" replaced by the functions themselves. */
export function embedCore(coreBytes: Uint8Array, runtime: Uint8Array): Uint8Array {
  const core = new ModuleFile(coreBytes);
  prefixExports(core);
  const features = Object.values(FEATURES).reduce((all, feature) => all | feature);
  const module = binaryen.readBinaryWithFeatures(merge(core.encode(), runtime), features);
  for (const name of core.exports.keys()) module.removeExport(name);
  binaryen.setDebugInfo(true);
  inlineSmallFunctions(module, [...PLACEHOLDERS, ...RARE]);
  return module.emitBinary();
}
