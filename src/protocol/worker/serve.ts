/**
 * A worker's side of a simulation: waits for the baton, runs handlers, and passes it on.
 *
 * @module
 */
import {
  MAX_FRAME_MEMORY,
  MAX_PENDING_EVENTS,
  NodeField,
  PLACE,
  PLACE_SIZE,
  type Reception,
  Resource,
  type ShortCutKind,
  Status,
  Word,
} from "../../../core-wasm/assembly/abi.ts";
import { Core } from "../../core/core.ts";
import { SHORT_CUTS } from "../../core/names.ts";
import type { Binding, BindingContext, Fault, StackFrame } from "../binding.ts";
import type { Scope } from "../../support/scope.ts";
import { awaitBaton, Wake, wake } from "./baton.ts";
import { InspectionChannel } from "./inspection_channel.ts";
import type { Assignment, Introduction, WorkerReport } from "./messages.ts";

const port = globalThis as unknown as MessagePort;
const post: (report: WorkerReport) => void = port.postMessage.bind(port);
const later = setTimeout;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Unwinds the protocol's stack when the simulation ends in the middle of a handler. */
const STOPPED = Symbol("stopped");

/** Deep enough to reach past the frames of the core and the binding. */
const STACK_DEPTH = 64;

const EXHAUSTION: Record<Resource, string> = {
  [Resource.Events]: `more than ${MAX_PENDING_EVENTS / 1e6} million timers and frames are pending`,
  [Resource.Frames]: `frames in flight hold more than ${MAX_FRAME_MEMORY / 2 ** 30} GB`,
  [Resource.Memory]: "the simulator has used all of its 2 GB of memory",
};

let core: Core;
let binding: Binding | undefined;
let channel: InspectionChannel | undefined;
let thread = 0;
let stopped = false;

/** Blocks until this thread may run, serving other threads' requests meanwhile. */
function awaitTurn(): void {
  while (!stopped) {
    const reason = awaitBaton(core.batons, thread);
    stopped = reason === Wake.Stop;
    core.synchronise();
    if (reason === Wake.Run) return;
    if (reason === Wake.Look) channel!.answer(({ node, query }) => binding!.inspect(node, query));
    if (reason === Wake.Model) {
      const caller = core.words[Word.NextThread];
      core.words[Word.Reply] = guarded(() => binding!.runModel(core.words[Word.ModelNode]));
      wake(core.batons, caller, Wake.Run);
    }
  }
  throw STOPPED;
}

function ask(report: WorkerReport): void {
  if (!stopped) post(report);
  awaitTurn();
}

/** The supervisor answers a fault only by ending the simulation. */
function giveUp(fault: Fault): never {
  ask({ type: "fault", fault });
  throw STOPPED;
}

/** Runs protocol code that the core called. It must not throw into a handler that could catch it. */
function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (stopped) throw STOPPED;
    giveUp(binding!.explain(thrown));
  }
}

/** The sender's own copy of the model if it has one, else that of the node which set it. */
function wlanModel(): Reception {
  const { words } = core;
  const sender = words[Word.Node];
  const node = binding!.modelKey(sender) === words[Word.ModelKey] ? sender : words[Word.ModelNode];
  const owner = core.calls.nodeValue(node, NodeField.Thread);
  if (owner === thread) return guarded(() => binding!.runModel(node));
  words[Word.NextThread] = thread;
  wake(core.batons, owner, Wake.Model);
  awaitTurn();
  return words[Word.Reply];
}

/** The protocol's calls that led into the core. */
function protocolStack(): StackFrame[] {
  const limit = Reflect.get(Error, "stackTraceLimit");
  Reflect.set(Error, "stackTraceLimit", STACK_DEPTH);
  const marker = new Error();
  Reflect.set(Error, "stackTraceLimit", limit);
  return binding!.explain(marker).stack;
}

function locate(): number {
  try {
    const text = encoder.encode(JSON.stringify(protocolStack()[0] ?? null));
    core.port.view(PLACE, PLACE_SIZE).set(text);
    return text.length;
  } catch {
    // The stack may be nearly full, and the call must fail with its own error all the same.
    return 0;
  }
}

function exhausted(resource: Resource): never {
  const status = resource === Resource.Memory ? 2 : 1;
  giveUp({ kind: "limit", message: EXHAUSTION[resource], status, stack: protocolStack() });
}

function forbidden(kind: ShortCutKind): never {
  const { port, words } = core;
  const call = decoder.decode(port.view(words[Word.Bytes], words[Word.Length]).slice());
  ask({ type: "forbidden", shortCut: SHORT_CUTS[kind], call, stack: guarded(protocolStack) });
  throw STOPPED;
}

/** Tells the supervisor of each path once, and waits until it has heard. */
function announcer(): (path: string) => void {
  const announced = new Set<string>();
  return (path) => {
    if (announced.has(path) || stopped) return;
    announced.add(path);
    ask({ type: "changing", path });
  };
}

function runSimulation(): void {
  awaitTurn();
  while (true) {
    const status = binding!.run();
    if (status === Status.Elsewhere) {
      wake(core.batons, core.words[Word.NextThread], Wake.Run);
      awaitTurn();
    } else {
      ask({ type: "stopped", status });
    }
  }
}

/** It may take its time, as to load an interpreter, but may not use the core until it is run. */
type BindingFactory<Code, Extras> = (
  context: BindingContext<Code, Extras>,
) => Binding | Promise<Binding>;

function reportFailure(thrown: unknown): void {
  if (thrown === STOPPED) return;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  post({ type: "fault", fault: { kind: "exception", message, status: 1, stack: [] } });
}

function release(): void {
  binding?.close();
  // Promises that the protocol left behind settle first, or they could disturb the next simulation.
  later(() =>
    post({ type: "released", isReusable: !!binding && binding.isReusable?.() !== false })
  );
}

async function takePart<Code, Extras>(
  create: BindingFactory<Code, Extras>,
  context: BindingContext<Code, Extras>,
): Promise<void> {
  thread = context.thread;
  stopped = false;
  binding = undefined;
  try {
    core.synchronise();
    binding = await create(context);
    guarded(runSimulation);
  } catch (thrown) {
    reportFailure(thrown);
  }
  release();
}

/** Makes this worker run one language's protocols, for one simulation after another. */
export function serve<Code, Extras>(create: BindingFactory<Code, Extras>): void {
  let scope: Scope;
  port.addEventListener("message", ({ data }: MessageEvent<Introduction | Assignment>) => {
    if (data.type === "assign") {
      channel = data.channel && new InspectionChannel(data.channel);
      const beforeChange = data.announcesChanges ? announcer() : undefined;
      const context = { ...data.context, core, scope, beforeChange, abort: giveUp };
      void takePart(create, context as BindingContext<Code, Extras>);
      return;
    }
    scope = data.scope;
    core = new Core(data.module, data.memory, {
      drain: () => ask({ type: "drain" }),
      wlanModel,
      application: (request, argument) => guarded(() => binding!.application(request, argument)),
      exhausted,
      forbidden,
      locate,
    });
  });
}
