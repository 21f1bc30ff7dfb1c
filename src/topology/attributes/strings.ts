import { grouped } from "../../support/digits.ts";
import { InputError } from "../../support/errors.ts";
import { LIMITS } from "../limits.ts";
import type { Settings, Variables } from "./settings.ts";

/**
 * Gives each node its own `var` values and lists of words. Many nodes inherit the same ones, so
 * the work is remembered and the total is limited.
 */
export class NodeStrings {
  readonly #words = new Map<string, string[]>();
  readonly #values = new Map<Variables, Map<string, string>>();
  #count = 0;

  /** `text` split at blanks. */
  split(text: string): string[] {
    const words = this.#words.get(text) ?? text.match(/\S+/g) ?? [];
    this.#words.set(text, words);
    this.#charge(words.length);
    return [...words];
  }

  /** The variables of these blocks, each beating those before it. */
  variables(...blocks: (Settings | undefined)[]): Record<string, string> {
    const vars: Record<string, string> = Object.create(null);
    for (const block of blocks) {
      if (!block?.variables) continue;
      const values = this.#values.get(block.variables) ?? this.#collect(block.variables);
      this.#charge(values.size);
      for (const [name, value] of values) vars[name] = value;
    }
    return vars;
  }

  #collect(latest: Variables): Map<string, string> {
    const added: Variables[] = [];
    let known: Variables | undefined = latest;
    for (; known && !this.#values.has(known); known = known.earlier) added.push(known);
    const values = new Map(known && this.#values.get(known));
    for (const { name, value } of added.reverse()) values.set(name, value);
    this.#charge(Math.max(0, added.length - values.size));
    this.#values.set(latest, values);
    return values;
  }

  #charge(count: number): void {
    this.#count += count;
    if (this.#count <= LIMITS.nodeStrings) return;
    const limit = grouped(LIMITS.nodeStrings);
    throw new InputError(
      `too many vars, reboot arguments and sendto names: the limit is ${limit} in all nodes`,
    );
  }
}
