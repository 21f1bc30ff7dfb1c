/**
 * Everything that can be done to a running network. Scripts, the live view and the library all
 * come through here.
 *
 * @module
 */
import { Action, DEBUG_BUTTONS, Harm } from "../../../core-wasm/assembly/abi.ts";
import type { Core } from "../../core/core.ts";
import { InputError } from "../../support/errors.ts";
import { LONGEST_RUN } from "../../support/period.ts";
import type { Network } from "../../topology/mod.ts";
import { applySetting, checkSetting, insist, type SetControl, within } from "./settables.ts";

/** Frames by their places, from 1, among all that `node` writes to its links in a run. */
interface ChosenFrames {
  node: number;
  frame: number;
  /** The end of a range that begins at `frame`. */
  last?: number;
  /** The one node at which they are harmed. Default: every node that they reach. */
  receiver?: number;
}

/** Harm to chosen frames. Reliable ones are counted, but come to no harm. */
export type FrameControl =
  | { action: "lose" } & ChosenFrames
  /** The damage begins at `byte`, by default the middle one. */
  | { action: "corrupt"; byte?: number } & ChosenFrames
  | { action: "delay"; duration: number } & ChosenFrames
  /** On WAN links only. */
  | { action: "duplicate" } & ChosenFrames;

/** Nodes and links are given by number. */
export type Control =
  | { action: "sever" | "repair"; node: number; link: number }
  /** `restart` raises a shutdown event before the reboot. */
  | { action: "crash" | "reboot" | "restart"; node: number }
  | { action: "pause"; node: number; duration: number }
  | { action: "type"; node: number; text: string }
  | { action: "press"; node: number; button: number }
  | { action: "move"; node: number; x: number; y: number; z: number }
  | FrameControl
  /** Cuts the links between groups, of which the nodes left out are one. It replaces the last. */
  | { action: "partition"; groups: number[][]; node?: undefined }
  | { action: "heal"; node?: undefined }
  /** Reports the node's variables and timers, and changes nothing. */
  | { action: "show"; node: number; variable?: string }
  /** Chance harms no more frames, but times stay as they would have been. */
  | { action: "spare"; node?: undefined }
  | SetControl;

/** A control acts before the events of its time. */
export type TimedControl = Control & { time: number };

const MAX_LINE_LENGTH = 65_536;
const MAX_FRAME_NUMBER = 2 ** 32 - 1;

function checkFrames(control: FrameControl, { nodes }: Network): void {
  const { frame, last = frame, receiver } = control;
  const { name, links } = nodes[control.node];
  insist(links.length > 0, `${name} has no links to write frames to`);
  for (const number of [frame, last]) {
    insist(
      Number.isInteger(number) && within(number, 1, MAX_FRAME_NUMBER),
      `there is no frame ${number}; a node's frames are numbered from 1 to ${MAX_FRAME_NUMBER}`,
    );
  }
  insist(frame <= last, `the frames ${frame}..${last} are in the wrong order`);
  if (control.action === "delay") {
    insist(within(control.duration, 1, LONGEST_RUN), "a delay must last at least 1us");
  } else if (control.action === "corrupt" && control.byte !== undefined) {
    const { byte } = control;
    insist(
      Number.isInteger(byte) && byte >= 0,
      `there is no byte ${byte}; they are numbered from 0`,
    );
  }
  const carriers = links.filter(({ type }) => type === "wan" || control.action !== "duplicate");
  insist(carriers.length > 0, `only WAN links duplicate frames, and ${name} has none`);
  if (receiver === undefined) return;
  insist(Number.isInteger(receiver) && receiver in nodes, `there is no node number ${receiver}`);
  const isJoined = carriers.some((near) =>
    near.type === "wan"
      ? near.peer === receiver
      : nodes[receiver].links.some((far) =>
        far !== near &&
        (near.type === "lan"
          ? far.type === "lan" && far.segment === near.segment
          : far.type === "wlan")
      )
  );
  const kind = control.action === "duplicate" ? "WAN link" : "link";
  insist(isJoined, `no ${kind} carries frames from ${name} to ${nodes[receiver].name}`);
}

function checkGroups(groups: number[][], { nodes }: Network): void {
  const isList = (list: unknown): boolean => Array.isArray(list) && list.length > 0;
  insist(isList(groups) && groups.every(isList), "a partition needs groups of at least one node");
  const seen = new Set<number>();
  for (const node of groups.flat()) {
    insist(Number.isInteger(node) && node in nodes, `there is no node number ${node}`);
    insist(!seen.has(node), `${nodes[node].name} is in the partition twice`);
    seen.add(node);
  }
  insist(groups.length > 1 || seen.size < nodes.length, "one group of every node cuts nothing");
}

