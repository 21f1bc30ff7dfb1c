/**
 * The one table of attributes, which drives parsing, defaults, overriding, checking and printing.
 *
 * @module
 */

import { MAX_STAGED_BYTES } from "../../../core-wasm/assembly/abi.ts";
import { didYouMean } from "../../support/suggest.ts";
import { LINK_KINDS, type LinkKind } from "../text/keywords.ts";
import type { LinkAttributes, MapAttributes, NetworkNode, Radio, WanLink } from "../network.ts";
import { quoted } from "../text/source.ts";
import * as v from "./values.ts";

/** The protocol of a node that names none. */
export const DEFAULT_COMPILE = "protocol.c";

/** The kind of object that holds an attribute's value. */
export type AttributeScope = "file" | "map" | "node" | LinkKind | "radio" | "segment" | "ignored";

/** One attribute. A link attribute has an entry for each kind of link. */
export interface Attribute {
  /** The printed spelling, with its prefix. */
  name: string;
  scope: AttributeScope;
  /** The field that holds the value. */
  key: string;
  type: v.ValueType;
  initial?: v.Value;
  /** The default of cnet 2.0.10, where it differs. */
  old?: v.Value;
  /** The default of the `labs` profile, where it differs. */
  labs?: v.Value;
  /** The kind of link it describes, if any. */
  kind?: LinkKind;
  /** Printed among the defaults even when it has its initial value. */
  listed?: boolean;
}

type Extras = Pick<Attribute, "old" | "labs" | "listed">;
/** Spellings separated by spaces, the field, the type and the default. */
type Row<Key, Initial = v.Value> = [string, Key, v.ValueType, Initial?, Extras?];

const listed = true;

const FILE_ROWS: Row<"profile" | "traceFile" | "extension" | "numberAsWritten">[] = [
  ["profile", "profile", "profile"],
  ["tracefile", "traceFile", "string"],
  ["extension", "extension", "string"],
  ["numberaswritten", "numberAsWritten", "bool", false],
];

const MAP_ROWS: Row<keyof MapAttributes>[] = [
  ["mapimage bgimage", "image", "string"],
  ["maptile", "tile", "string", "clouds.gif", { listed }],
  ["mapcolour mapcolor bgcolour bgcolor", "colour", "string"],
  ["mapgrid", "grid", v.DISTANCE, 0],
  ["maphex bghex", "hex", v.DISTANCE, 0],
  ["mapwidth", "width", v.DISTANCE, 0],
  ["mapheight", "height", v.DISTANCE, 0],
  ["mapscale", "scale", v.SCALE, 1],
  ["mapmargin", "margin", v.DISTANCE, 0],
  ["drawnodes", "drawNodes", "bool", true],
  ["drawlinks", "drawLinks", "bool", true],
  ["drawframes", "drawFrames", "bool", false],
  ["showcostperframe", "showCostPerFrame", "bool", false],
  ["showcostperbyte", "showCostPerByte", "bool", false],
  ["positionerror", "positionError", v.DISTANCE, 0],
];

const NODE_ROWS: Row<keyof NetworkNode>[] = [
  ["x", "x", v.COORDINATE, NaN],
  ["y", "y", v.COORDINATE, NaN],
  ["z", "z", v.COORDINATE, 0],
  ["address", "address", v.ADDRESS, -1],
  ["compile sourcefile sourcefiles", "compile", "string", DEFAULT_COMPILE, { listed }],
  ["rebootfunc", "rebootFunction", "string"],
  ["rebootargs rebootargv args argv", "rebootArgs", "string"],
  ["nodemtbf", "mtbf", v.TIME, 0, { listed }],
  ["nodemttr", "mttr", v.TIME, 0, { listed }],
  ["messagerate", "messageRate", v.TIME, 1e6, { listed }],
  ["minmessagesize", "minMessageSize", v.SIZE, 48, { listed, old: 100, labs: 1 }],
  ["maxmessagesize", "maxMessageSize", v.SIZE, 32768, { listed, old: 8192, labs: 300 }],
  ["sendto", "sendTo", "names"],
  ["sendstart", "sendStart", v.TIME],
  ["sendstop", "sendStop", v.TIME],
  ["saturated", "saturated", "bool"],
  ["outputfile logfile", "outputFile", "string"],
  ["trace", "trace", "bool", false],
  ["icontitle", "iconTitle", "string", "%i: %n"],
  ["winopen", "winOpen", "bool", false],
  ["allow", "allow", "string"],
];

/** Icons and window positions, which have no counterpart here. */
const IGNORED_ROWS: Row<"">[] = [
  ["winx", "", v.INTEGER],
  ["winy", "", v.INTEGER],
  ["icon ostype osname os", "", "string"],
];

