/**
 * Turns a {@link Draft} into a {@link Network} by applying each layer of settings in turn.
 *
 * @module
 */

import { didYouMean } from "../../support/suggest.ts";
import type { AttributeScope } from "../attributes/attributes.ts";
import type { Draft, DraftLink, DraftNode, DraftSegment } from "./draft.ts";
import { layOut } from "./layout.ts";
import type * as net from "../network.ts";
import type { TopologyOptions } from "../options.ts";
import {
  apply,
  type Defaults,
  EMPTY,
  initialValues,
  type Layer,
  type Settings,
} from "../attributes/settings.ts";
import { describe, mistake, quoted } from "../text/source.ts";
import { NodeStrings } from "../attributes/strings.ts";

/** These take the file's last top-level value, wherever the node stands. */
const FINAL_KEYS = ["messageRate", "minMessageSize", "maxMessageSize"];

/** A suggestion is sought among this many names, so that a huge network stays quick. */
const NAMES_COMPARED = 1000;

const OLD_PROFILES = ["2.0", "1.7"];

interface FileAttributes {
  profile?: net.Network["profile"];
  traceFile?: string;
  extension?: string;
  numberAsWritten: boolean;
}

/** The network that `draft` describes, not yet checked. Draft nodes end up in its order. */
export function resolve(draft: Draft, overrides: Settings, options: TopologyOptions): net.Network {
  const file = initialValues<FileAttributes>("file");
  const map = initialValues<net.MapAttributes>("map");
  for (const layer of [draft.top.layer, overrides.layer]) {
    apply(file, "file", layer);
    apply(map, "map", layer);
  }
  const profile = file.profile || options.profile === "labs"
    ? options.profile ?? file.profile
    : undefined;
  const oldDefaults = profile ? OLD_PROFILES.includes(profile) : options.oldDefaults ?? false;
  if (!oldDefaults) {
    for (const at of draft.topAddresses) draft.warnAt(at, "an address at top level is ignored");
  }
  defineLinkedNodes(draft);
  if (file.numberAsWritten) numberAsWritten(draft);
  const resolver = new Resolver(
    draft,
    overrides,
    oldDefaults ? "old" : profile === "labs" ? profile : undefined,
  );
  const network: net.Network = {
    nodes: draft.nodes.map((node) => resolver.node(node)),
    segments: draft.segments.map((segment) => resolver.segment(segment)),
    map,
    extensions: file.extension === undefined ? draft.extensions : [file.extension],
  };
  if (profile) network.profile = profile;
  if (file.traceFile !== undefined) network.traceFile = file.traceFile;
  layOut(network, draft);
  return network;
}

/** `01:NN:NN:NN:NN:LL` as in cnet, until the node's number needs more than a byte. */
function defaultNicAddress(node: number, link: number): number {
  return 2 ** 40 + (node < 256 ? node * 0x01010101 : node) * 256 + link % 256;
}

/** As in cnet 2.0, a node that is linked to but never defined is a host. */
function defineLinkedNodes(draft: Draft): void {
  const count = Math.min(draft.defined.length, NAMES_COMPARED);
  for (const node of draft.nodes) {
    if (node.kind) continue;
    const problem = (outcome: string): string => {
      const names = draft.defined.slice(0, count).map(({ name }) => name);
      return `node ${quoted(node.name)} is never defined${outcome}${didYouMean(node.name, names)}`;
    };
    if (node.links.length === 0) throw mistake(draft.source, node.at, problem(""));
    draft.warn(() => describe(draft.source, node.at, problem(", so it becomes a host")));
    draft.define(node.name, node.at, "host");
  }
}

function numberAsWritten(draft: Draft): void {
  const rank = (link: DraftLink): number => link.written || Number.MAX_SAFE_INTEGER;
  draft.defined.forEach((node, number) => {
    node.number = number;
    draft.nodes[number] = node;
    node.links.sort((a, b) => rank(a) - rank(b)).forEach((link, i) => link.number = i + 1);
  });
}

class Resolver {
  readonly #node: net.NetworkNode;
  readonly #wan: net.WanLink;
  readonly #lan: net.LanLink;
  readonly #wlan: net.WlanLink;
  readonly #radio = initialValues<net.Radio>("radio");
  readonly #segment: net.Segment;
  /** The top-level node settings that reach back to nodes mentioned before them. */
  readonly #final: Layer;
  readonly #firstAddress: number;
  readonly #strings = new NodeStrings();

