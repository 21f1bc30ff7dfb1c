import { Core, coreModule, createCoreMemory } from "../core/core.ts";
import type { Language } from "../protocol/languages.ts";
import { InputError } from "../support/errors.ts";
import { denoPermissionsFor, PERMISSION_KINDS, type Scope } from "../support/scope.ts";
import type { Introduction } from "./messages.ts";

export interface MachineOptions {
  /**
   * Start each worker with only its scope's permissions. This needs Deno's unstable
   * `worker-options`, without which Deno ends the process. Otherwise only denet's own checks
   * confine a protocol: such a worker shares its parent's permissions, and cannot give any up alone.
   */
  workerPermissions?: boolean;
}

const ENTRIES: Record<Language, URL> = {
  typescript: new URL("./typescript_worker.ts", import.meta.url),
  c: new URL("./c_worker.ts", import.meta.url),
};

function refuse(): never {
  throw new Error("the supervisor cannot run protocol code");
}

/**
 * A worker in an endless loop survives `terminate`, and would keep the process from ending. Deno
 * gives web workers no `unref`, except the nameless method that it uses for Node's workers.
 */
function discard(worker: Worker): void {
  const setRef = Object.getOwnPropertySymbols(Worker.prototype).find((key) => !key.description);
  const method = setRef && Reflect.get(worker, setRef);
  if (typeof method === "function") method.call(worker, false);
  worker.terminate();
}

/** A core's memory and the workers that share it. It runs one simulation at a time, and can be reused. */
export class Machine {
  readonly core: Core;
  /** Called when the supervisor's own calls have filled the buffer of records. */
  onDrain: () => void = refuse;
  readonly #workerPermissions: boolean;
  /** Each worker, with the language and scope that it was made for. */
  readonly #workers = new Map<Worker, string>();
  readonly #busy = new Set<Worker>();
  #closed = false;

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

  /** An idle worker for this language and scope, started if there is none. */
  acquire(language: Language, scope: Scope, isolate = false): Worker {
    const hardened = isolate && language === "typescript";
    const purpose = JSON.stringify([language, scope, hardened]);
    const idle = this.#workers.entries().find(([worker, madeFor]) =>
      madeFor === purpose && !this.#busy.has(worker)
    );
    const worker = idle?.[0] ?? this.#startWorker(language, scope);
    this.#workers.set(worker, purpose);
    this.#busy.add(worker);
    return worker;
  }

  release(worker: Worker): void {
    this.#busy.delete(worker);
  }

  close(): void {
    this.#closed = true;
    for (const worker of this.#workers.keys()) discard(worker);
    this.#workers.clear();
  }

  #startWorker(language: Language, scope: Scope): Worker {
    const permissions = Object.fromEntries([
      ...PERMISSION_KINDS.map((kind) => [kind, denoPermissionsFor(scope)[kind] ?? false]),
      ["import", false],
    ]);
    const options = this.#workerPermissions ? { deno: { permissions } } : {};
    const worker = new Worker(ENTRIES[language], { type: "module", ...options });
    const { memory } = this.core;
    const introduction: Introduction = { type: "introduce", module: coreModule(), memory, scope };
    worker.postMessage(introduction);
    return worker;
  }
}
