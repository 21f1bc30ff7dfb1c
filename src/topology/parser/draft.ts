/**
 * A network as far as the file has described it: who was mentioned when, under which defaults.
 * Offsets (`at`) point into the source, for messages.
 *
 * @module
 */

import { grouped } from "../../support/digits.ts";
import type { LinkKind } from "../text/keywords.ts";
import { LIMITS, nameLengthProblem } from "../limits.ts";
import type { NodeType } from "../network.ts";
import { EMPTY, type Layer, type Settings } from "../attributes/settings.ts";
import { describe, mistake, quoted, type Source, type Warn } from "../text/source.ts";

/** A `hosttype` or the like. */
export interface DraftNodeType extends Settings {
  kind: NodeType;
  /** The top level as it stood at the type's definition. */
  inherited: Settings;
}

/** Where `east of` and the like put a node. */
export interface RelativePosition {
  anchor: DraftNode;
  x: number;
  y: number;
}

/** A node, with the settings of its own body. */
export interface DraftNode extends Settings {
  name: string;
  number: number;
  /** Its definition, or until there is one its first mention. */
  at: number;
  /** Absent until it is defined. */
  kind?: NodeType;
  type?: DraftNodeType;
  /** The top level as it stood at the node's first mention. */
  inherited: Settings;
  placement?: RelativePosition;
  links: DraftLink[];
}

/** One end of a link. */
export interface DraftLink {
  kind: LinkKind;
  node: DraftNode;
  number: number;
  /** Its rank among all the links written in bodies; 0 if only the far end names it. */
  written: number;
  /** For a LAN interface, its segment's settings when it joined. */
  inherited: Layer;
  /** Its link type's settings, then its block's. */
  layer: Layer;
  /** 0 means the default. */
  nicAddress: number;
  farEnd?: DraftLink;
  segment?: DraftSegment;
}

/** An Ethernet segment. */
export interface DraftSegment {
  name: string;
  index: number;
  /** The top level's LAN settings at its first mention, then its own. */
  layer: Layer;
  /** In order of joining. */
  members: DraftNode[];
}

/** Up to this many links, searching a node's list beats an index. */
const SHORT_LIST = 16;

/** Collects the nodes, links and segments of a topology, in cnet's order. */
export class Draft {
  /** In order of first mention. */
  readonly nodes: DraftNode[] = [];
  /** In order of definition. */
  readonly defined: DraftNode[] = [];
  readonly segments: DraftSegment[] = [];
  readonly extensions: string[] = [];
  /** Where `address` is set at top level, which only the old profiles heed. */
  readonly topAddresses: number[] = [];
  /** Replaced, never changed, so that a node can keep the one it first saw. */
  top: Readonly<Settings>;

  readonly #nodesByName = new Map<string, DraftNode>();
  readonly #segmentsByName = new Map<string, DraftSegment>();
  /** The WAN ends of each node with many links, by the node at the far end. */
  readonly #hubs = new Map<DraftNode, Map<DraftNode | undefined, DraftLink>>();
  #links = 0;
  #written = 0;

  constructor(readonly source: Source, defaults: Layer, readonly warn: Warn) {
    this.top = { layer: defaults };
  }

  /** Reports something doubtful at an offset. */
  warnAt(at: number, problem: string): void {
    this.warn(() => describe(this.source, at, problem));
  }

  /** The node of this name, numbered now if it is new. */
  mention(name: string, at: number): DraftNode {
    const key = name.toLowerCase();
    let node = this.#nodesByName.get(key);
    if (node) return node;
    this.#needRoom(1, 0, at);
    this.#checkName(name, at);
    node = {
      name,
      number: this.nodes.length,
      at,
      kind: undefined,
      type: undefined,
      inherited: this.top,
      layer: EMPTY,
      variables: undefined,
      placement: undefined,
      links: [],
    };
    this.nodes.push(node);
    this.#nodesByName.set(key, node);
    return node;
  }

  /** Starts a node's definition. As in cnet 2.0, a second one adds to the first. */
  define(name: string, at: number, kind: NodeType, type?: DraftNodeType): DraftNode {
    const node = this.mention(name, at);
    if (node.kind === undefined) {
      node.kind = kind;
      node.at = at;
      this.defined.push(node);
    } else if (node.kind === kind) {
      this.warnAt(at, `node ${quoted(name)} is defined again; both definitions apply`);
    } else {
      throw mistake(this.source, at, `${quoted(name)} is already defined as a ${node.kind}`);
    }
    node.type = type ?? node.type;
    return node;
  }

  /** The segment of this name, created now if it is new. */
  segment(name: string): DraftSegment {
    const key = name.toLowerCase();
    let segment = this.#segmentsByName.get(key);
    if (segment) return segment;
    const layer = this.top.layer.filter(({ attribute }) => attribute.kind === "lan");
    segment = { name, index: this.segments.length, layer, members: [] };
    this.segments.push(segment);
    this.#segmentsByName.set(key, segment);
    return segment;
  }

