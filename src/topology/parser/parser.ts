/**
 * The grammar of a topology file. Parsing fills in a {@link Draft}.
 *
 * @module
 */

import { didYouMean } from "../../support/suggest.ts";
import { findAttribute, isAttribute } from "../attributes/attributes.ts";
import { BlockReader } from "./blocks.ts";
import type { Draft, DraftLink, DraftNode, DraftNodeType } from "./draft.ts";
import * as words from "../text/keywords.ts";
import { Lexer } from "../text/lexer.ts";
import type { NodeType } from "../network.ts";
import type { TopologyOptions } from "../options.ts";
import { EMPTY, type Layer, type Settings, withSetting } from "../attributes/settings.ts";
import { quoted } from "../text/source.ts";
import { COORDINATE, rangeProblem } from "../attributes/values.ts";

const COMPASS_STEP = 100;
const COPIES = /^x\d+$/i;
const ETHERNET_BANDWIDTH = { attribute: findAttribute("lan-bandwidth")!, value: 10e6 };
const APPLICATION_KEYS = [
  "messageRate",
  "minMessageSize",
  "maxMessageSize",
  "sendTo",
  "sendStart",
  "sendStop",
  "saturated",
];
/** cnet 3 dropped these keywords, so its files may use them as names of types. */
const ONLY_IN_OLD = ["node", "ethernet", "linktype"];

interface LinkType {
  kind: words.LinkKind;
  layer: Layer;
}

/** Parses the draft's source into it. */
export function parseInto(draft: Draft, options: TopologyOptions): void {
  new Parser(draft, options).file();
}

class Parser {
  readonly #lexer: Lexer;
  readonly #blocks: BlockReader;
  readonly #nodeTypes = new Map<string, DraftNodeType>();
  readonly #linkTypes = new Map<string, LinkType>();
  readonly #hints = new Set<string>();

  constructor(private readonly draft: Draft, private readonly options: TopologyOptions) {
    this.#lexer = new Lexer(draft.source, draft.warn);
    this.#blocks = new BlockReader(this.#lexer, () => this.#hint("microseconds"));
  }

  file(): void {
    const lexer = this.#lexer;
    while (!lexer.at("end")) {
      if (lexer.accept(",")) continue;
      if (lexer.at("}")) throw lexer.error('this "}" has no "{" to close');
      const at = lexer.start;
      const word = lexer.take("word", "an attribute or a node");
      if (lexer.at("=")) this.#topSetting(word, at);
      else if (!this.#node(word)) this.#definition(word, at);
    }
  }

  #hint(hint: "ethernet" | "microseconds"): void {
    if (this.#hints.has(hint)) return;
    this.#hints.add(hint);
    this.options.onOldSyntax?.(hint);
  }

  #topSetting(name: string, at: number): void {
    const { draft } = this;
    const setting = this.#blocks.setting(name, at, "top");
    const { key } = setting.attribute;
    if (key === "extension") {
      draft.extensions.push(setting.value as string);
    } else {
      if (key === "address") draft.topAddresses.push(at);
      draft.top = { ...draft.top, layer: withSetting(draft.top.layer, setting) };
    }
  }

  #definition(word: string, at: number): void {
    const { draft } = this;
    const keyword = word.toLowerCase();
    if (keyword === "var") {
      draft.top = { ...draft.top, variables: this.#blocks.variable(draft.top.variables) };
      return;
    }
    if (!words.DEFINITION_WORDS.has(keyword)) {
      throw this.#stray(word, at, [...words.DEFINITION_WORDS, ...this.#nodeTypes.keys()]);
    }
    const nameAt = this.#lexer.start;
    const name = this.#lexer.take("word", `a name after ${word}`);
    const nodeKind = words.NODE_TYPE_WORDS.get(keyword);
    const linkKind = words.LINK_TYPE_WORDS.get(keyword);
    if (nodeKind) {
      this.#declare(this.#nodeTypes, name, nameAt, this.#nodeType(name, nodeKind));
    } else if (linkKind) {
      const layer = this.#blocks.attributes(name, linkKind, EMPTY);
      this.#declare(this.#linkTypes, name, nameAt, { kind: linkKind, layer });
    } else if (keyword === "ethernet") {
      this.#ethernet(name);
    } else {
      const segment = draft.segment(name);
      segment.layer = this.#blocks.attributes(name, "segment", segment.layer);
    }
  }

