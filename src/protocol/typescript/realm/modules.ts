/**
 * Runs a protocol's modules. Each is compiled once and called once per node and per reboot, which
 * is what gives every node variables of its own.
 *
 * @module
 */
import * as api from "../api.ts";
import { type Exports, GivenModule, type ScriptCode } from "../code.ts";
import { ModuleError } from "../faults.ts";
import { Scopes } from "../inspect/scopes.ts";
import { assertModule } from "./assert.ts";
import { compileModule, type Template } from "./compile.ts";
import { linkOf } from "./module_link.ts";
import { globals, type NodeGlobals } from "./node_globals.ts";

/** One node's modules, or those that all share. */
interface Home {
  globals: NodeGlobals;
  instances: Map<number, Exports>;
  /** The modules that were asked for, rather than imported. */
  main?: number[];
  scopes?: Scopes;
}

const API: Exports = Object.freeze({ ...api });
const MAX_TEMPLATES = 1000;

/** Kept between simulations, so that a protocol that is run again is already optimised. */
const templates = new Map<string, Template>();

function templateOf(
  { modules }: ScriptCode,
  index: number,
  dynamic: boolean,
  pauses: boolean,
): Template {
  const module = modules[index];
  const key = `${module.url} ${dynamic} ${module.code}`;
  try {
    if (!templates.has(key)) {
      templates.set(key, compileModule(module, dynamic, pauses));
    }
    return templates.get(key)!;
  } catch (error) {
    return () => {
      throw new ModuleError(`${error}`, module);
    };
  }
}

export class ModuleLoader {
  readonly #code: ScriptCode;
  /** All made before any protocol runs, which could change the methods that compiling uses. */
  readonly #templates: Template[] = [];
  /** Extensions, application layers and what they import exist once for all nodes. */
  readonly #shared: Home = { globals: globals.shared, instances: new Map() };

  /** A debugger stops in the module at `pauseIn`, once it can see all the others. */
  constructor(code: ScriptCode, pauseIn?: number) {
    this.#code = code;
    if (templates.size > MAX_TEMPLATES) templates.clear();
    const dynamic = code.modules.some(({ reach }) => reach.globalObject);
    const indices = [...code.modules.keys()].sort((a, b) => +(a === pauseIn) - +(b === pauseIn));
    for (const index of indices) {
      this.#templates[index] = templateOf(code, index, dynamic, index === pauseIn);
    }
  }

  /** A fresh copy of these modules and of all that they import. */
  load(indices: number[], own: NodeGlobals, scopes?: Scopes): Exports[] {
    const home = { globals: own, instances: new Map(), main: indices, scopes };
    return indices.map((index) => this.#instantiate(index, home));
  }

  loadShared(index: number): Exports {
    return this.#instantiate(index, this.#shared);
  }

  #instantiate(index: number, importer: Home): Exports {
    if (index === GivenModule.Api) return API;
    if (index < 0) {
      return assertModule(index === GivenModule.Assert ? "loose" : "strict") as Exports;
    }
    const home = this.#code.shared.includes(index) ? this.#shared : importer;
    let exports = home.instances.get(index);
    if (exports) return exports;
    home.instances.set(index, exports = {});
    const module = this.#code.modules[index], { imports, file, hasProbes } = module;
    const probe = hasProbes
      ? (home.scopes ?? Scopes.unseen()).probeFor(file, home.main?.includes(index) ?? false)
      : undefined;
    const link = linkOf(exports, module, (specifier) => {
      const imported = imports.get(specifier);
      if (imported !== undefined) return this.#instantiate(imported, home);
      throw new Error(`cannot import "${specifier}" while running; use an import statement`);
    });
    this.#templates[index](home.globals, link, probe);
    return exports;
  }
}
