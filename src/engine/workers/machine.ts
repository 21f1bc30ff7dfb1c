import { Core, coreModule, createCoreMemory } from "../../core/core.ts";
import { createSpoolMemory, Spool } from "../../protocol/c/system/spool.ts";
import type { Language } from "../../protocol/languages.ts";
import { InputError } from "../../support/errors.ts";
import {
  denoPermissionsFor,
  needsEveryPermission,
  PERMISSION_KINDS,
  type Scope,
} from "../../support/scope.ts";
import { holdProcess } from "../../support/workers.ts";
import type { Introduction } from "../../protocol/worker/messages.ts";

export interface MachineOptions {
  /**
   * Start each worker with only its scope's permissions. This needs Deno's unstable
   * `worker-options`, without which Deno ends the process. Otherwise only denet's own checks
   * confine a protocol: such a worker shares its parent's permissions, and cannot give any up alone.
   */
  workerPermissions?: boolean;
}

/**
 * Unless they are isolated, TypeScript protocols can change the built-ins, and their worker must
 * then run nothing else.
 */
export interface Tenure {
  /** Whether the worker looks for changes, which takes a while. If not, one simulation spends it. */
  watched: boolean;
  /** The worker sets its one element. */
  spent: Int32Array;
}

type WorkerKind = Language | "isolating";

const ENTRIES: Record<WorkerKind, URL> = {
  isolating: new URL("../../protocol/typescript/isolating_worker.ts", import.meta.url),
  typescript: new URL("../../protocol/typescript/worker.ts", import.meta.url),
  c: new URL("../../protocol/c/worker.ts", import.meta.url),
};

function refuse(): never {
  throw new Error("the supervisor cannot run protocol code");
}

/** A worker in an endless loop survives `terminate`, and would keep the process from ending. */
function discard(worker: Worker): void {
  holdProcess(worker, false);
  worker.terminate();
}

/** A core's memory and the workers that share it. It runs one simulation at a time, and can be reused. */
export class Machine {
  readonly core: Core;
  /** Called when the supervisor's own calls have filled the buffer of records. */
  onDrain: () => void = refuse;
  /** For the one worker that runs C at any time. */
  readonly spool: SharedArrayBuffer = createSpoolMemory();
  readonly #workerPermissions: boolean;
  /** Each worker, with the kind and scope that it was made for. */
  readonly #workers = new Map<Worker, { purpose: string; tenure: Tenure }>();
  readonly #busy = new Set<Worker>();
  #closed = false;
  #isReused = false;

  constructor({ workerPermissions = false }: MachineOptions = {}) {
    this.#workerPermissions = workerPermissions;
    this.core = new Core(coreModule(), createCoreMemory(), {
      drain: () => this.onDrain(),
      wlanModel: refuse,
      application: refuse,
      exhausted(): never {
        throw new InputError("the network does not fit in the simulator's 2 GB of memory");
      },
    });
  }

  /** True once closed, which also happens when a worker will not stop. */
  get closed(): boolean {
    return this.#closed;
  }

  /** An idle worker for this language, scope and isolation, started if there is none. */
  acquire(language: Language, scope: Scope, isolate = false): Worker {
    this.#retireSpentWorkers();
    const kind = isolate && language === "typescript" ? "isolating" : language;
    const purpose = kind + JSON.stringify(scope);
    let worker = this.#workers.keys().find((one) =>
      this.#workers.get(one)!.purpose === purpose && !this.#busy.has(one)
    );
    if (!worker) {
      const tenure = { watched: this.#isReused, spent: new Int32Array(new SharedArrayBuffer(4)) };
      worker = this.#startWorker(kind, scope, tenure);
      this.#workers.set(worker, { purpose, tenure });
    }
    this.#busy.add(worker);
    return worker;
  }

  release(worker: Worker): void {
    this.#busy.delete(worker);
  }

  /** Writes what C has appended to its files, when its worker may never get to. */
  rescueFiles(): void {
    new Spool(this.spool).rescue();
  }

  close(): void {
    this.rescueFiles();
    this.#closed = true;
    for (const worker of this.#workers.keys()) discard(worker);
    this.#workers.clear();
  }

  #retireSpentWorkers(): void {
    for (const [worker, { tenure }] of this.#workers) {
      if (this.#busy.has(worker) || Atomics.load(tenure.spent, 0) === 0) continue;
      this.#isReused = true;
      this.#workers.delete(worker);
      discard(worker);
    }
  }

  #startWorker(kind: WorkerKind, scope: Scope, tenure: Tenure): Worker {
    const permissions = Object.fromEntries([
      ...PERMISSION_KINDS.map((name) => [name, denoPermissionsFor(scope)[name] ?? false]),
      ["import", false],
    ]);
    const confined = this.#workerPermissions && !needsEveryPermission(scope, kind === "c");
    const options = confined ? { deno: { permissions } } : {};
    const worker = new Worker(ENTRIES[kind], { type: "module", ...options });
    const { memory } = this.core;
    const introduction: Introduction = { type: "introduce", module: coreModule(), memory, scope };
    worker.postMessage({ ...introduction, tenure });
    return worker;
  }
}
