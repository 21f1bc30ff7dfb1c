/**
 * Runs a protocol's modules. Each is compiled once and called once per node and per reboot, which
 * is what gives every node variables of its own.
 *
 * @module
 */
import * as api from "./api.ts";
import { API_MODULE, NO_WAITING, type ScriptCode } from "./code.ts";
import { ModuleError, scriptName } from "./faults.ts";

export type Exports = Record<string, unknown>;
type Factory = (exports: Exports, require: (specifier: string) => Exports) => void;

/** Text, unlike a module, cannot import files behind the permissions' back. */
const evaluate: (source: string) => Factory = globalThis.eval;
const API: Exports = Object.freeze({ ...api, __esModule: true });
const MAX_FACTORIES = 1000;

/** Kept between simulations, so that a protocol that is run again is already optimised. */
const factories = new Map<string, Factory>();

export class ModuleLoader {
  readonly #code: ScriptCode;
  readonly #factories: Factory[] = [];
  /** Extensions, application layers and what they import exist once for all nodes. */
  readonly #shared = new Map<number, Exports>();

  constructor(code: ScriptCode) {
    this.#code = code;
    if (factories.size > MAX_FACTORIES) factories.clear();
  }

  /** A fresh copy of these modules and of all that they import. */
  load(indices: number[]): Exports[] {
    const own = new Map<number, Exports>();
    return indices.map((index) => this.#instantiate(index, own));
  }

  loadShared(index: number): Exports {
    return this.#instantiate(index, this.#shared);
  }

  #instantiate(index: number, instances: Map<number, Exports>): Exports {
    if (index === API_MODULE) return API;
    const common = this.#code.shared.includes(index);
    const home = common ? this.#shared : instances;
    let exports = home.get(index);
    if (exports) return exports;
    home.set(index, exports = {});
    const { imports } = this.#code.modules[index];
    const factory = this.#factories[index] ??= this.#compile(index);
    factory(exports, (specifier) => {
      const imported = imports.get(specifier);
      if (imported !== undefined) return this.#instantiate(imported, home);
      throw new Error(`cannot import "${specifier}" while running; use an import statement`);
    });
    return exports;
  }

  #compile(index: number): Factory {
    const module = this.#code.modules[index];
    // On one line with the code, so that line numbers stay the source's.
    const source = `(function (exports, require) {${module.code}\n})\n//# sourceURL=${
      scriptName(index)
    }`;
    try {
      if (!factories.has(source)) factories.set(source, evaluate(source));
      return factories.get(source)!;
    } catch (error) {
      const advice = /\bawait\b/.test(String(error)) ? `. ${NO_WAITING}` : "";
      throw new ModuleError(`${error}${advice}`, module);
    }
  }
}
