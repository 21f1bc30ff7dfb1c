/**
 * What is asked of a run by hand: the controls that it comes to, or why it would do nothing.
 *
 * @module
 */
import { NodeField } from "../../../core-wasm/assembly/abi.ts";
import { cnetEventName, type EventName } from "../../core/names.ts";
import { PROFILES } from "../../core/profiles.ts";
import { checkControl, type Control } from "../../engine/controls/control.ts";
import { insist, type SetControl } from "../../engine/controls/settables.ts";
import { InputError } from "../../support/errors.ts";
import { hasApplication } from "../../topology/mod.ts";
import { nodeSettingsOf } from "../settings.ts";
import type { HandControl } from "../wire.ts";
import type { DelayedControl, LiveRun } from "./live_run.ts";
import { groupsOf, groupsWithout, isolationOf } from "./partition.ts";

/** The chances that `spare` overrides. */
const HARMS = /^(probframe|ber$)/;

/** Fills in what the page leaves to the run's own state. */
function completed({ simulation }: LiveRun, asked: HandControl): DelayedControl {
  if (asked.action === "cutOff") {
    return {
      action: "partition",
      groups: groupsWithout(simulation, asked.node),
      delay: asked.delay,
    };
  }
  if (asked.action !== "move") return asked;
  return { ...asked, z: asked.z ?? simulation.nodeValue(asked.node, NodeField.Z) };
}

function eventOf(control: Control): EventName | undefined {
  if (control.action === "press") return `debug${control.button}` as EventName;
  return control.action === "type" ? "keyboardReady" : undefined;
}

/** Whether it is a line or a button for which there is a handler. */
export function isAwaited({ simulation }: LiveRun, control: Control): boolean {
  const event = eventOf(control);
  return event !== undefined && simulation.hasHandler(control.node!, event);
}

function deafness(run: LiveRun, control: Control): string | undefined {
  const { scenario: { network, programs }, displays } = run, event = eventOf(control);
  if (!event || isAwaited(run, control) || displays.stateOf(control.node!) === "unbooted") return;
  const { name } = network.nodes[control.node!];
  return `${name} has no handler for ${cnetEventName(event, programs.dialect)}`;
}

function crossedSizes(run: LiveRun, control: SetControl, batch: Control[]): string | undefined {
  const { simulation, scenario: { network: { nodes } } } = run;
  for (const node of control.node === undefined ? nodes.keys() : [control.node]) {
    if (!hasApplication(nodes[node])) continue;
    const sizes: Record<string, unknown> = { ...nodeSettingsOf(simulation, node) };
    for (const one of batch) {
      if (one.action === "set" && (one.node ?? node) === node) sizes[one.attribute] = one.value;
    }
    const [least, most] = [Number(sizes.minmessagesize), Number(sizes.maxmessagesize)];
    if (least <= most) continue;
    return control.attribute === "minmessagesize"
      ? `${nodes[node].name}'s longest message is ${most} bytes; raise that first`
      : `${nodes[node].name}'s shortest message is ${least} bytes; lower that first`;
  }
}

function objectionTo(run: LiveRun, control: Control, batch: Control[]): string | undefined {
  const { simulation, displays, scenario: { network: { nodes } } } = run;
  switch (control.action) {
    case "type":
    case "press":
    case "pause": {
      const { name } = nodes[control.node], state = displays.stateOf(control.node);
      if (state === "crashed") return `${name} has crashed; reboot it first`;
      if (state === "underRepair") return `${name} is under repair; reboot it, or wait`;
      // A line can still be read without a handler.
      return control.action === "press" ? deafness(run, control) : undefined;
    }
    case "repair": {
      const end = nodes[control.node].links[control.link - 1];
      if (end.type !== "wan") return;
      const ends = [control.node, end.peer];
      const [near, far] = ends.map((node) => simulation.nodeValue(node, NodeField.Side));
      if (near === far) return;
      const alone = ends.find((node) => isolationOf(simulation, node) === "cut off");
      const cause = alone === undefined ? "a partition cuts it" : `${nodes[alone].name} is cut off`;
      return `the link is down because ${cause}; choose "Heal the partition" in a node's Actions`;
    }
    case "heal":
      return groupsOf(simulation).length === 0 ? "there is no partition to heal" : undefined;
    case "set":
      return /^m..messagesize$/.test(control.attribute)
        ? crossedSizes(run, control, batch)
        : undefined;
  }
}

/** Throws `InputError` if any of them makes no sense, or would not do what it says. */
export function controlsFor(run: LiveRun, asked: HandControl[]): DelayedControl[] {
  insist(Array.isArray(asked) && asked.every(Boolean), "there is no such command");
  const controls = asked.map((one) => completed(run, one));
  for (const { delay = 0, ...control } of controls) {
    checkControl(control, run.scenario.network);
    insist(Number.isSafeInteger(delay) && delay >= 0, `${delay} is no delay`);
  }
  const immediate = controls.filter(({ delay }) => !delay);
  for (const control of immediate) {
    const objection = objectionTo(run, control, immediate);
    if (objection) throw new InputError(objection);
  }
  return controls;
}

function harmlessness(
  { options, scenario, simulation }: LiveRun,
  control: Control,
): string | undefined {
  if (control.action !== "set" || !HARMS.test(control.attribute) || !control.value) return;
  if (options.controls?.some(({ action, time }) => action === "spare" && time <= simulation.now)) {
    return 'this run was given the control "spare", so chance harms no frame';
  }
  const { node, link } = control, { nodes } = scenario.network;
  const ends = (node === undefined ? nodes : [nodes[node]])
    .flatMap(({ links }) => link === undefined ? links : links[link - 1]);
  if (PROFILES[scenario.profile].managedLan && ends.some(({ type }) => type === "lan")) {
    return `under profile ${scenario.profile}, chance harms no frame on a LAN`;
  }
}

/** Why controls that have acted may seem to have done nothing. */
export function remarkOn(run: LiveRun, controls: Control[]): string | undefined {
  return controls.map((control) => deafness(run, control) ?? harmlessness(run, control)).find(
    Boolean,
  );
}