  #declare<Type>(types: Map<string, Type>, name: string, at: number, type: Type): void {
    const key = name.toLowerCase();
    if (types.has(key)) this.draft.warnAt(at, `type ${quoted(name)} is redefined from here on`);
    types.set(key, type);
    this.#lexer.typeNames.add(key);
  }

  #nodeType(name: string, kind: NodeType): DraftNodeType {
    const type: DraftNodeType = { kind, inherited: this.draft.top, layer: EMPTY };
    for (const opening = this.#blocks.open(name); this.#blocks.more(opening);) {
      const at = this.#lexer.start;
      const word = this.#lexer.take("word", 'an attribute or "}"');
      if (this.#nodeSetting(word, at, type, kind)) continue;
      if (!words.BODY_WORDS.has(word)) throw this.#stray(word, at, []);
      throw this.#lexer.error("a node type holds only attributes, not links or places", at);
    }
    type.layer = type.layer.filter(({ attribute }) => attribute.key !== "address");
    return type;
  }

  /** Reads a node if `word` starts one. */
  #node(word: string): DraftNode | undefined {
    const lexer = this.#lexer;
    const type = typeNamed(word, this.#nodeTypes);
    const kind = type?.kind ?? words.NODE_WORDS.get(word.toLowerCase());
    if (!kind) return undefined;
    const at = lexer.start;
    const name = this.#name("a name, starting with a letter, for the node");
    const node = this.draft.define(name, at, kind, type);
    for (const opening = this.#blocks.open(name); this.#blocks.more(opening);) this.#bodyItem(node);
    if (lexer.at("word") && COPIES.test(lexer.text) && !typeNamed(lexer.text, this.#nodeTypes)) {
      this.draft.multiply(node, Number(lexer.text.slice(1)), lexer.start);
      lexer.next();
    }
    return node;
  }

  #name(what: string): string {
    return this.#lexer.take("word", what);
  }

  #bodyItem(node: DraftNode): void {
    const at = this.#lexer.start;
    const word = this.#lexer.take("word", 'an attribute, a link or "}"');
    const type = this.#lexer.at("=") ? undefined : typeNamed(word, this.#linkTypes);
    if (!type && this.#nodeSetting(word, at, node, node.kind!)) return;
    const keyword = word.toLowerCase();
    const kind = type?.kind ?? words.LINK_WORDS.get(keyword);
    if (kind) {
      const link = this.#link(node, kind, at);
      if (type) link.layer = type.layer.reduce(withSetting, link.layer);
      if (this.#lexer.at("{")) link.layer = this.#blocks.attributes(word, kind, link.layer, link);
    } else if (words.COMPASS.has(keyword)) {
      this.#placement(node, keyword, at);
    } else if (words.DEFINITION_WORDS.has(keyword) || this.#nodeTypes.has(keyword)) {
      throw this.#lexer.error(`expected "}" to close ${quoted(node.name)} before "${word}"`, at);
    } else {
      throw this.#stray(word, at, [...words.BODY_WORDS, ...this.#linkTypes.keys()]);
    }
  }

  /** Reads an attribute or a `var` of a node or node type, if `word` starts one. */
  #nodeSetting(word: string, at: number, owner: Settings, kind: NodeType): boolean {
    if (this.#lexer.at("=")) {
      const setting = this.#blocks.setting(word, at, "node");
      const relays = kind === "router" || kind === "accesspoint";
      if (relays && APPLICATION_KEYS.includes(setting.attribute.key)) {
        this.draft.warnAt(at, `${word} has no effect: ${kind}s have no application layer`);
      }
      owner.layer = withSetting(owner.layer, setting);
    } else if (word.toLowerCase() === "var") {
      owner.variables = this.#blocks.variable(owner.variables);
    } else {
      return false;
    }
    return true;
  }

  #link(node: DraftNode, kind: words.LinkKind, at: number): DraftLink {
    const { draft } = this;
    const lexer = this.#lexer;
    if (kind === "wlan") return draft.wlan(node, at);
    if (kind === "lan") {
      if (this.#atWord("to") || this.#atWord("join")) lexer.next();
      return draft.lan(node, draft.segment(this.#name("the name of a LAN segment")), at);
    }
    if (!this.#atWord("to")) throw lexer.expected('"to" and the name of a node');
    lexer.next();
    const nameAt = lexer.start;
    const peer = draft.mention(this.#name("the name of the node to link to"), nameAt);
    return draft.wan(node, peer, nameAt);
  }

  #atWord(keyword: string): boolean {
    return this.#lexer.at("word") && this.#lexer.text.toLowerCase() === keyword;
  }

  #placement(node: DraftNode, first: string, at: number): void {
    const lexer = this.#lexer;
    let [x, y] = words.COMPASS.get(first)!;
    for (; !this.#atWord("of"); lexer.next()) {
      const step = lexer.at("word") ? words.COMPASS.get(lexer.text.toLowerCase()) : undefined;
      if (step) [x, y] = [x + step[0], y + step[1]];
      else if (lexer.at("number")) [x, y] = [x * Number(lexer.text), y * Number(lexer.text)];
      else throw lexer.expected('"of" and the name of a node');
    }
    [x, y] = [x * COMPASS_STEP, y * COMPASS_STEP];
    if (rangeProblem(COORDINATE, x) || rangeProblem(COORDINATE, y)) {
      throw lexer.error("this is too far away for any map", at);
    }
    lexer.next();
    const nameAt = lexer.start;
    const anchor = this.draft.mention(this.#name('the name of a node after "of"'), nameAt);
    node.placement = { anchor, x, y };
    node.layer = node.layer.filter(({ attribute: { key } }) => key !== "x" && key !== "y");
  }

  /** cnet 2.0's segment, whose members are defined inside it, each after its NIC address. */
  #ethernet(name: string): void {
    const lexer = this.#lexer;
    const segment = this.draft.segment(name);
    segment.layer = withSetting(segment.layer, ETHERNET_BANDWIDTH);
    this.#hint("ethernet");
    let nicAddress = 0;
    for (const opening = this.#blocks.open(name); this.#blocks.more(opening);) {
      const at = lexer.start;
      const bareAddress = this.#blocks.optionalNicAddress();
      const word = bareAddress === undefined ? this.#name('a NIC address, a node or "}"') : "";
      if (bareAddress !== undefined || word.toLowerCase() === "nicaddr") {
        nicAddress = bareAddress ?? this.#blocks.nicAddress();
      } else if (lexer.at("=")) {
        segment.layer = withSetting(segment.layer, this.#blocks.setting(word, at, "segment"));
      } else {
        const before = this.draft.defined.length;
        const node = this.#node(word);
        if (!node) throw this.#stray(word, at, words.NODE_WORDS.keys());
        this.draft.lan(node, segment, at).nicAddress = nicAddress;
        for (const copy of this.draft.defined.slice(before)) {
          if (copy !== node) this.draft.lan(copy, segment, at);
        }
        nicAddress = 0;
      }
    }
  }

  /** The error for a word that starts nothing here. */
  #stray(word: string, at: number, candidates: Iterable<string>): Error {
    const lexer = this.#lexer;
    const keyword = word.toLowerCase();
    if (isAttribute(word)) return lexer.expected(`"=" after ${word}`);
    if (words.BODY_WORDS.has(keyword)) return lexer.error(`"${word}" belongs inside a node`, at);
    if (words.KEYWORDS.has(keyword)) return lexer.error(`expected "}" before "${word}"`, at);
    const [, first] = SENDTO_LIST.exec(lexer.source.text.slice(Math.max(0, at - 200), at)) ?? [];
    const suggestion = didYouMean(word, candidates);
    if (first && !suggestion) {
      return lexer.error(`several names need quotes, as in sendto = "${first} ${word}"`, at);
    }
    return lexer.error(`unknown word ${quoted(word)}${suggestion}`, at);
  }
}

/** What comes before the second name of a list that lacks its quotes. */
const SENDTO_LIST = /\bsendto\s*=\s*([\w-]+)[ \t,]+$/i;

/** A user's type, such as `Router`, beats a keyword written in another letter case. */
function typeNamed<Type>(word: string, types: Map<string, Type>): Type | undefined {
  if (types.size === 0 || (words.KEYWORDS.has(word) && !ONLY_IN_OLD.includes(word))) {
    return undefined;
  }
  return types.get(word.toLowerCase());
}
