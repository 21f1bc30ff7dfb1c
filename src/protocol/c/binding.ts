/**
 * Runs C protocols. All the nodes share one memory, which holds the runtime, the heap and a block
 * of variables for each node. Events and API calls pass between it and the core without JavaScript.
 *
 * @module
 */
import { Counter, RecordKind, Status, Word } from "../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../core/core.ts";
import { failureIn } from "../../core/failed_calls.ts";
import { errorText } from "../../core/names.ts";
import { trusting, useShortCut } from "../../core/short_cuts.ts";
import type { Binding, BindingContext, NodeSetup } from "../binding.ts";
import {
  APPLICATION_FUNCTIONS,
  type CCode,
  type CExtras,
  DEFAULT_ENTRY,
  type Program,
} from "./code.ts";
import {
  callStack,
  explainFault,
  keepDeepStacks,
  libraryCall,
  OVERFLOW,
  SIGNAL_MEMORY,
  signalled,
  Stop,
} from "./faults.ts";
import { explainRefusal } from "./memory_errors/explain.ts";
import { Heap, nodeOf, Operation } from "./memory_errors/heap.ts";
import { findLeaks } from "./memory_errors/leaks.ts";
import { Inspector } from "./inspect/inspector.ts";
import { CHECKED_EXTRA_BYTES, CHECKED_GROWTH, STACK_BYTES } from "./constants.ts";
import { type Loaded, type Pointer, RuntimeInstance as Machine } from "./runtime_instance.ts";
import { createSystem } from "./system/mod.ts";

const NULL_PAGE = 4096;

