/**
 * The nodes' variables, with what each node's latest handler did to them.
 *
 * @module
 */
import type { Simulation } from "../../engine/simulation.ts";
import type { Inspection } from "../../engine/inspection.ts";
import type { Variable } from "../../protocol/inspection.ts";
import { InputError } from "../../support/errors.ts";
import { VIEW_EVENTS } from "./history.ts";
import type { MarkedVariable, NodeVariables, VariablesQuery } from "../wire.ts";

/** In a network this small, changes are noted at every node, in case its panel is opened later. */
const FEW_NODES = 4;

type Handler = NonNullable<Simulation["lastHandler"]>;

function digestsDiffer({ digest: a }: Variable, { digest: b }: Variable): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

/** `whole` says that `before` leaves nothing out, so that what it lacks is new. */
function marked(now: Variable[], before: Variable[], whole: boolean): MarkedVariable[] {
  const old = new Map(before.map((variable) => [variable.path, variable]));
  return now.map((variable) => {
    const earlier = old.get(variable.path);
    if (!earlier) return whole ? { ...variable, changed: true } : variable;
    const children = variable.children &&
      marked(variable.children, earlier.children ?? [], !earlier.more);
    const was = earlier.value === variable.value ? undefined : earlier.value;
    const isSeen = was !== undefined || earlier.type !== variable.type ||
      children?.some(({ changed }) => changed);
    const isUnseen = !isSeen && digestsDiffer(earlier, variable) || undefined;
    const isTooLarge = earlier.isTooLarge || variable.isTooLarge;
    return { ...variable, children, was, isTooLarge, isUnseen, changed: isSeen || isUnseen };
  });
}

/** Python's `del` takes a variable away, which is a change that needs a row. */
function deleted(now: Variable[], before: Variable[]): MarkedVariable[] {
  const paths = new Set(now.map(({ path }) => path));
  return before.filter(({ path }) => !paths.has(path)).map(({ name, path, type, value }) => (
    { name, path, type, value: "(gone)", was: value, changed: true }
  ));
}

export class Variables {
  /** What the page last asked to see. */
  asked: VariablesQuery[] = [];
  readonly #simulation: Simulation;
  /** By node: its variables as they stand. */
  readonly #present = new Map<number, Inspection>();
  /** By node: its latest handler, and its variables before that. */
  readonly #past = new Map<number, Handler & { time: number; before: Inspection }>();

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
  }

  /** Call it before running a single handler, and `noteHandler` afterwards. */
  prepare(speculates: boolean): void {
    const { nodes } = this.#simulation.scenario.network;
    const others = speculates && nodes.length <= FEW_NODES ? nodes.keys() : [];
    for (const node of [...this.asked.map(({ node }) => node), ...others]) {
      if (!this.#present.has(node)) this.#present.set(node, this.#inspect(node));
    }
  }

  noteHandler(handler: Handler): void {
    const { node, event } = handler;
    const before = this.#present.get(node);
    this.#present.delete(node);
    if (VIEW_EVENTS.includes(event)) return;
    if (!before || before.missing) this.#past.delete(node);
    else this.#past.set(node, { ...handler, time: this.#simulation.now, before });
  }

  /** Handlers have run unwatched. */
  forget(): void {
    this.#present.clear();
    this.#past.clear();
  }

  show(queries: VariablesQuery[]): NodeVariables[] {
    this.asked = queries;
    return queries.map(({ node }) => {
      const present = this.#inspect(node);
      this.#present.set(node, present);
      const past = this.#past.get(node);
      if (!past || present.missing) return present;
      const [now, before] = [present.variables, past.before.variables];
      const variables = [...marked(now, before, true), ...deleted(now, before)];
      return { ...present, variables, changedBy: { event: past.event, time: past.time } };
    });
  }

  /** Text that differs whenever the variable, or any part of it, does. */
  valueAt(node: number, path: string): string | undefined {
    const [variable] = this.#simulation.inspect(node, { only: path }).variables;
    return variable && JSON.stringify(variable);
  }

  /** Throws `InputError` if a change to the variable could go unseen. */
  expectComparable(node: number, path: string): void {
    if (!this.#simulation.inspect(node, { only: path }).variables[0]?.isTooLarge) return;
    throw new InputError(`${path} is too large to watch as a whole; choose a part of it`);
  }

  #inspect(node: number): Inspection {
    return this.#simulation.inspect(node, { open: this.asked.find((q) => q.node === node)?.open });
  }
}
