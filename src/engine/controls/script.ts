/**
 * Controls as text: one to a line, as in `5s sever Perth Sydney`.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import {
  formatPeriod,
  isPeriodUnit,
  LONGEST_RUN,
  parsePeriod,
  periodAdvice,
} from "../../support/period.ts";
import { didYouMean } from "../../support/suggest.ts";
import { formatAttributeValue, type Network, parseAttributeValue } from "../../topology/mod.ts";
import { checkControl, type Control, type FrameControl, type TimedControl } from "./control.ts";
import { isLinkSetting, type SetControl, type Settable, SETTABLES } from "./settables.ts";

const FORMAT_VERSION = 1;
const HEADER = /^\s*#\s*denet script (\d+)/;
/** In a saved script, the comments that head its two parts. */
const GIVEN = "# Given by --at or --script. Each acts once, even if it is given again.";
const BY_HAND = "# Done by hand.";
const ACTIONS = ("sever repair partition heal crash reboot restart pause type press move set " +
  "lose corrupt delay duplicate spare show").split(" ");
const SHORT_NAMES = new Map<string, Settable>([
  ["loss", "probframeloss"],
  ["corruption", "probframecorrupt"],
  ["rate", "messagerate"],
  ["delay", "propagationdelay"],
]);
/** After a number these are units, even if a node has the same name. */
const USUAL_UNIT = /^([um]?s|[um]?secs?|mins?|hours?|bytes)$/i;
const OTHER_UNIT = /^(%|frames?|[KMG]?bps|[KM]B)$/i;

/** Finds nodes by name, ignoring case as topologies do. */
type Directory = Map<string, number>;

/** Reads one line word by word, remembering where it is for error messages. */
class Line {
  #position = 0;
  column = 1;
  length = 1;

  constructor(readonly text: string, readonly network: Network, readonly directory: Directory) {}

