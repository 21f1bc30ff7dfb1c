/**
 * A look inside a node, as data and as text.
 *
 * @module
 */
import type { EventName } from "../core/names.ts";
import { ZERO_DIGEST } from "../protocol/digests.ts";
import type { Query, Variable } from "../protocol/inspection.ts";
import { didYouMean } from "../support/suggest.ts";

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

const MOST_OPENED = 10_000;
const ZERO = /^(0|0\.0*|0x0+|false|NULL|null|undefined|""|'\\0'|0 '\\0'|<[0 ]*>)$/;

function isZero({ value, children, more, digest }: Variable): boolean {
  if (more) return digest === ZERO_DIGEST;
  return children ? children.every(isZero) : ZERO.test(value);
}

/** Neighbouring elements that are all zero take one line. */
function rowsOf(children: Variable[], indent: string): string[] {
  const isBlank = (at: number): boolean =>
    /^\[\d+\]$/.test(children[at]?.name) && isZero(children[at]);
  const lines: string[] = [];
  for (let at = 0, last; at < children.length; at = last + 1) {
    for (last = at; isBlank(last) && isBlank(last + 1);) last++;
    if (last === at) lines.push(...linesOf(children[at], indent));
    else lines.push(`${indent}${children[at].name} to ${children[last].name}: all zero`);
  }
  return lines;
}

function linesOf({ name, type, value, children, more }: Variable, indent: string): string[] {
  const isSummary = /^[[{]/.test(value);
  const head = `${indent}${name}${type && `: ${type}`}`;
  if (!children || (isSummary && !more && !/…|0x/.test(value))) return [`${head} = ${value}`];
  return [
    isSummary ? head : `${head} = ${value}`,
    ...rowsOf(children, `${indent}  `),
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

/** What `show` prints for one variable, which it opens in full. */
export function variableText(
  inspect: (query: Query) => Inspection,
  nodeName: string,
  path: string,
): string {
  const { time, variables, missing } = inspect({ only: path, open: { [path]: MOST_OPENED } });
  const lack = (): string =>
    missing ??
      `no variable ${path}${didYouMean(path, inspect({}).variables.map((one) => one.path))}`;
  const lines = variables.length > 0
    ? linesOf({ ...variables[0], name: path }, "  ")
    : [`  (${lack()})`];
  return [`${nodeName} at ${time} us`, ...lines, ""].join("\n");
}
