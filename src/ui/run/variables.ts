/**
 * The nodes' variables, with what each node's latest handler did to them.
 *
 * @module
 */
import type { Simulation } from "../../engine/simulation.ts";
import type { Inspection } from "../../engine/inspection.ts";
import type { Variable } from "../../protocol/inspection.ts";
import { VIEW_EVENTS } from "./history.ts";
import type { MarkedVariable, NodeVariables, VariablesQuery } from "../wire.ts";

/** In a network this small, changes are noted at every node, in case its panel is opened later. */
const FEW_NODES = 4;

type Handler = NonNullable<Simulation["lastHandler"]>;

/** `whole` says that `before` leaves nothing out, so that what it lacks is new. */
function marked(now: Variable[], before: Variable[], whole: boolean): MarkedVariable[] {
  const old = new Map(before.map((variable) => [variable.path, variable]));
  return now.map((variable) => {
    const earlier = old.get(variable.path);
    if (!earlier) return whole ? { ...variable, changed: true } : variable;
    const children = variable.children &&
      marked(variable.children, earlier.children ?? [], !earlier.more);
    const was = earlier.value === variable.value ? undefined : earlier.value;
    // Digests of different parts cannot be compared.
    const hidden = earlier.more === variable.more && earlier.digest !== variable.digest;
    const changed = was !== undefined || hidden || children?.some(({ changed }) => changed);
    return { ...variable, children, was, changed: changed || undefined };
  });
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
      if (!past) return present;
      const variables = marked(present.variables, past.before.variables, true);
      return { ...present, variables, changedBy: { event: past.event, time: past.time } };
    });
  }

  /** Text that differs whenever the variable, or any part of it, does. */
  valueAt(node: number, path: string): string | undefined {
    const [variable] = this.#simulation.inspect(node, { only: path }).variables;
    return variable && JSON.stringify(variable);
  }

  #inspect(node: number): Inspection {
    return this.#simulation.inspect(node, { open: this.asked.find((q) => q.node === node)?.open });
  }
}
