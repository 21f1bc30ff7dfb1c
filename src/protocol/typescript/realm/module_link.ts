/**
 * What a built module calls in place of `import` and `export`.
 *
 * @module
 */
import { calls } from "../calls/context.ts";
import type { Exports, ScriptModule } from "../code.ts";
import { whyWithheld } from "../withheld.ts";

const { defineProperty, freeze, hasOwn, keys } = Object;

export interface ModuleLink {
  exports: Exports;
  meta: object;
  require(specifier: string): Exports;
  /** Names the exports, each with a reader if it can change. */
  declare(shape: [name: string, read?: () => unknown][]): void;
  /** For `export * from`. */
  passOn(from: Exports): void;
  /** For `import(...)`, whose callbacks could run only after the simulation. */
  wait(): Promise<never>;
  /** For a use of a global that is withheld. */
  refuse(name: string): never;
  /** These three report a site that has been reached, and the last two give back their value. */
  step(site: number): void;
  choose(value: unknown, ifTrue: number, ifFalse: number): unknown;
  pass(value: unknown, site: number): unknown;
  /** A module that filled in `exports` itself is its own default export. */
  end(fillsExports: boolean): void;
}

/** Made afresh for each node, so that it holds nothing that two could write to. */
export function linkOf(
  exports: Exports,
  { meta, sitesBefore }: ScriptModule,
  require: ModuleLink["require"],
): ModuleLink {
  const { step } = calls;
  const follow = (name: string, get: () => unknown): void =>
    void defineProperty(exports, name, { get, enumerable: true });
  return {
    exports,
    meta: { ...meta },
    require,
    declare(shape): void {
      for (const [name, read] of shape) {
        if (read) follow(name, read);
        else defineProperty(exports, name, { writable: true, enumerable: true });
      }
    },
    passOn(from): void {
      for (const name of keys(from)) {
        if (name !== "default" && !hasOwn(exports, name)) follow(name, () => from[name]);
      }
    },
    wait: () => new Promise(() => {}),
    refuse(name): never {
      throw new TypeError(whyWithheld(name));
    },
    step: (site) => step(sitesBefore + site),
    choose: (value, ifTrue, ifFalse) => (step(sitesBefore + (value ? ifTrue : ifFalse)), value),
    pass: (value, site) => (step(sitesBefore + site), value),
    end(fillsExports): void {
      if (!fillsExports) freeze(exports);
      else if (!hasOwn(exports, "default")) defineProperty(exports, "default", { value: exports });
    },
  };
}