/** A list gives the defaults for WAN, LAN and WLAN. */
const LINK_ROWS: Row<keyof LinkAttributes, v.Value | number[]>[] = [
  ["bandwidth", "bandwidth", v.RATE, [56e3, 10e6, 11e6], { listed, old: 100e6 }],
  ["mtu transmitbufsize", "mtu", v.SIZE, [33792, 1518, 2346], { listed, labs: MAX_STAGED_BYTES }],
  ["jitter", "jitter", v.TIME, 0, { listed }],
  ["propagationdelay delay", "propagationDelay", v.TIME, [100e3, 52, 5], { listed, old: 1e6 }],
  ["linkmtbf mtbf", "mtbf", v.TIME, 0, { listed }],
  ["linkmttr mttr", "mttr", v.TIME, 0, { listed }],
  ["costperbyte", "costPerByte", v.COST, 0, { listed }],
  ["costperframe", "costPerFrame", v.COST, 0, { listed }],
  ["probframecorrupt", "probFrameCorrupt", v.CHANCE, 0, { listed }],
  ["probframeloss", "probFrameLoss", v.CHANCE, 0, { listed }],
  ["ber", "ber", v.PROBABILITY, 0],
  ["buffered", "buffered", "bool", true],
  ["lossburst", "lossBurst", v.BURST],
];

const WAN_ROWS: Row<keyof WanLink>[] = [
  ["queuelimit", "queueLimit", "queueLimit"],
  ["probframeduplicate", "probFrameDuplicate", v.CHANCE],
  ["probframereorder", "probFrameReorder", v.CHANCE],
  ["reorderdelay", "reorderDelay", v.TIME],
];

const SEGMENT_ROWS: Row<"slotTime">[] = [["slottime", "slotTime", v.TIME, 52]];

const RADIO_ROWS: Row<keyof Radio>[] = [
  ["frequency", "frequencyGHz", v.FREQUENCY, 2.45],
  ["txpower", "txPowerDBm", v.POWER, 14.771],
  ["txcableloss", "txCableLossDBm", v.POWER, 0],
  ["txantennagain", "txAntennaGainDBi", v.POWER, 2.14],
  ["rxantennagain", "rxAntennaGainDBi", v.POWER, 2.14],
  ["rxcableloss", "rxCableLossDBm", v.POWER, 0],
  ["rxsensitivity", "rxSensitivityDBm", v.POWER, -82],
  ["rxsignaltonoise", "rxSignalToNoiseDBm", v.POWER, 16],
  ["sleepcurrent", "sleepCurrentMA", v.CURRENT, 9],
  ["idlecurrent", "idleCurrentMA", v.CURRENT, 156],
  ["txcurrent", "txCurrentMA", v.CURRENT, 285],
  ["rxcurrent", "rxCurrentMA", v.CURRENT, 185],
];

/** Without a prefix these could as well mean a node's, so they need one outside a link's block. */
const AMBIGUOUS = ["mtbf", "mttr"];

const bySpelling = new Map<string, Attribute>();

function define(
  scope: AttributeScope,
  rows: Row<string, v.Value | number[]>[],
  kind?: LinkKind,
): Attribute[] {
  return rows.map(([names, key, type, initials, extras]) => {
    const spellings = names.split(" ");
    const prefix = kind ? `${kind}-` : "";
    const attribute: Attribute = {
      name: prefix + spellings[0],
      scope,
      key,
      type,
      initial: Array.isArray(initials) ? initials[LINK_KINDS.indexOf(kind!)] : initials,
      old: kind === undefined || kind === "wan" ? extras?.old : undefined,
      labs: extras?.labs,
      kind,
      listed: extras?.listed,
    };
    for (const spelling of spellings) {
      if (!bySpelling.has(spelling) && !AMBIGUOUS.includes(spelling)) {
        bySpelling.set(spelling, attribute);
      }
      bySpelling.set(prefix + spelling, attribute);
    }
    return attribute;
  });
}

/** The attributes of each scope, in printing order. WAN comes first to claim the bare names. */
export const ATTRIBUTES: Readonly<Record<AttributeScope, readonly Attribute[]>> = {
  file: define("file", FILE_ROWS),
  map: define("map", MAP_ROWS),
  node: define("node", NODE_ROWS),
  ignored: define("ignored", IGNORED_ROWS),
  wan: define("wan", [...LINK_ROWS, ...WAN_ROWS], "wan"),
  lan: define("lan", LINK_ROWS, "lan"),
  wlan: define("wlan", LINK_ROWS, "wlan"),
  segment: define("segment", SEGMENT_ROWS, "lan"),
  radio: define("radio", RADIO_ROWS, "wlan"),
};

/** The attribute spelt `name` in any letter case. In a link's block, no prefix means its `kind`. */
export function findAttribute(name: string, kind?: LinkKind): Attribute | undefined {
  const lower = name.toLowerCase();
  return (kind && kind !== bySpelling.get(lower)?.kind && bySpelling.get(`${kind}-${lower}`)) ||
    bySpelling.get(lower);
}

/** Whether `name` spells an attribute, in any letter case. */
export function isAttribute(name: string): boolean {
  return findAttribute(name) !== undefined;
}

/** The complaint about a name that is no attribute. */
export function unknownAttribute(name: string): string {
  const advice = AMBIGUOUS.includes(name)
    ? `; did you mean "node${name}" or "link${name}"?`
    : didYouMean(name, bySpelling.keys());
  return `unknown attribute ${quoted(name)}${advice}`;
}
