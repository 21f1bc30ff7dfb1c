import { type Status, Word } from "../../../core-wasm/assembly/abi.ts";
import type { Fault } from "../../protocol/binding.ts";
import { permittedPath } from "../../support/scope.ts";
import { Wake, wake } from "../../protocol/worker/baton.ts";
import type {
  Answer,
  InspectionChannel,
  Question,
} from "../../protocol/worker/inspection_channel.ts";
import { forbiddenFault } from "./forbidden.ts";
import type { Machine } from "./machine.ts";
import type { Assignment, WorkerReport } from "../../protocol/worker/messages.ts";
import type { Group } from "./placement.ts";

/** How long workers get to leave a simulation before their machine is given up. */
const RELEASE_TIMEOUT_MS = 2000;

/** How the baton came back. */
export type Turn = { status: Status } | { fault: Fault };

/** What workers may ask of the supervisor, and it of them. */
export interface Services {
  /** Must empty the buffer of records. It may `resume` the worker before it has dealt with them. */
  onDrain(resume: () => void): void;
  onFileChange?(path: string): void;
  channel?: InspectionChannel;
}

/** The supervisor's side of the workers of one simulation. */
export class WorkerSet {
  readonly #machine: Machine;
  readonly #channel?: InspectionChannel;
  readonly #workers: Worker[];
  /** Whether each worker can be used again, once it has left the simulation. */
  readonly #released: Promise<boolean>[] = [];
  #turn?: PromiseWithResolvers<Turn>;
  /** A fault that came while the supervisor held the baton, as when code fails to load. */
  #earlyFault?: Fault;
  /** What a service threw after its worker had resumed. It waits until the baton is back. */
  #lateError?: { error: unknown };
  #dismissed = false;
  /** The thread that is handed the baton, and the one that last gave it back. */
  firstThread = 0;
  lastThread = 0;

  constructor(
    machine: Machine,
    groups: Group[],
    contextOf: (group: Group, thread: number) => Omit<Assignment["context"], "expectsReuse">,
    { onDrain, onFileChange, channel }: Services,
  ) {
    this.#machine = machine;
    this.#channel = channel;
    this.#workers = groups.map((group, thread) => {
      const { language } = group.unit;
      const context = contextOf(group, thread);
      const worker = machine.acquire(language, group.scope, context.isolate);
      const released = Promise.withResolvers<boolean>();
      this.#released.push(released.promise);
      worker.onmessage = ({ data }: MessageEvent<WorkerReport>) => {
        if (data.type === "released") released.resolve(data.isReusable);
        else if (this.#lateError) this.#turn?.reject(this.#lateError.error);
        else if (data.type === "forbidden") this.abandon(forbiddenFault(data, language));
        else if (data.type === "fault") this.abandon(data.fault);
        else if (data.type === "stopped") this.#stopped(thread, data.status);
        else if (data.type === "drain") this.#serve(thread, onDrain);
        else {
          this.#serve(thread, () => {
            if (permittedPath(group.scope, "write", data.path)) onFileChange!(data.path);
          });
        }
      };
      worker.onerror = (event: ErrorEvent) => {
        event.preventDefault();
        this.abandon({ kind: "exception", message: event.message, status: 1, stack: [] });
        released.resolve(false);
        machine.close();
      };
      worker.postMessage(
        {
          type: "assign",
          context: { ...context, expectsReuse: machine.isReused },
          channel: channel?.buffer,
          announcesChanges: !!onFileChange,
        } satisfies Assignment,
      );
      return worker;
    });
  }

  #stopped(thread: number, status: Status): void {
    this.lastThread = thread;
    this.#turn?.resolve({ status });
  }

  #serve(thread: number, service: (resume: () => void) => void): void {
    if (this.#dismissed || this.#earlyFault) return;
    let isWaiting = true;
    const resume = (): void => {
      if (isWaiting) wake(this.#machine.core.batons, thread, Wake.Run);
      isWaiting = false;
    };
    try {
      service(resume);
      resume();
    } catch (error) {
      if (isWaiting) return this.#turn?.reject(error);
      this.#lateError = { error };
      Atomics.store(this.#machine.core.words, Word.Attention, 1);
    }
  }

  /** Hands over the baton, and waits for it to come back. */
  run(): Promise<Turn> {
    if (this.#earlyFault) return Promise.resolve({ fault: this.#earlyFault });
    this.#turn = Promise.withResolvers<Turn>();
    wake(this.#machine.core.batons, this.firstThread, Wake.Run);
    return this.#turn.promise;
  }

  /** Asks a worker that is waiting for the baton, and blocks until it has answered. */
  ask(thread: number, question: Question): Answer {
    if (!this.#channel) return { missing: "its protocol was not built for inspection" };
    if (this.#dismissed || this.#machine.closed) return { missing: "the simulation is closed" };
    return this.#channel.ask(question, () => wake(this.#machine.core.batons, thread, Wake.Look));
  }

  /** Stops waiting for the baton. */
  abandon(fault: Fault): void {
    this.#earlyFault ??= fault;
    this.#turn?.resolve({ fault });
  }

  /** Ends the workers' part. With `stuck`, or if they do not answer, the machine is closed. */
  async dismiss(stuck: boolean): Promise<void> {
    const { core } = this.#machine;
    this.#dismissed = true;
    Atomics.store(core.words, Word.Attention, 1);
    this.#workers.forEach((_, thread) => wake(core.batons, thread, Wake.Stop));
    let timer: ReturnType<typeof setTimeout> | undefined;
    const answered = await Promise.race([
      Promise.all(this.#released),
      new Promise<false>((resolve) => {
        timer = setTimeout(() => resolve(false), stuck ? 0 : RELEASE_TIMEOUT_MS);
      }),
    ]);
    clearTimeout(timer);
    if (answered) {
      this.#workers.forEach((worker, at) => this.#machine.release(worker, answered[at]));
    } else this.#machine.close();
  }
}