/** What `runtime/runtime.h` imports from the module "binding". */
function hostImports(
  machine: () => Machine,
  programs: Program[],
  core: Core,
): WebAssembly.ModuleImports {
  const text = (address: Pointer): string => machine().text(address);
  return {
    check(file: Pointer, within: Pointer, line: number, code: Pointer, message: Pointer): never {
      // A protocol that overruns its stack writes on the runtime's names, but cannot reach the core.
      const error = !/^ER_[A-Z]+$/.test(text(code)) &&
        failureIn(core, core.counters[Counter.Events])?.error;
      const fault = error
        ? { code: error, message: errorText(error), isDamaged: true }
        : { code: text(code), message: text(message) };
      throw new Stop(
        { kind: "check", ...fault, status: 1 },
        file
          ? { file: text(file).replace(/^\.\//, ""), function: text(within) || undefined, line }
          : undefined,
      );
    },
    exit(status: number): never {
      throw new Stop({ kind: "exit", message: `exit(${status}) was called`, status: status & 255 });
    },
    signal(signal: number, message: Pointer): never {
      throw new Stop(signalled(signal, text(message)));
    },
    place(): Pointer {
      const [frame] = callStack(programs);
      return machine().giveText(frame ? `${frame.file}:${frame.line}` : "a protocol");
    },
    // Wasm converts a string to whichever integer type a parameter has, and ignores extra arguments.
    callLoosely(index: number, event: number, timer: number, data: bigint): void {
      const handler = machine().functionAt(index);
      const spare = Array(Math.max(0, handler.length - 3)).fill("0");
      handler(String(event), String(timer), String(data), ...spare);
    },
  };
}

/** What `checker/checker.h` imports from the module "binding". */
function checkerImports(
  heap: () => Heap,
  programs: Program[],
  nodes: NodeSetup[],
): WebAssembly.ModuleImports {
  const nameOf = (node: number): string => nodes.find(({ number }) => number === node)!.name;
  return {
    memoryFault(
      operation: Operation,
      at: Pointer,
      size: bigint,
      origin: Pointer,
      tag: number,
      index: bigint,
    ): never {
      if (operation === Operation.Descend) throw new Stop(signalled(SIGNAL_MEMORY, OVERFLOW));
      const within = libraryCall(programs);
      if (operation <= Operation.Write && at >= 0 && at < NULL_PAGE) {
        const message = within ? `${within} was given a NULL pointer` : "a NULL pointer was used";
        throw new Stop(signalled(SIGNAL_MEMORY, message));
      }
      const refusal = {
        ...{ operation, within, user: nodeOf(tag), index: Number(index) },
        ...{ address: Number(at), size: Number(size), origin: Number(origin) },
      };
      throw new Stop({
        kind: "memory",
        message: explainRefusal(refusal, heap(), nameOf),
        status: 1,
      });
    },
  };
}

function addNode(machine: Machine, node: NodeSetup, program: Loaded): void {
  const variables = node.vars ? Object.entries(node.vars) : [];
  machine.calls.addNode(
    node.number,
    program.address,
    program.pointerTo(node.entry ?? DEFAULT_ENTRY),
    machine.storeTexts([node.name, ...node.args, ...variables.flat()]),
    node.args.length,
    variables.length,
  );
}

function load(machine: Machine, context: BindingContext<CCode>): void {
  const { code, nodes, nodeCount, verbosity, hasView } = context;
  machine.calls.start(nodeCount, verbosity, Number(hasView));
  for (const extension of code.extensions) machine.loadShared(extension);
  const programs = code.programs.map((program) => machine.loadPerNode(program));
  for (const node of nodes) addNode(machine, node, programs[node.program]);
  if (code.application) {
    const functions = APPLICATION_FUNCTIONS.map(machine.loadShared(code.application));
    machine.calls.startApplication(
      machine.store(new Uint8Array(BigInt64Array.from(functions).buffer)),
    );
  }
  if (code.isChecked && context.isolate) machine.calls.isolate();
}

function reportLeaks(heap: Heap, { calls, port, values }: Core): void {
  for (const { place, bytes, blocks } of findLeaks(heap)) {
    values.set([bytes, blocks]);
    calls.report(RecordKind.Leak, 2, port.stage(new TextEncoder().encode(place)));
  }
}

/** Prepares the C nodes of one simulation. */
export function createBinding(context: BindingContext<CCode, CExtras>): Binding {
  const { core, code, thread, scope, folders, memoryLimit, emptyInput } = context;
  const programs = [...code.programs, ...code.extensions];
  if (code.application) programs.push(code.application);
  keepDeepStacks();
  // Naming the call takes a stack trace, which costs far more than the call itself.
  const mayBeRefused = (): boolean => core.words[Word.ShortCutsForbidden] !== 0;
  const system = createSystem({
    spool: context.extras.spool,
    memory: () => machine.memory,
    scope,
    folders,
    memoryLimit,
    emptyInput,
    beforeChange: context.beforeChange,
    onFileUse: () => useShortCut(core, "files", mayBeRefused() ? libraryCall(programs) : ""),
    // It is not forbidden with files, but like them it keeps a run from being repeated.
    onInput: () => mayBeRefused() || useShortCut(core, "files"),
  });
  let view: Heap | undefined;
  const heap = (): Heap =>
    view ??= new Heap(
      machine,
      programs,
      new Map(context.nodes.map(({ number, program }) => [number, programs[program]])),
    );
  const inspector = new Inspector(core, heap);
  const room = code.isChecked ? memoryLimit * CHECKED_GROWTH + CHECKED_EXTRA_BYTES : memoryLimit;
  const machine: Machine = new Machine(code.runtime, STACK_BYTES + room, {
    ...core.imports,
    binding: {
      ...hostImports(() => machine, programs, core),
      ...checkerImports(heap, programs, context.nodes),
    },
    system: system.imports,
  }, (program) => inspector.importsFor(program));
  // Loading runs the user's code and can run out of memory, so it waits for a call that can fail.
  let isLoaded = false;
  const loaded = (): Machine["calls"] => {
    if (!isLoaded) {
      isLoaded = true;
      trusting(core, () => load(machine, context));
    }
    return machine.calls;
  };
  return {
    run(): number {
      const { run } = loaded();
      while (true) {
        const status = run(thread);
        if (status === Status.Finished && code.isChecked) reportLeaks(heap(), core);
        if (status >= 0) continue;
        system.settle();
        return status;
      }
    },
    modelKey: (node) => loaded().modelKey(node),
    runModel: (node) => loaded().runModel(node),
    application: (request, argument) => loaded().application(request, argument),
    explain: (thrown) => explainFault(thrown, programs, machine.stackPointer),
    inspect: (node, query) => ({ variables: isLoaded ? inspector.variables(node, query) : [] }),
    close: () => system.close(),
  };
}
