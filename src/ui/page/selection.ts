/**
 * Choices of nodes and links, which must outlive a rebuild that renumbers or removes them.
 *
 * @module
 */
import { useState } from "preact/hooks";
import type { Scene, SceneLink } from "../wire.ts";
import { endsOfLink, keyOf, type Subject } from "./subject.ts";

/** Like `useState`, but `carry` translates the value for each new scene before it is shown. */
export function useSelection<Value>(
  scene: Scene,
  initial: () => Value,
  carry: (value: Value, from: Scene, to: Scene) => Value,
): [Value, (value: Value) => void] {
  const [state, setState] = useState(() => ({ scene, value: initial() }));
  if (state.scene !== scene) {
    Object.assign(state, { scene, value: carry(state.value, state.scene, scene) });
  }
  return [state.value, (value) => setState({ scene, value })];
}

/** The node of the same name, if there still is one. */
export function carryNode(node: number | undefined, from: Scene, to: Scene): number | undefined {
  if (node === undefined) return undefined;
  const found = to.nodes.findIndex(({ name }) => name === from.nodes[node]?.name);
  return found < 0 ? undefined : found;
}

export function carryNodes(nodes: number[], from: Scene, to: Scene): number[] {
  return nodes.flatMap((node) => carryNode(node, from, to) ?? []);
}

export function carryFilter<Filter extends { node?: number }>(
  filter: Filter,
  from: Scene,
  to: Scene,
): Filter {
  return { ...filter, node: carryNode(filter.node, from, to) };
}

/** Its kind and what it leads to. */
function describe(end: SceneLink, { nodes, segments }: Scene): string {
  if (end.type === "wan") return `wan ${nodes[end.peer].name}`;
  return end.type === "lan" ? `lan ${segments[end.segment].name}` : "wlan";
}

function carrySubject(subject: Subject, from: Scene, to: Scene): Subject | undefined {
  if (subject.kind === "network") return subject;
  if (subject.kind === "segment") {
    const segment = to.segments.findIndex(({ name }) =>
      name === from.segments[subject.segment].name
    );
    return segment < 0 ? undefined : { kind: "segment", segment };
  }
  const node = carryNode(subject.node, from, to);
  if (node === undefined) return undefined;
  if (subject.kind === "node") return { kind: "node", node };
  const [before, after] = [
    from.nodes[subject.node].links.map((end) => describe(end, from)),
    to.nodes[node].links.map((end) => describe(end, to)),
  ];
  const wanted = before[subject.link - 1];
  // A node can have several links that are alike.
  const link = after[subject.link - 1] === wanted ? subject.link : after.indexOf(wanted) + 1;
  return link === 0 ? undefined : { kind: "link", ...endsOfLink(to, { node, link })[0] };
}

export function carrySubjects(subjects: Subject[], from: Scene, to: Scene): Subject[] {
  const carried = subjects.flatMap((subject) => carrySubject(subject, from, to) ?? []);
  return [...new Map(carried.map((subject) => [keyOf(subject), subject])).values()];
}