  get ended(): boolean {
    return /^\s*(#|$)/.test(this.text.slice(this.#position));
  }

  #take(pattern: RegExp, what: string): string {
    const rest = this.text.slice(this.#position);
    const blanks = rest.length - rest.trimStart().length;
    const word = pattern.exec(rest.slice(blanks))?.[0];
    this.column = this.#position + blanks + 1;
    this.length = word?.length ?? 1;
    if (!word) throw new InputError(`expected ${what}`);
    this.#position += blanks + word.length;
    return word;
  }

  word(what: string): string {
    return this.#take(/^[^\s#]+/, what);
  }

  /** Takes the next word if it is this one. */
  accepts(keyword: string): boolean {
    const isNext =
      /^\s*([^\s#]*)/.exec(this.text.slice(this.#position))![1].toLowerCase() === keyword;
    if (isNext) this.word(keyword);
    return isNext;
  }

  /** Frames by number, as in `2,5..7`. */
  frames(): { frame: number; last?: number }[] {
    const what = "the numbers of frames, such as 2 or 2,5..7";
    const list = this.#take(/^(?:[^\s#,]+,\s*)*[^\s#]+/, what);
    return list.split(/,\s*/).map((item) => {
      const [, frame, last] = /^(\d+)(?:\.\.(\d+))?$/.exec(item) ?? [];
      if (!frame) throw new InputError(`expected ${what}, not "${list}"`);
      return { frame: Number(frame), ...last && { last: Number(last) } };
    });
  }

  /** A number and its unit, with or without a blank between them. */
  amount(what: string): string {
    const [, next = ""] = /^\s*[\d.]+\s+([^\s#]+)/.exec(this.text.slice(this.#position)) ?? [];
    const namesNode = this.directory.has(next.toLowerCase());
    const isUnit = USUAL_UNIT.test(next) ||
      ((isPeriodUnit(next) || OTHER_UNIT.test(next)) && !namesNode);
    return this.#take(isUnit ? /^\S+\s+[^\s#]+/ : /^[^\s#]+/, what);
  }

  time(): number {
    const text = this.amount("a time, such as 5s");
    const time = parsePeriod(text)?.time;
    if (time === undefined) throw new InputError(`"${text}" is not a time; ${periodAdvice(text)}`);
    if (time > LONGEST_RUN) throw new InputError(`${text} is after the end of the longest run`);
    return time;
  }

  number(what: string): number {
    const word = this.word(what);
    if (/^-?\d+(\.\d+)?(e[-+]?\d+)?$/.test(word)) return Number(word);
    throw new InputError(`expected ${what}, not "${word}"`);
  }

  #nodeNamed(name: string): number {
    const number = this.directory.get(name.toLowerCase());
    if (number !== undefined) return number;
    const names = this.network.nodes.map((node) => wordFor(node.name));
    throw new InputError(`there is no node "${name}"${didYouMean(name, names)}`);
  }

  node(): number {
    return this.#nodeNamed(this.word("a node's name"));
  }

  /** The rest of the line as groups of nodes, as in `a b | c, d`. */
  groups(): number[][] {
    const groups: number[][] = [[]];
    while (!this.ended || groups.at(-1)!.length === 0) {
      const isEmpty = groups.at(-1)!.length === 0;
      const word = this.#take(isEmpty ? /^[^\s#,|]+/ : /^([,|]|[^\s#,|]+)/, "a node's name");
      if (word === "|") groups.push([]);
      else if (word !== ",") groups.at(-1)!.push(this.#nodeNamed(word));
    }
    return groups;
  }

  /** A link of `node`, given by its number or by the node at its other end. */
  link(node: number): { link: number; named: boolean } {
    const word = this.word("the node at the other end, or a link number");
    if (/^\d+$/.test(word)) return { link: Number(word), named: false };
    const peer = this.#nodeNamed(word);
    const { links, name } = this.network.nodes[node];
    const link = links.findIndex((end) => end.type === "wan" && end.peer === peer) + 1;
    if (link === 0) throw new InputError(`there is no WAN link from ${name} to ${word}`);
    return { link, named: true };
  }

  /** The rest of the line. Quotes, which may be curly, keep blanks at its ends. */
  typedText(): string {
    const text = this.#take(/^.*\S/s, "the text to type");
    if (/^“.*”$/s.test(text)) return text.slice(1, -1);
    try {
      return /^".*"$/s.test(text) ? JSON.parse(text) : text;
    } catch {
      return text;
    }
  }
}

function readSetting(line: Line, name: string): Control[] {
  const attribute = SHORT_NAMES.get(name) ?? SETTABLES.find((known) => known === name);
  if (!attribute) {
    const known = [...SHORT_NAMES.keys(), ...SETTABLES];
    const hint = didYouMean(name, known) || `; these can: ${known.join(", ")}`;
    throw new InputError(`"${name}" cannot be set during a run${hint}`);
  }
  const parsed = parseAttributeValue(attribute, line.amount(`a value for ${name}`));
  const value = typeof parsed === "boolean" ? Number(parsed) : parsed;
  const setting = { action: "set", attribute, value } as SetControl;
  if (line.ended) return [setting];
  const node = line.node();
  if (line.ended || !isLinkSetting(attribute)) return [{ ...setting, node }];
  const { link, named } = line.link(node);
  const end = line.network.nodes[node].links[link - 1];
  const near = { ...setting, node, link };
  return named && end.type === "wan"
    ? [near, { ...setting, node: end.peer, link: end.peerLink }]
    : [near];
}

function readHarm(line: Line, action: FrameControl["action"]): Control[] {
  const node = line.node();
  const frames = line.frames();
  const readReceiver = (): { receiver?: number } =>
    line.accepts("to") ? { receiver: line.node() } : {};
  const early = readReceiver();
  const harm = action === "delay"
    ? { action, duration: line.time() }
    : action === "corrupt" && line.accepts("byte")
    ? { action, byte: line.number("a byte's number, from 0") }
    : { action };
  const receiver = "receiver" in early ? early : readReceiver();
  return frames.map((chosen) => ({ ...harm, node, ...chosen, ...receiver }));
}

function readAction(line: Line): Control[] {
  const action = line.word(`an action: ${ACTIONS.join(", ")}`).toLowerCase();
  switch (action) {
    case "sever":
    case "repair": {
      const node = line.node();
      return [{ action, node, link: line.link(node).link }];
    }
    case "crash":
    case "reboot":
    case "restart":
      return [{ action, node: line.node() }];
    case "show": {
      const node = line.node();
      return [{ action, node, ...!line.ended && { variable: line.typedText() } }];
    }
    case "pause":
      return [{ action, node: line.node(), duration: line.time() }];
    case "type":
      return [{ action, node: line.node(), text: line.typedText() }];
    case "press":
      return [{ action, node: line.node(), button: line.number("a button number, 0 to 4") }];
    case "move": {
      const [node, x, y] = [line.node(), line.number("x"), line.number("y")];
      return [{ action, node, x, y, z: line.ended ? 0 : line.number("z") }];
    }
    case "lose":
    case "corrupt":
    case "delay":
    case "duplicate":
      return readHarm(line, action);
    case "partition":
      return [{ action, groups: line.groups() }];
    case "heal":
    case "spare":
      return [{ action }];
    case "set":
      return readSetting(line, line.word("an attribute").toLowerCase());
  }
  if (SHORT_NAMES.has(action)) return readSetting(line, action);
  const hint = didYouMean(action, ACTIONS) || `; the actions are ${ACTIONS.join(", ")}`;
  throw new InputError(`unknown action "${action}"${hint}`);
}

function readLine(line: Line): TimedControl[] {
  const version = Number(HEADER.exec(line.text)?.[1] ?? FORMAT_VERSION);
  if (version > FORMAT_VERSION) {
    throw new InputError(`this script has format ${version}, which needs a newer denet`);
  }
  if (line.ended) return [];
  const time = line.time();
  const controls = readAction(line);
  for (const control of controls) checkControl(control, line.network);
  if (!line.ended) throw new InputError(`unexpected "${line.word("")}"`);
  return controls.map((control) => ({ ...control, time }));
}

/** A node's name in a control, where `Host 1` of a JSON topology must be one word. */
export function wordFor(name: string): string {
  return name.replaceAll(" ", "_");
}

/** Reads a script, whose lines may be in any order. `file` names it in errors. */
export function parseScript(text: string, network: Network, file: string): TimedControl[] {
  return parseScripts([{ text, file }], network);
}

/**
 * Reads all the scripts of one run. A saved script repeats the controls that its run was given, and
 * each of those takes the place of its like in another script, so that it acts once.
 */
export function parseScripts(
  scripts: { text: string; file: string }[],
  network: Network,
): TimedControl[] {
  const all = scripts.flatMap(({ text, file }, script) =>
    readScript(text, network, file).map((entry) => ({ ...entry, script }))
  );
  if (!all.some(({ isRepeat }) => isRepeat)) return all.map(({ control }) => control);
  const likes = Map.groupBy(all, ({ control }) => formatControl(control, network));
  const kept = new Set(all);
  for (const repeat of all.toReversed().filter(({ isRepeat }) => isRepeat)) {
    if (!kept.has(repeat)) continue;
    const others = likes.get(formatControl(repeat.control, network))!
      .filter((other) => other.script !== repeat.script && kept.has(other));
    kept.delete(others[0]);
  }
  return [...kept].map(({ control }) => control);
}

function readScript(
  text: string,
  network: Network,
  file: string,
): { control: TimedControl; isRepeat: boolean }[] {
  let isRepeat = false;
  const directory = new Map(
    network.nodes.map((node, number) => [wordFor(node.name).toLowerCase(), number]),
  );
  return text.split(/\r\n?|\n/).flatMap((sourceLine, index) => {
    const line = new Line(sourceLine, network, directory);
    if (sourceLine === GIVEN || sourceLine === BY_HAND) isRepeat = sourceLine === GIVEN;
    try {
      return readLine(line).map((control) => ({ control, isRepeat }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { column, length } = line;
      throw new InputError(error.message, { file, line: index + 1, column, length, sourceLine });
    }
  });
}

function harmOperands(control: FrameControl, { nodes }: Network): string[] {
  const { node, frame, last, receiver } = control;
  const words = [wordFor(nodes[node].name), last === undefined ? `${frame}` : `${frame}..${last}`];
  if (receiver !== undefined) words.push(`to ${wordFor(nodes[receiver].name)}`);
  if (control.action === "delay") words.push(formatPeriod(control.duration));
  if (control.action === "corrupt" && control.byte !== undefined) {
    words.push(`byte ${control.byte}`);
  }
  return words;
}

function operandsOf(control: Control, network: Network): (string | number | undefined)[] {
  const node = control.node === undefined ? undefined : network.nodes[control.node];
  switch (control.action) {
    case "sever":
    case "repair": {
      const end = node!.links[control.link - 1];
      return [
        wordFor(node!.name),
        end.type === "wan" ? wordFor(network.nodes[end.peer].name) : control.link,
      ];
    }
    case "lose":
    case "corrupt":
    case "delay":
    case "duplicate":
      return harmOperands(control, network);
    case "partition": {
      const names = (group: number[]): string =>
        group.map((n) => wordFor(network.nodes[n].name)).join(" ");
      return [control.groups.map(names).join(" | ")];
    }
    case "heal":
    case "spare":
      return [];
    case "pause":
      return [wordFor(node!.name), formatPeriod(control.duration)];
    case "type":
      return [wordFor(node!.name), JSON.stringify(control.text)];
    case "show":
      return [wordFor(node!.name), control.variable && JSON.stringify(control.variable)];
    case "press":
      return [wordFor(node!.name), control.button];
    case "move":
      return [wordFor(node!.name), control.x, control.y, control.z];
    case "set": {
      const { attribute, value } = control;
      const text = formatAttributeValue(attribute, attribute === "trace" ? value !== 0 : value);
      return [attribute, text, node && wordFor(node.name), control.link];
    }
    default:
      return [wordFor(node!.name)];
  }
}

/** One line of a script. */
export function formatControl(control: TimedControl, network: Network): string {
  const words = [formatPeriod(control.time), control.action, ...operandsOf(control, network)];
  return words.filter((word) => word !== undefined).join(" ");
}

/** A script that {@link parseScript} reads back as the `given` controls, then the others. */
export function formatScript(
  controls: readonly TimedControl[],
  network: Network,
  given: readonly TimedControl[] = [],
): string {
  const linesOf = (some: readonly TimedControl[]): string[] =>
    some.map((control) => formatControl(control, network));
  const first = given.length > 0 ? [GIVEN, ...linesOf(given), BY_HAND] : [];
  return [`# denet script ${FORMAT_VERSION}`, ...first, ...linesOf(controls), ""].join("\n");
}
