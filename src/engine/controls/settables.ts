/**
 * The attributes that can change during a run.
 *
 * @module
 */
import {
  LinkField,
  MAX_MESSAGE_SIZE,
  MIN_MESSAGE_SIZE,
  NodeField,
} from "../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../core/core.ts";
import { InputError } from "../../support/errors.ts";
import { LONGEST_RUN } from "../../support/period.ts";
import { doubtAboutChance, type Network, type QueueLimit, queueRoom } from "../../topology/mod.ts";

const INT_MAX = 2 ** 31 - 1;

/** For each that takes a number: its field, and its least and greatest value. */
const NODE_SETTINGS = {
  messagerate: [NodeField.MessageRate, 1, LONGEST_RUN],
  minmessagesize: [NodeField.MinMessageSize, MIN_MESSAGE_SIZE, MAX_MESSAGE_SIZE],
  maxmessagesize: [NodeField.MaxMessageSize, MIN_MESSAGE_SIZE, MAX_MESSAGE_SIZE],
  trace: [NodeField.Trace, 0, 1],
} as const;
const LINK_SETTINGS = {
  probframeloss: [LinkField.Loss, 0, 63],
  probframecorrupt: [LinkField.Corruption, 0, 63],
  ber: [LinkField.BitErrorRate, 0, 1],
  costperbyte: [LinkField.CostPerByte, 0, INT_MAX],
  costperframe: [LinkField.CostPerFrame, 0, INT_MAX],
  bandwidth: [LinkField.Bandwidth, 1, INT_MAX],
  propagationdelay: [LinkField.PropagationDelay, 0, LONGEST_RUN],
  lossburst: [LinkField.LossBurst, 0, INT_MAX],
  probframeduplicate: [LinkField.Duplication, 0, 63],
  probframereorder: [LinkField.Reordering, 0, 63],
  reorderdelay: [LinkField.ReorderDelay, 0, LONGEST_RUN],
} as const;
const NUMERIC = { ...NODE_SETTINGS, ...LINK_SETTINGS };

export type Settable = keyof typeof NUMERIC | "queuelimit";
export const SETTABLES = [...Object.keys(NUMERIC), "queuelimit"] as Settable[];

const WAN_ONLY: Settable[] = [
  "propagationdelay",
  "queuelimit",
  "probframeduplicate",
  "probframereorder",
  "reorderdelay",
];

/** With no node, every node; with no link, each of its links. `trace` takes 0 or 1. */
export type SetControl =
  & { action: "set"; node?: number; link?: number }
  & (
    | { attribute: Exclude<Settable, "queuelimit">; value: number }
    | { attribute: "queuelimit"; value: QueueLimit }
  );

function isNodeSetting(attribute: Settable): attribute is keyof typeof NODE_SETTINGS {
  return Object.hasOwn(NODE_SETTINGS, attribute);
}

export function isLinkSetting(attribute: Settable): boolean {
  return !isNodeSetting(attribute);
}

export function insist(condition: boolean, problem: string): void {
  if (!condition) throw new InputError(problem);
}

export function within(value: number, least: number, most: number): boolean {
  return typeof value === "number" && value >= least && value <= most;
}

function checkValue({ attribute, value }: SetControl): void {
  if (attribute === "queuelimit") {
    const forms = '"20frames", "65536bytes" or "none"';
    return insist(queueRoom(value) !== undefined, `queuelimit must be like ${forms}, not ${value}`);
  }
  const [, least, most] = NUMERIC[attribute];
  insist(within(value, least, most), `${attribute} must be from ${least} to ${most}, not ${value}`);
  const isTooShort = attribute === "lossburst" && value > 0 && value < 1;
  insist(!isTooShort, `lossburst must be 0 or at least 1, not ${value}`);
}

/** All but whether its node and link exist. */
export function checkSetting(control: SetControl, { nodes }: Network): void {
  const { attribute, node, link } = control;
  insist(SETTABLES.includes(attribute), `${attribute} cannot be changed during a run`);
  checkValue(control);
  insist(link === undefined || isLinkSetting(attribute), `${attribute} is not set per link`);
  insist(link === undefined || node !== undefined, "a link needs its node");
  if (!WAN_ONLY.includes(attribute)) return;
  const owners = node === undefined ? nodes : [nodes[node] ?? { links: [] }];
  const ends = owners.flatMap(({ links }) => link === undefined ? links : links[link - 1] ?? []);
  if (ends.length === 0 || ends.some(({ type }) => type === "wan")) return;
  const where = node === undefined ? "the network" : nodes[node].name;
  const lack = link === undefined ? `${where} has none` : `link ${link} of ${where} is not one`;
  throw new InputError(`${attribute} can be set only on a WAN link, and ${lack}`);
}

export function setQueueLimit({ calls }: Core, node: number, link: number, to: QueueLimit): void {
  const { frames, bytes } = queueRoom(to)!;
  calls.setLinkValue(node, link, LinkField.QueueFrameLimit, frames);
  calls.setLinkValue(node, link, LinkField.QueueByteLimit, bytes);
}

function applyToLink(core: Core, control: SetControl, node: number, link: number): void {
  const { attribute, value } = control;
  if (attribute === "queuelimit") setQueueLimit(core, node, link, value);
  else core.calls.setLinkValue(node, link, NUMERIC[attribute][0] as LinkField, value);
}

export function applySetting(core: Core, control: SetControl, { nodes }: Network): void {
  const { attribute, value, node, link } = control;
  for (const number of node === undefined ? nodes.keys() : [node]) {
    if (isNodeSetting(attribute)) {
      core.calls.setNodeValue(number, NODE_SETTINGS[attribute][0], Number(value));
      continue;
    }
    nodes[number].links.forEach(({ type }, index) => {
      const fits = type === "wan" || !WAN_ONLY.includes(attribute);
      if (fits && (link ?? index + 1) === index + 1) applyToLink(core, control, number, index + 1);
    });
  }
}

/** For a chance that looks like a percentage with no sign. */
export function doubtAbout({ attribute, value }: SetControl): string | undefined {
  return /^probframe/.test(attribute) && Number.isInteger(value)
    ? doubtAboutChance(attribute, value as number)
    : undefined;
}
