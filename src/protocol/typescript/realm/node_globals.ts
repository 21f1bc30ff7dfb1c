/**
 * The globals of one node, from one boot to the next. Most protocols never ask for `globalThis`,
 * so nothing is made until it is named.
 *
 * @module
 */
import { Word } from "../../../../core-wasm/assembly/abi.ts";
import { guest, words } from "../calls/context.ts";
import { BUILT_INS, define, host } from "./built_ins.ts";
import { provide, PROVIDED } from "./provided.ts";

const OWN_NAMES = ["globalThis", "self", "global"];

export class NodeGlobals {
  readonly #parent: NodeGlobals | undefined;
  #provided?: Map<string, unknown>;
  #object?: Record<string, unknown>;

  /** What has been added to `parent`, by extensions, is there from the start. */
  constructor(parent?: NodeGlobals) {
    this.#parent = parent;
  }

  /** The node's `globalThis`. */
  get object(): Record<string, unknown> {
    return this.#object ??= this.#build();
  }

  get(name: string): unknown {
    return this.#object || (this.#parent && this.#parent.#object)
      ? this.object[name]
      : this.#initial(name);
  }

  #initial(name: string): unknown {
    if (!PROVIDED.has(name)) return BUILT_INS.includes(name) ? host[name] : undefined;
    this.#provided ??= new Map();
    if (!this.#provided.has(name)) this.#provided.set(name, provide(name));
    return this.#provided.get(name);
  }

  #build(): Record<string, unknown> {
    const object = {};
    for (const name of BUILT_INS) define(object, { [name]: host[name] });
    for (const name of OWN_NAMES) define(object, { [name]: object });
    for (const name of PROVIDED.keys()) {
      Object.defineProperty(object, name, {
        get: () => this.#initial(name),
        set: (value) => define(object, { [name]: value }),
        configurable: true,
      });
    }
    return Object.assign(object, this.#parent && this.#parent.#object);
  }
}

/** Those of extensions and the application layer, and then each node's by its number. */
export const globals = { shared: new NodeGlobals(), byNode: [] as (NodeGlobals | undefined)[] };

export function resetGlobals(): void {
  globals.shared = new NodeGlobals();
  globals.byNode = [];
}

/** The globals of the code that is running. */
export function currentGlobals(): NodeGlobals {
  return globals.byNode[guest ?? words[Word.Node]] ?? globals.shared;
}
