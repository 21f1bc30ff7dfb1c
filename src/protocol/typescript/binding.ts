/**
 * Calls TypeScript handlers as the core raises their events.
 *
 * @module
 */
import {
  type ApplicationRequest,
  EventType,
  type Reception,
  RecordKind,
  type Status,
  Watch,
  Word,
} from "../../../core-wasm/assembly/abi.ts";
import { trusting } from "../../core/short_cuts.ts";
import type { Binding, BindingContext, Fault, NodeSetup } from "../binding.ts";
import { type Look, type Query, summaryOf, treeOf } from "../inspection.ts";
import { askLayer, startLayer } from "./calls/application_layer.ts";
import { useCalculator } from "./checksums.ts";
import {
  entryNames,
  missingEntry,
  NO_WAITING,
  type ScriptCode,
  type ScriptExtras,
} from "./code.ts";
import {
  calls,
  context,
  enterSimulation,
  forgetAddresses,
  guest,
  type Handler,
  handlers,
  leaveSimulation,
  type NodeState,
  port,
  setGuest,
  stageText,
  states,
  takeBytes,
  values,
  words,
} from "./calls/context.ts";
import { explain, ModuleError } from "./faults.ts";
import { layouts } from "./frame_codec.ts";
import { Scopes } from "./inspect/scopes.ts";
import { opaque, prepareToLook, valueOf } from "./inspect/values.ts";
import { resetPool } from "./pool.ts";
import { nodeModules } from "./realm/borrowed.ts";
import { forgetMatches, harden, watchBuiltIns } from "./realm/built_ins.ts";
import { currentGlobals, globals, NodeGlobals, resetGlobals } from "./realm/node_globals.ts";
import { closeFiles } from "./realm/scoped_deno.ts";
import { prepareRealm } from "./realm/worker_realm.ts";
import { ModuleLoader } from "./realm/modules.ts";
import type { ApplicationLayer, FrameDrawing } from "./node.ts";
import { createNode, equipNodes } from "./calls/node_object.ts";
import { judgeSignal } from "./calls/wireless_calls.ts";

const { DrawFrame, FrameCollision, LinkState, Reboot, Timer0 } = EventType;
const { DataLow, Node: RunningNode, TimerId } = Word;

/** V8 makes better code for a function that is called again than for one that is still running. */
const EVENTS_PER_CALL = 64;
const MAX_FIELDS = 8;
const MAX_FIELD_WIDTH = 100;
const MAX_LABEL_LENGTH = 15;

const WRITE_TO_FROZEN = /^TypeError: Cannot (add|assign to read only|define|redefine) property/;
const FROZEN_ADVICE = " (check, compare and --sandbox freeze the built-in objects)";

function entryPoint(
  loader: ModuleLoader,
  { number, program, entry }: NodeSetup,
  scopes?: Scopes,
): Handler {
  const indices = context.code.programs[program].modules;
  const own = globals.byNode[number] = new NodeGlobals(globals.shared);
  const loaded = loader.load(indices, own, scopes);
  const found = entryNames(entry)
    .flatMap((name) => loaded.map((exports) => exports[name]))
    .find((candidate) => typeof candidate === "function") as Handler | undefined;
  const module = context.code.modules[indices[0]];
  if (!found) throw new ModuleError(missingEntry(entry, module.file), module);
  if (found.constructor?.name.startsWith("Async")) {
    throw new ModuleError(`the entry point is async. ${NO_WAITING}`, module);
  }
  return found;
}

function draw(handler: Handler): void {
  const frame = calls.drawnFrame();
  const drawing = handler(takeBytes(), words[Word.DataLow]) as FrameDrawing | undefined;
  if (!drawing) return;
  const fields = (drawing.fields ?? []).slice(0, MAX_FIELDS).filter(({ width }) => width > 0);
  const texts = [
    String(drawing.text ?? "").slice(0, MAX_LABEL_LENGTH),
    ...fields.map((f) => f.colour),
  ];
  const length = stageText(texts.map((text) => String(text).replaceAll("\0", "")).join("\0"));
  values.set([frame, ...fields.map(({ width }) => Math.min(width, MAX_FIELD_WIDTH))]);
  calls.report(RecordKind.Drawing, 1 + fields.length, length);
}

/** For a timer whose data is 0 in the core, and so may be held here. */
function expire(node: number, handler: Handler, id: number): unknown {
  const { timerData } = states[node]!;
  if (timerData === undefined || !timerData.has(id)) return handler(0, id);
  const data = timerData.get(id);
  timerData.delete(id);
  return handler(data, id);
}

function refusePromise(result: unknown): void {
  if (!(result instanceof Promise)) return;
  result.catch(() => {});
  throw new TypeError(`the handler returned a promise. ${NO_WAITING}`);
}

/** A function that runs handlers for a while, and gives the core's status if it has no more. */
function dispatcher(reboot: (node: number) => unknown): () => Status | undefined {
  const { thread, core: { calls: { next }, words } } = context;
  const byEvent = handlers;
  const forget = !context.isolate ? forgetAddresses : (): void => {
    forgetAddresses();
    forgetMatches();
  };
  return () => {
    for (let turn = 0; turn < EVENTS_PER_CALL; turn++) {
      const event: number = next(thread);
      if (event < 0) return event;
      forget();
      const node = words[RunningNode];
      const handler = byEvent[event][node]!;
      let result: unknown;
      if (event >= Timer0) {
        const data = words[DataLow];
        result = data === 0 ? expire(node, handler, words[TimerId]) : handler(data, words[TimerId]);
      } else if (event === Reboot) result = reboot(node);
      else if (event === DrawFrame) draw(handler);
      else if (event === LinkState || event === FrameCollision) result = handler(words[DataLow]);
      else result = handler();
      if (result !== undefined) refusePromise(result);
    }
  };
}

