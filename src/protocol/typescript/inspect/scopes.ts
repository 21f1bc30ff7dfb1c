/**
 * The variables that one boot of a node has declared, as the builder's probes report them.
 *
 * @module
 */
import type { Part, Value } from "../../values.ts";
import { codecs } from "../frame_codec.ts";
import { opaque, privateFields, type Readers, valueFrom } from "./values.ts";

/** What a module's probes call. Its own code cannot name it. */
export interface Probe {
  readonly isBooting: boolean;
  module(readers: Readers): void;
  call(name: string, readers: Readers): void;
  privates(prototype: object, readers: (instance: object) => Readers): void;
}

interface Scope {
  name: string;
  readers: Readers;
}

const MOST_CALLS = 32;

/** Functions and our own objects are not state. */
function isState(read: () => unknown): boolean {
  try {
    const value = read();
    return typeof value !== "function" && !opaque.has(value as object) &&
      !codecs.has(value as object);
  } catch {
    return true;
  }
}

function partsOf({ readers }: Scope, prefix: string): Part[] {
  return readers.filter(([, read]) => isState(read))
    .map(([name, read]) => ({ name, step: prefix + name, value: valueFrom(read) }));
}

function group(scope: Scope): Part[] {
  const parts = partsOf(scope, ".");
  const value: Value = { type: "", parts: { count: parts.length, list: () => parts } };
  return parts.length > 0 ? [{ name: scope.name, step: scope.name, value }] : [];
}

export class Scopes {
  #isBooting = true;
  readonly #modules: (Scope & { isMain: boolean })[] = [];
  /** The calls that left variables behind, and how many came before the reboot function's. */
  readonly #calls: Scope[] = [];
  #callsInLoading?: number;

  /** For modules that belong to no node. */
  static unseen(): Scopes {
    const scopes = new Scopes();
    scopes.endBoot();
    return scopes;
  }

  /** `isMain` is for a module that the compilation string names. */
  probeFor(file: string, isMain: boolean): Probe {
    const isBooting = (): boolean => this.#isBooting && this.#calls.length < MOST_CALLS;
    return {
      get isBooting(): boolean {
        return isBooting();
      },
      module: (readers) => void this.#modules.push({ name: file, readers, isMain }),
      call: (name, readers) => void this.#calls.push({ name: `${name}()`, readers }),
      privates: (prototype, readers) => void privateFields.set(prototype, readers),
    };
  }

  /** The reboot function is about to be called. */
  beginBoot(): void {
    this.#callsInLoading ??= Math.min(this.#calls.length, MOST_CALLS / 2);
    this.#calls.length = this.#callsInLoading;
    this.#isBooting = true;
  }

  endBoot(): void {
    this.#isBooting = false;
  }

  /** The main modules' variables and the reboot function's, then a group for each other scope. */
  roots(): Part[] {
    const reboot = this.#calls[this.#callsInLoading ?? -1];
    return [
      ...this.#modules.filter(({ isMain }) => isMain).flatMap((scope) => partsOf(scope, "")),
      ...reboot ? partsOf(reboot, "") : [],
      ...this.#calls.filter((call) => call !== reboot).flatMap(group),
      ...this.#modules.filter(({ isMain }) => !isMain).flatMap(group),
    ];
  }
}
