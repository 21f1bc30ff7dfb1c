/**
 * A look inside a node, as data and as text.
 *
 * @module
 */
import type { EventName } from "../core/names.ts";
import type { Variable } from "../protocol/inspection.ts";

export type { Query, Variable } from "../protocol/inspection.ts";

/** A timer that has been started, and has neither expired nor been stopped. */
export interface PendingTimer {
  /** What starting it returned. */
  id: number;
  /** The event that it will raise. */
  event: EventName;
  /** When it will expire, in microseconds since the simulation began. */
  due: number;
  /** What its handler will be given, as text. */
  data: string;
}

/** What a node holds at one moment. */
export interface Inspection {
  /** The node's number. */
  node: number;
  /** Microseconds since the simulation began. */
  time: number;
  /** In the order of their declarations. */
  variables: Variable[];
  /** Soonest first. */
  timers: PendingTimer[];
  /** Why there are no variables, if they cannot be seen. */
  missing?: string;
}

function linesOf({ name, type, value, children, more }: Variable, indent: string): string[] {
  const isSummary = /^[[{]/.test(value);
  const head = `${indent}${name}${type && `: ${type}`}`;
  if (!children || (isSummary && !more && !/…|0x/.test(value))) return [`${head} = ${value}`];
  return [
    isSummary ? head : `${head} = ${value}`,
    ...children.flatMap((child) => linesOf(child, `${indent}  `)),
    ...more ? [`${indent}  … ${more} more`] : [],
  ];
}

/** What the control `show` prints. */
export function inspectionText(
  { time, variables, timers, missing }: Inspection,
  nodeName: string,
  eventName: (event: EventName) => string,
): string {
  return [
    `${nodeName} at ${time} us`,
    ...variables.flatMap((variable) => linesOf(variable, "  ")),
    ...variables.length === 0 ? [`  (${missing ?? "no variables"})`] : [],
    ...timers.map(({ id, event, due, data }) =>
      `  timer ${id}: ${eventName(event)} ` +
      `in ${due - time} us, with data ${data}`
    ),
    "",
  ].join("\n");
}