  /** `node`'s end of its one WAN link to `peer`. Both ends are created if there is none. */
  wan(node: DraftNode, peer: DraftNode, at: number): DraftLink {
    if (node === peer) throw mistake(this.source, at, `${quoted(node.name)} cannot link to itself`);
    let link = this.#findWan(node, peer);
    if (!link) {
      link = this.#addLink("wan", node, at);
      link.farEnd = this.#addLink("wan", peer, at);
      link.farEnd.farEnd = link;
      this.#hubs.get(node)?.set(peer, link);
      this.#hubs.get(peer)?.set(node, link.farEnd);
    }
    return this.#write(link);
  }

  /** A new interface on `segment`. */
  lan(node: DraftNode, segment: DraftSegment, at: number): DraftLink {
    const link = this.#addLink("lan", node, at);
    link.segment = segment;
    link.inherited = segment.layer;
    segment.members.push(node);
    return this.#write(link);
  }

  /** A new wireless interface. */
  wlan(node: DraftNode, at: number): DraftLink {
    return this.#write(this.#addLink("wlan", node, at));
  }

  /** Turns `original` into `count` numbered nodes, alike but for their addresses. */
  multiply(original: DraftNode, count: number, at: number): void {
    if (count < 1) throw mistake(this.source, at, "the number of copies must be at least 1");
    const ends = original.links.reduce((sum, link) => sum + (link.farEnd ? 2 : 1), 0);
    this.#needRoom(count - 1, (count - 1) * ends, at);
    const stem = original.name;
    const digits = Math.min(3, String(count).length);
    const nameOf = (index: number): string => stem + String(index).padStart(digits, "0");
    const layer = original.layer.filter(({ attribute }) => attribute.key !== "address");
    const links = [...original.links];
    this.#rename(original, nameOf(0), at);
    for (let index = 1; index < count; index++) {
      const copy = this.mention(nameOf(index), at);
      if (copy.kind) throw this.#nameTaken(copy.name, at);
      this.define(copy.name, original.at, original.kind!, original.type);
      copy.inherited = original.inherited;
      copy.layer = layer;
      copy.variables = original.variables;
      copy.placement = original.placement;
      for (const link of links) this.#copyLink(link, copy, at);
    }
  }

  #checkName(name: string, at: number): void {
    const problem = nameLengthProblem(name);
    if (problem) throw mistake(this.source, at, problem);
  }

  #rename(node: DraftNode, name: string, at: number): void {
    this.#checkName(name, at);
    if (this.#nodesByName.has(name.toLowerCase())) throw this.#nameTaken(name, at);
    this.#nodesByName.delete(node.name.toLowerCase());
    this.#nodesByName.set(name.toLowerCase(), node);
    node.name = name;
  }

  #nameTaken(name: string, at: number): Error {
    return mistake(this.source, at, `a copy would be called ${quoted(name)}, a name already used`);
  }

  #copyLink(link: DraftLink, node: DraftNode, at: number): void {
    const copy = link.farEnd
      ? this.wan(node, link.farEnd.node, at)
      : link.segment
      ? this.lan(node, link.segment, at)
      : this.wlan(node, at);
    copy.layer = link.layer;
  }

  #findWan(node: DraftNode, peer: DraftNode): DraftLink | undefined {
    if (node.links.length <= SHORT_LIST) {
      return node.links.find((link) => link.farEnd?.node === peer);
    }
    let index = this.#hubs.get(node);
    if (!index) {
      index = new Map(node.links.map((link) => [link.farEnd?.node, link]));
      this.#hubs.set(node, index);
    }
    return index.get(peer);
  }

  #addLink(kind: LinkKind, node: DraftNode, at: number): DraftLink {
    this.#needRoom(0, 1, at);
    this.#links++;
    const link: DraftLink = {
      kind,
      node,
      number: node.links.length + 1,
      written: 0,
      inherited: EMPTY,
      layer: EMPTY,
      nicAddress: 0,
      farEnd: undefined,
      segment: undefined,
    };
    node.links.push(link);
    return link;
  }

  #write(link: DraftLink): DraftLink {
    link.written ||= ++this.#written;
    return link;
  }

  #needRoom(nodes: number, links: number, at: number): void {
    if (this.nodes.length + nodes > LIMITS.nodes) {
      throw mistake(this.source, at, `too many nodes: the limit is ${grouped(LIMITS.nodes)}`);
    }
    if (this.#links + links > LIMITS.links) {
      throw mistake(this.source, at, `too many link ends: the limit is ${grouped(LIMITS.links)}`);
    }
  }
}