/** Throws an `InputError` if the control makes no sense for this network. */
export function checkControl(control: Control, network: Network): void {
  if (control.action === "spare" || control.action === "heal") return;
  if (control.action === "partition") return checkGroups(control.groups, network);
  if (control.action === "set") checkSetting(control, network);
  if (control.action === "set" && control.node === undefined) return;
  const node = Number.isInteger(control.node) ? network.nodes[control.node!] : undefined;
  if (!node) throw new InputError(`there is no node number ${control.node}`);
  const { name, links, type } = node;
  const checkLink = (link: number): void =>
    insist(
      Number.isInteger(link) && within(link, 1, links.length),
      `${name} has no link ${link}; its links are numbered 1 to ${links.length}`,
    );
  switch (control.action) {
    case "sever":
    case "repair":
      return checkLink(control.link);
    case "set":
      return control.link === undefined ? undefined : checkLink(control.link);
    case "lose":
    case "corrupt":
    case "delay":
    case "duplicate":
      return checkFrames(control, network);
    case "show":
      return insist(!/[\r\n]/.test(control.variable ?? ""), "a variable's path must be one line");
    case "pause":
      return insist(within(control.duration, 1, LONGEST_RUN), "a pause must last at least 1us");
    case "type":
      insist(type === "host" || type === "mobile", `${name} has no keyboard: its type is ${type}`);
      insist(typeof control.text === "string" && control.text !== "", "there is nothing to type");
      insist(!/[\r\n\0]/.test(control.text), "only one line can be typed at a time");
      return insist(control.text.length <= MAX_LINE_LENGTH, "the line is too long to type");
    case "press":
      return insist(
        Number.isInteger(control.button) && within(control.button, 0, DEBUG_BUTTONS - 1),
        `there is no button ${control.button}; they are numbered 0 to ${DEBUG_BUTTONS - 1}`,
      );
    case "move": {
      const { width, height } = network.map;
      const { x, y, z } = control;
      insist(type === "mobile", `${name} cannot move: its type is ${type}, not mobile`);
      return insist(
        within(x, 0, width) && within(y, 0, height) && within(z, 0, Number.MAX_VALUE),
        `(${x}, ${y}, ${z}) is off the map, which is ${width} by ${height}`,
      );
    }
    default:
      insist(Object.hasOwn(ACTIONS, control.action), `there is no action "${control.action}"`);
  }
}

/** Whether both sever or repair the same link, from either of its ends. */
export function areOnOneLink(a: Control, b: Control, { nodes }: Network): boolean {
  if (a.action !== "sever" && a.action !== "repair") return false;
  if (b.action !== "sever" && b.action !== "repair") return false;
  const end = nodes[a.node].links[a.link - 1];
  return (a.node === b.node && a.link === b.link) ||
    (end.type === "wan" && end.peer === b.node && end.peerLink === b.link);
}

const ACTIONS = {
  sever: Action.Sever,
  repair: Action.Repair,
  crash: Action.Crash,
  reboot: Action.Reboot,
  restart: Action.Restart,
};

function planHarm({ calls }: Core, control: FrameControl): void {
  const { node, frame, last = frame, receiver = -1 } = control;
  const plan = (harm: Harm, amount: number): void =>
    calls.planHarm(harm, node, frame, last, receiver, amount);
  if (control.action === "lose") plan(Harm.Lose, 0);
  else if (control.action === "corrupt") plan(Harm.Corrupt, control.byte ?? -1);
  else if (control.action === "delay") plan(Harm.Delay, control.duration);
  else plan(Harm.Duplicate, 0);
}

function partition({ calls }: Core, groups: number[][], { nodes }: Network): void {
  for (const node of nodes.keys()) calls.setSide(node, 0);
  groups.forEach((group, index) => group.forEach((node) => calls.setSide(node, index + 1)));
  calls.partition();
}

/** Carries out a checked control now. The caller must hold the baton. */
export function applyControl(core: Core, control: Control, network: Network): void {
  const { calls } = core;
  switch (control.action) {
    case "set":
      return applySetting(core, control, network);
    case "lose":
    case "corrupt":
    case "delay":
    case "duplicate":
      return planHarm(core, control);
    case "partition":
      return partition(core, control.groups, network);
    case "heal":
      return partition(core, [], network);
    case "show":
      return;
    case "spare":
      return calls.spareFrames();
    case "move":
      return calls.placeNode(control.node, control.x, control.y, control.z);
    case "pause":
      return calls.control(Action.Pause, control.node, control.duration);
    case "press":
      return calls.control(Action.Press, control.node, control.button);
    case "type": {
      const length = core.port.stage(new TextEncoder().encode(control.text));
      return calls.control(Action.Type, control.node, length);
    }
    default:
      calls.control(ACTIONS[control.action], control.node, "link" in control ? control.link : 0);
  }
}