  constructor(
    private readonly draft: Draft,
    private readonly overrides: Settings,
    private readonly defaults: Defaults,
  ) {
    const initial = <Fields>(scope: AttributeScope, more: object): Fields => ({
      ...more,
      ...initialValues<Fields>(scope, defaults),
    });
    this.#node = initial("node", { name: "", type: "host", vars: {}, links: [] });
    this.#wan = initial("wan", { type: "wan", peer: 0, peerLink: 0, nicAddress: 0 });
    this.#lan = initial("lan", { type: "lan", segment: 0, nicAddress: 0 });
    this.#wlan = initial("wlan", { type: "wlan", radio: this.#radio, nicAddress: 0 });
    this.#segment = initial("segment", { ...this.#lan, x: NaN, y: NaN });

    const top = { ...this.#node };
    apply(top, "node", draft.top.layer);
    this.#firstAddress = defaults === "old" && top.address !== -1 ? top.address : 0;
    this.#final = draft.top.layer.flatMap(({ attribute, value }) => {
      if (attribute.key === "trace") return top.trace ? [{ attribute, value: true }] : [];
      if (attribute.key === "address") return [{ attribute, value: -1 }];
      return FINAL_KEYS.includes(attribute.key) ? [{ attribute, value }] : [];
    });
  }

  node(draft: DraftNode): net.NetworkNode {
    const { type } = draft;
    const inherited = type?.inherited ?? draft.inherited;
    const node = { ...this.#node };
    node.name = draft.name;
    node.type = draft.kind!;
    apply(node, "node", inherited.layer);
    apply(node, "node", this.#final);
    apply(node, "node", type?.layer ?? EMPTY);
    if (draft.placement) node.x = node.y = NaN;
    apply(node, "node", draft.layer);
    apply(node, "node", this.overrides.layer);
    if (node.address === -1) node.address = (this.#firstAddress + draft.number) | 0;
    node.z ||= 0;
    // Until here these hold their attributes' text.
    if (node.rebootArgs !== undefined) node.rebootArgs = this.#strings.split(`${node.rebootArgs}`);
    if (node.sendTo !== undefined) {
      node.sendTo = this.#strings.split(`${node.sendTo}`.replaceAll(",", " "));
    }
    node.vars = this.#strings.variables(inherited, type, draft, this.overrides);
    node.links = draft.links.map((link) => this.#link(link));
    return node;
  }

  segment(draft: DraftSegment): net.Segment {
    const values = { ...this.#segment };
    apply(values, "node", draft.layer);
    for (const layer of [draft.layer, this.overrides.layer]) {
      apply(values, "lan", layer);
      apply(values, "segment", layer);
    }
    const { x, y, bandwidth, jitter, slotTime } = values;
    return { name: draft.name, x, y, bandwidth, jitter, slotTime };
  }

  #link(draft: DraftLink): net.NetworkLink {
    const { node, farEnd, segment } = draft;
    let link: net.NetworkLink;
    if (farEnd) {
      link = { ...this.#wan };
      link.peer = farEnd.node.number;
      link.peerLink = farEnd.number;
    } else if (segment) {
      link = { ...this.#lan };
      link.segment = segment.index;
    } else {
      link = { ...this.#wlan };
      link.radio = { ...this.#radio };
      this.#applyLinkLayers(link.radio, "radio", draft);
    }
    this.#applyLinkLayers(link, draft.kind, draft);
    // cnet leaves the higher-numbered end of a WAN link without an address.
    const hasDefault = !farEnd || node.number < farEnd.node.number;
    link.nicAddress = draft.nicAddress ||
      (hasDefault ? defaultNicAddress(node.number, draft.number) : 0);
    return link;
  }

  #applyLinkLayers(target: object, scope: AttributeScope, link: DraftLink): void {
    const { node } = link;
    const top = this.defaults === "old" ? this.draft.top : node.inherited;
    apply(target, scope, link.segment ? link.inherited : top.layer);
    if (node.type) apply(target, scope, node.type.layer);
    apply(target, scope, node.layer);
    apply(target, scope, link.layer);
    apply(target, scope, this.overrides.layer);
  }
}
