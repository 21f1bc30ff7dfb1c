/**
 * The JSON topologies of the Python labs. Reading one fills in a {@link Draft}.
 *
 * @module
 */

import { didYouMean } from "../../support/suggest.ts";
import { quoteSource } from "../../support/words.ts";
import { findAttribute } from "../attributes/attributes.ts";
import { type Layer, withSetting } from "../attributes/settings.ts";
import type { Draft, DraftLink, DraftNode, DraftSegment } from "../parser/draft.ts";
import { mistake, quoted } from "../text/source.ts";
import { Fields } from "./fields.ts";
import { parseJson } from "./syntax.ts";

const OF_WIRES = ["bandwidth", "propagationdelay"];
const CHANCES = ["probframeloss", "probframecorrupt"];
const LISTS = ["hosts", "mobiles", "lansegments"];
const TOP_KEYS = ["module", "messagerate", ...OF_WIRES, ...CHANCES, ...LISTS];
const NODE_KEYS = ["name", "x", "y", "messagerate", "links"];
const LINK_KEYS = ["to", "lan to", ...OF_WIRES, ...CHANCES];
const SEGMENT_KEYS = ["name", "bandwidth"];

const MAP_SIDE = 1000;
/** A suggestion is sought among this many names, so that a huge network stays quick. */
const NAMES_COMPARED = 1000;

type Values = Record<string, string | number | undefined>;

/** `layer` and the attributes that have values. */
function extended(layer: Layer, values: Values): Layer {
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined) layer = withSetting(layer, { attribute: findAttribute(name)!, value });
  }
  return layer;
}

function chancesOf(fields: Fields, kinds: string[]): Values {
  return Object.fromEntries(CHANCES.flatMap((key) => {
    const chance = fields.chance(key);
    return kinds.map((kind) => [`${kind}-${key}`, chance]);
  }));
}

/** The labs scatter unplaced nodes at random. This is as even, and the same in every run. */
function scattered(number: number, step: number): number {
  return Math.floor((0.5 + number * step) % 1 * MAP_SIDE);
}

/** Parses the draft's source into it. */
export function readLabsInto(draft: Draft): void {
  new LabsReader(draft).file();
}

class LabsReader {
  readonly #nodes = new Map<string, DraftNode>();
  readonly #namesByWord = new Map<string, string>();
  readonly #segments = new Map<string, DraftSegment>();
  readonly #described = new Set<DraftLink>();

  constructor(private readonly draft: Draft) {}

  file(): void {
    const { draft } = this;
    const top = new Fields(draft, parseJson(draft.source), "a topology", TOP_KEYS);
    this.#defaults(top);
    for (const json of top.list("lansegments")) {
      this.#segment(new Fields(draft, json, "a LAN segment", SEGMENT_KEYS));
    }
    // Nodes are numbered as they are listed, so all exist before any link does.
    const nodes = (["host", "mobile"] as const).flatMap((kind) =>
      top.list(`${kind}s`).map((json, index) => {
        const fields = new Fields(draft, json, `a ${kind}`, NODE_KEYS);
        return { fields, node: this.#node(fields, kind, index) };
      })
    );
    for (const { fields, node } of nodes) {
      const links = fields.list("links");
      if (node.kind === "host") {
        for (const json of links) this.#link(node, new Fields(draft, json, "a link", LINK_KEYS));
        continue;
      }
      draft.wlan(node, fields.at);
      if (links.length > 0) draft.warnAt(links[0].at, "a mobile's links are ignored");
    }
  }

  #defaults(top: Fields): void {
    const module = top.text("module")?.trim();
    const layer = extended(this.draft.top.layer, {
      profile: "labs",
      compile: module && quoteSource(module.replace(/(\.py)?$/, ".py")),
      mapwidth: MAP_SIDE,
      mapheight: MAP_SIDE,
      messagerate: top.time("messagerate"),
      bandwidth: top.rate("bandwidth") ?? 56 * 2 ** 10,
      propagationdelay: top.time("propagationdelay") ?? 2_500_000,
      "lan-bandwidth": 10 * 2 ** 20,
      ...chancesOf(top, ["wan", "lan", "wlan"]),
    });
    this.draft.top = { layer };
  }

  #segment(fields: Fields): void {
    const name = fields.name("name");
    if (name === undefined) throw fields.error("name", 'a LAN segment needs a "name"');
    const segment = this.draft.segment(name);
    if (this.#segments.has(segment.name)) {
      throw fields.error("name", `there is already a segment called ${quoted(segment.name)}`);
    }
    segment.layer = extended(segment.layer, { "lan-bandwidth": fields.rate("bandwidth") });
    this.#segments.set(name, segment);
  }

  #node(fields: Fields, kind: "host" | "mobile", index: number): DraftNode {
    const name = fields.name("name") ?? `${kind === "host" ? "Host" : "Mobile"} ${index + 1}`;
    const at = fields.placeOf("name");
    const node = this.draft.mention(name, at);
    // A control has "_" where a name has a space.
    const word = name.replaceAll(" ", "_").toLowerCase(), twin = this.#namesByWord.get(word);
    if (twin) throw fields.error("name", `there is already a node called ${quoted(twin)}`);
    this.#namesByWord.set(word, name);
    this.draft.define(name, at, kind);
    node.layer = extended(node.layer, {
      x: fields.coordinate("x") ?? scattered(node.number, 0.7548776662),
      y: fields.coordinate("y") ?? scattered(node.number, 0.569840291),
      messagerate: fields.time("messagerate"),
    });
    this.#nodes.set(name, node);
    return node;
  }

  #link(node: DraftNode, fields: Fields): void {
    const { draft } = this;
    if (fields.has("to") === fields.has("lan to")) {
      throw mistake(draft.source, fields.at, 'a link needs one of "to" and "lan to"');
    }
    const wire = {
      bandwidth: fields.rate("bandwidth"),
      propagationdelay: fields.time("propagationdelay"),
    };
    if (fields.has("lan to")) {
      const segment = this.#find(this.#segments, fields, "lan to", "LAN segment");
      const link = draft.lan(node, segment, fields.at);
      link.layer = extended(link.layer, chancesOf(fields, ["lan"]));
      for (const key of OF_WIRES.filter((key) => fields.has(key))) {
        draft.warnAt(fields.placeOf(key), `${key} is ignored on a link to a LAN segment`);
      }
      return;
    }
    const peer = this.#find(this.#nodes, fields, "to", "host"), at = fields.placeOf("to");
    if (peer.kind === "mobile") throw fields.error("to", "a wire cannot lead to a mobile");
    const link = draft.wan(node, peer, at);
    const layer = extended(link.layer, { ...wire, ...chancesOf(fields, ["wan"]) });
    if (this.#described.has(link)) draft.warnAt(at, "this link is listed again; the first applies");
    else link.layer = layer;
    this.#described.add(link);
  }

  #find<Item>(named: Map<string, Item>, fields: Fields, key: string, what: string): Item {
    const name = fields.text(key)!, item = named.get(name);
    if (item) return item;
    const advice = didYouMean(name, named.keys().take(NAMES_COMPARED));
    throw fields.error(key, `there is no ${what} called ${quoted(name)}${advice}`);
  }
}
