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
  Word,
} from "../../../core-wasm/assembly/abi.ts";
import type { Binding, BindingContext, Fault, NodeSetup } from "../binding.ts";
import { askLayer, startLayer } from "./application_layer.ts";
import { useCore } from "./checksums.ts";
import { entryNames, missingEntry, NO_WAITING, type ScriptCode } from "./code.ts";
import {
  calls,
  context,
  enterSimulation,
  forgetAddresses,
  type Handler,
  handlers,
  type NodeState,
  stageText,
  states,
  takeBytes,
  values,
  words,
} from "./context.ts";
import { explain, ModuleError } from "./faults.ts";
import { installGlobals } from "./globals.ts";
import { ModuleLoader } from "./modules.ts";
import type { ApplicationLayer, FrameDrawing } from "./node.ts";
import { createNode } from "./node_object.ts";
import { judgeSignal } from "./wireless_calls.ts";

const { DrawFrame, FrameCollision, LinkState, Reboot, Timer0 } = EventType;
const { DataLow, Node: RunningNode, TimerId } = Word;

/** V8 makes better code for a function that is called again than for one that is still running. */
const EVENTS_PER_CALL = 64;
const MAX_FIELDS = 8;
const MAX_FIELD_WIDTH = 100;
const MAX_LABEL_LENGTH = 15;

function entryPoint(loader: ModuleLoader, { program, entry }: NodeSetup): Handler {
  const indices = context.code.programs[program].modules;
  const loaded = loader.load(indices);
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
  const forget = forgetAddresses;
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
  readonly #loader = new ModuleLoader(context.code);
  readonly #setups = new Map(context.nodes.map((setup) => [setup.number, setup]));
  #layer?: ApplicationLayer;
  #startedShared = false;
  readonly #runSome = dispatcher((node) => this.#reboot(this.#stateOf(node)));

  run(): Status {
    while (true) {
      const status = this.#runSome();
      if (status !== undefined) return status;
    }
  }

  modelKey(node: number): number {
    return states[node]?.model?.key ?? 0;
  }

  runModel(node: number): Reception {
    return judgeSignal(states[node]!.model!.judge);
  }

  application(request: ApplicationRequest, argument: number): number {
    const { node } = this.#stateOf(words[Word.Node]);
    this.#startShared();
    return askLayer(this.#layer!, node, request, argument);
  }

  explain(thrown: unknown): Fault {
    return explain(thrown, context.code.modules);
  }

  close(): void {
    states.length = handlers.length = 0;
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
    for (const index of shared) this.#loader.loadShared(index);
    if (application === undefined) return;
    this.#layer = startLayer(this.#loader.loadShared(application), modules[application]);
  }

  #reboot(state: NodeState): unknown {
    const { number } = state.setup;
    const replacement = handlers[EventType.Reboot][number];
    handlers.forEach((byNode, event) => {
      if (event !== EventType.Reboot && byNode[number]) byNode[number] = undefined;
    });
    state.timerData = undefined;
    this.#startShared();
    const entry = replacement ?? entryPoint(this.#loader, state.setup);
    return entry(state.node, [...state.setup.args]);
  }
}

export function createBinding(entered: BindingContext<ScriptCode>): Binding {
  enterSimulation(entered);
  useCore(entered.core);
  installGlobals();
  return new ScriptBinding();
}
