/**
 * Tells from a protocol's own text which generation of cnet it was written for.
 *
 * @module
 */
import type { Dialect } from "../../../../core/names.ts";
import { dirname, isAbsolute, join } from "../../../../support/path.ts";
import type { Input } from "../../inputs.ts";
import type { UserFiles } from "../../user_files.ts";

/** Headers that ours replace even when the user keeps a copy. */
export const OUR_HEADER: RegExp = /(?:^|[\\/])(cnet\.h|cnet64bits\.h)$/;

const COLOURS = "red green blue cyan purple yellow magenta orange pink brown black white grey gray";

/**
 * Names from other releases and from their manuals, and what each stands for. Students coin names
 * in the same style, so one is defined only for a protocol that uses it and has none of its own.
 */
const ALIASES: Record<string, string> = {
  CnetTimer: "CnetTimerID",
  CnetTimestamp: "CnetTimerID",
  CnetNodeinfo: "CnetNodeInfo",
  CnetLinkinfo: "CnetLinkInfo",
  CnetNodetype: "CnetNodeType",
  CnetLinktype: "CnetLinkType",
  CnetNicaddr: "CnetNICaddr",
  NULLTIMERID: "NULLTIMER",
  NULLTIMESTAMP: "NULLTIMER",
  LT_POINT2POINT: "LT_WAN",
  LT_ETHERNET: "LT_LAN",
  ETH_MINDATA: "LAN_MINDATA",
  ETH_MAXDATA: "LAN_MAXDATA",
  ETH_MINPACKET: "LAN_MINPACKET",
  ETH_MAXPACKET: "LAN_MAXPACKET",
  ER_BADTIMER: "ER_BADTIMERID",
  ER_CORRUPTDATA: "ER_CORRUPTFRAME",
  ER_OUTOFSEQ: "ER_DUPLICATEMSG",
  EV_APPLICATIONLAYER: "EV_APPLICATIONREADY",
  CNET_lan_busy: "CNET_carrier_sense",
  cnet_perror: "CNET_perror",
  checksum_ccitt: "CNET_ccitt",
  checksum_crc16: "CNET_crc16",
  checksum_crc32: "CNET_crc32",
  checksum_internet: "CNET_IP_checksum",
  OS: "(&nodeinfo)",
  "_PARAMS(list)": "list",
  ...Object.fromEntries(
    COLOURS.split(" ").map((name) => [`CN_${name.toUpperCase()}`, `"${name}"`]),
  ),
};

const INT64_NAME = /^(CnetInt64|int64_[A-Z]\w*)$/;

/** The first pattern that some name matches decides. */
const EVIDENCE: [RegExp, Dialect][] = [
  [/^(CnetTimerID|EVENT_HANDLER|CnetTime|EV_TIMER0|EV_DEBUG0|LT_W?LAN|LT_WAN|cnetsupport)$/, "3"],
  [/^CNET_(ccitt|crc16|crc32|IP_checksum)$/, "3"],
  [/^OS$/, "3"],
  [INT64_NAME, "2.0"],
  [/^(time_in_usec|LT_ETHERNET|LT_POINT2POINT|CnetNicaddr|CNET_set_promiscuous)$/, "2.0"],
  [/^(time_in_ms|CnetTimestamp)$/, "1.7"],
];

const COMMENT_OR_LITERAL = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const LOCAL_INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)[">]/gm;
const DEFINITIONS = [
  /#[ \t]*define[ \t]+(\w+)/g,
  /\btypedef\b[^;{}]*?(\w+)\s*(?:\[[^\]]*\]\s*)?;/g,
  /\}\s*(\w+)\s*;/g,
  // A function: its parameters are followed by a body, or by old-style declarations.
  /\b(\w+)\s*\([^(){};]*\)\s*(?:\{|(?:unsigned|char|int|short|long|void|register)\b)/g,
];

/** `OS` as cnet 4's pointer is used. Any other use may be a declaration. */
const OS_POINTER = /\bOS(?<!(?:\.|->)\s*OS)\s*->|(?:=|\bsizeof\b|\breturn\b)[\s(*]*OS\b/g;

/** The sources and the local headers that they include, without comments and literals. */
function codeOf(inputs: Input[], files: UserFiles, moreFolders: string[] = []): string {
  const code = new Map<string, string>();
  const visit = (path: string, searched: string[]): void => {
    if (code.has(path)) return;
    const text = files.text(path);
    code.set(path, text.replace(COMMENT_OR_LITERAL, " "));
    const active = text.replace(COMMENT_OR_LITERAL, (part) => part[0] === "/" ? " " : part);
    for (const [, name] of active.matchAll(LOCAL_INCLUDE)) {
      if (OUR_HEADER.test(name) || isAbsolute(name)) continue;
      const header = [dirname(path), ...searched]
        .map((folder) => join(folder, name))
        .find((candidate) => files.read(candidate) instanceof Uint8Array);
      if (header) visit(header, searched);
    }
  };
  for (const { path, flags } of inputs) {
    const folders = flags.filter((flag) => flag.startsWith("-I")).map((flag) => flag.slice(2));
    visit(path, [...folders, ...moreFolders]);
  }
  return [...code.values()].join("\n");
}

/** Whether `OS` can only be cnet 4's pointer to the node's information. */
function borrowsOs(sources: Input[], files: UserFiles): boolean {
  if (sources.some(({ flags }) => flags.some((flag) => /^-DOS\b/.test(flag)))) return false;
  const code = codeOf(sources, files, files.headerFolders());
  return /\bOS\s*->/.test(code) && !/\bOS\b/.test(code.replace(OS_POINTER, " "));
}

/** The names that the sources use but do not define. */
export function borrowedNames(sources: Input[], files: UserFiles): Set<string> {
  const code = codeOf(sources, files);
  const names = new Set(code.match(/\b[A-Za-z_]\w*/g));
  for (const pattern of DEFINITIONS) {
    for (const [, name] of code.matchAll(pattern)) {
      // A handler's definition looks like the definition of a function of this name.
      if (name !== "EVENT_HANDLER" || pattern === DEFINITIONS[0]) names.delete(name);
    }
  }
  for (const [, members] of code.matchAll(/\benum\b[\w\s]*\{([^}]*)\}/g)) {
    for (const member of members.split(",")) names.delete(member.split("=")[0].trim());
  }
  if (names.has("OS") && !borrowsOs(sources, files)) names.delete("OS");
  return names;
}

/** The dialect that some names point to, if any, and the name that shows it. */
export function inferDialect(
  names: Set<string>,
  topologyPostdates17: boolean,
): { dialect: Dialect; evidence: string } | undefined {
  for (const [pattern, dialect] of EVIDENCE) {
    const evidence = names.values().find((name) => pattern.test(name));
    if (evidence) return { dialect, evidence };
  }
  const evidence = ["CnetTimer", "EV_TIMER10", "EV_DEBUG5"].find((name) => names.has(name));
  return evidence ? { dialect: topologyPostdates17 ? "2.0" : "1.7", evidence } : undefined;
}

/** The compiler's flags that supply those of `names` that only other releases had. */
export function aliasFlags(names: Set<string>): string[] {
  const aliases = Object.entries(ALIASES)
    .filter(([alias]) => names.has(alias.split("(")[0]))
    .map(([alias, meaning]) => `-D${alias}=${meaning}`);
  const uses64Bits = names.values().some((name) => INT64_NAME.test(name));
  return uses64Bits ? [...aliases, "-include", "cnet64bits.h"] : aliases;
}
