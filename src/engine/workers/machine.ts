import { Core, coreModule, createCoreMemory } from "../../core/core.ts";
import type { Language } from "../../protocol/language.ts";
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
  /** It is known that it will run more than once. */
  isReused?: boolean;
}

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
  /** Called as it closes, which may be with a simulation under way. */
  onClose?: () => void;
  readonly #workerPermissions: boolean;
  /** Each worker, with the module and scope that it was made for. */
  readonly #purposes = new Map<Worker, string>();
  /** Those that a protocol may have changed, and that can run nothing else. */
  readonly #spent: Worker[] = [];
  readonly #busy = new Set<Worker>();
  #closed = false;
  #isReused: boolean;

  constructor({ workerPermissions = false, isReused = false }: MachineOptions = {}) {
    this.#isReused = isReused;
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

  /** Whether it runs more than once, as it was told or as the replacement of a worker has shown. */
  get isReused(): boolean {
    return this.#isReused;
  }

  /** An idle worker for this language, scope and isolation, started if there is none. */
  acquire(language: Language, scope: Scope, isolate = false): Worker {
    for (const worker of this.#spent.splice(0)) {
      this.#isReused = true;
      discard(worker);
    }
    const entry = isolate && language.isolatingWorker || language.worker;
    const purpose = entry.href + JSON.stringify(scope);
    let worker = this.#purposes.keys().find((one) =>
      this.#purposes.get(one) === purpose && !this.#busy.has(one)
    );
    if (!worker) this.#purposes.set(worker = this.#startWorker(entry, language, scope), purpose);
    this.#busy.add(worker);
    return worker;
  }

  release(worker: Worker, isReusable = true): void {
    this.#busy.delete(worker);
    if (!isReusable && this.#purposes.delete(worker)) this.#spent.push(worker);
  }

  close(): void {
    this.onClose?.();
    this.#closed = true;
    for (const worker of [...this.#purposes.keys(), ...this.#spent.splice(0)]) discard(worker);
    this.#purposes.clear();
  }

  #startWorker(entry: URL, { confinesItself = false }: Language, scope: Scope): Worker {
    const permissions = Object.fromEntries([
      ...PERMISSION_KINDS.map((name) => [name, denoPermissionsFor(scope)[name] ?? false]),
      ["import", false],
    ]);
    const confined = this.#workerPermissions && !needsEveryPermission(scope, confinesItself);
    const options = confined ? { deno: { permissions } } : {};
    const worker = new Worker(entry, { type: "module", ...options });
    const { memory } = this.core;
    const introduction: Introduction = { type: "introduce", module: coreModule(), memory, scope };
    worker.postMessage(introduction);
    return worker;
  }
}
