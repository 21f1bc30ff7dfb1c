import type { LinkEnd, Scene } from "../wire.ts";

/** What a panel is about. A WAN link goes by its end at the lower-numbered node. */
export type Subject =
  | { kind: "network" }
  | { kind: "node"; node: number }
  | { kind: "link"; node: number; link: number }
  | { kind: "segment"; segment: number };

export function keyOf(subject: Subject): string {
  if (subject.kind === "link") return `link ${subject.node} ${subject.link}`;
  if (subject.kind === "node") return `node ${subject.node}`;
  return subject.kind === "segment" ? `segment ${subject.segment}` : "network";
}

/** Both ends of a WAN link, lower-numbered node first, or the one interface of any other. */
export function endsOfLink({ nodes }: Scene, { node, link }: LinkEnd): LinkEnd[] {
  const end = nodes[node].links[link - 1];
  if (end.type !== "wan") return [{ node, link }];
  return [{ node, link }, { node: end.peer, link: end.peerLink }].sort((a, b) => a.node - b.node);
}