class ScriptBinding implements Binding {
  readonly #loader = new ModuleLoader(
    context.code,
    context.extras.pausesAtStart
      ? context.code.programs[context.nodes[0].program].modules[0]
      : undefined,
  );
  readonly #setups = new Map(context.nodes.map((setup) => [setup.number, setup]));
  /** By node, if the code was built for inspection. */
  readonly #scopes: Record<number, Scopes> = Object.create(null);
  #layer?: ApplicationLayer;
  #startedShared = false;
  readonly #runSome = dispatcher((node) => this.#reboot(this.#stateOf(node)));

  run(): Status {
    // What is watched changes only while the supervisor has the baton.
    const showsFields = (words[Word.Watch] & Watch.Fields) !== 0;
    if (showsFields !== (layouts.known !== undefined)) {
      layouts.known = showsFields ? new WeakMap() : undefined;
    }
    while (true) {
      const status = this.#runSome();
      if (status !== undefined) return status;
    }
  }

  modelKey(node: number): number {
    return states[node]?.model?.key ?? 0;
  }

  runModel(node: number): Reception {
    const { judge } = states[node]!.model!;
    if (node === words[Word.Node]) return judgeSignal(judge);
    // If it throws, the run is over.
    setGuest(node);
    if (context.isolate) forgetMatches();
    const reception = judgeSignal(judge);
    if (context.isolate) forgetMatches();
    setGuest(undefined);
    return reception;
  }

  application(request: ApplicationRequest, argument: number): number {
    const { node } = this.#stateOf(words[Word.Node]);
    this.#startShared();
    return askLayer(this.#layer!, node, request, argument);
  }

  explain(thrown: unknown): Fault {
    const fault = explain(thrown, context.code.modules);
    if (context.isolate && WRITE_TO_FROZEN.test(fault.message)) fault.message += FROZEN_ADVICE;
    return fault;
  }

  inspect(node: number, query: Query): Look {
    const timerData: Look["timerData"] = {};
    states[node]?.timerData?.forEach((data, id) => timerData[id] = summaryOf(valueOf(data)));
    return { variables: treeOf(this.#scopes[node]?.roots() ?? [], query), timerData };
  }

  /** Unless they are isolated, protocols can change the built-ins. */
  isReusable(): boolean {
    return isolates || (areBuiltInsUnchanged?.() ?? false);
  }

  close(): void {
    leaveSimulation();
    closeFiles();
  }

  /** Made at the first reboot, since the core may be read only by the holder of the baton. */
  #stateOf(number: number): NodeState {
    const setup = this.#setups.get(number)!;
    return states[number] ??= {
      setup,
      node: createNode(setup),
      timerData: undefined,
      model: undefined,
    };
  }

  #startShared(): void {
    if (this.#startedShared) return;
    this.#startedShared = true;
    const { shared, application, modules } = context.code;
    trusting(context.core, () => {
      for (const index of shared) this.#loader.loadShared(index);
      if (application === undefined) return;
      this.#layer = startLayer(this.#loader.loadShared(application), modules[application]);
    });
  }

  #reboot(state: NodeState): unknown {
    const { number } = state.setup;
    const replacement = handlers[EventType.Reboot][number];
    handlers.forEach((byNode, event) => {
      if (event !== EventType.Reboot && byNode[number]) byNode[number] = undefined;
    });
    state.timerData = undefined;
    this.#startShared();
    if (context.code.isInspectable && !replacement) {
      opaque.set(state.node, "Node");
      this.#scopes[number] = new Scopes();
    }
    const scopes: Scopes | undefined = this.#scopes[number];
    const entry = replacement ?? entryPoint(this.#loader, state.setup, scopes);
    scopes?.beginBoot();
    const result = entry(state.node, [...state.setup.args]);
    scopes?.endBoot();
    return result;
  }
}

/** Whether this worker isolates its nodes, which is settled by its first simulation. */
let isolates: boolean | undefined;
/** Set only where reuse is expected, since it takes a while. */
let areBuiltInsUnchanged: (() => boolean) | undefined;

function prepareWorker(): void {
  const { checksumOfPort } = calls;
  const { clear, load } = port;
  useCalculator((kind, bytes, offset, size) => {
    const length = load(bytes);
    clear(length, offset, size);
    return checksumOfPort(kind, length) >>> 0;
  });
  prepareRealm(context.isolate);
  harden(equipNodes());
}

export function createBinding(entered: BindingContext<ScriptCode, ScriptExtras>): Binding {
  if (isolates === !entered.isolate) throw new Error("this worker was made for other runs");
  enterSimulation(entered);
  if (entered.code.isInspectable) prepareToLook(nodeModules.util().types);
  if (isolates === undefined) prepareWorker();
  isolates = entered.isolate;
  resetGlobals();
  const alone = !isolates && entered.extras.ownSlabs;
  const owner = alone ? (): object => states[guest ?? words[RunningNode]]! : undefined;
  resetPool(entered.nodes.length, isolates ? currentGlobals : owner, alone);
  const binding = new ScriptBinding();
  forgetMatches();
  if (!isolates && entered.expectsReuse) areBuiltInsUnchanged ??= watchBuiltIns();
  return binding;
}
