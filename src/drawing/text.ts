/**
 * How much room text takes, with no browser to ask.
 *
 * @module
 */

export const FONT = "Helvetica, Arial, Liberation Sans, sans-serif";
export const TEXT_SIZE = 12;
export const BOLD = 1.13;

/**
 * In ems, for DejaVu Sans, the widest font that a system is likely to fall back on. Anything else,
 * such as Chinese, is taken to be square.
 */
const WIDTHS: [RegExp, number][] = [
  [/[ijlI'.,:; ]/, 0.31],
  [/[ftr!|/\\()[\]-]/, 0.4],
  [/[cszJLkvxy]/, 0.56],
  [/[mwMW%@]/, 0.97],
  [/[#&+<=>^~±]/, 0.84],
  [/[A-Z]/, 0.73],
  [/[ -~µ–ß-ÿ]/, 0.635],
  [/\p{Extended_Pictographic}/u, 1.3],
];
const ems = new Map<string, number>();

function emsOf(character: string): number {
  if (!ems.has(character)) {
    ems.set(character, WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? 1);
  }
  return ems.get(character)!;
}

/** For bold text, multiply `size` by `BOLD`. */
export function widthOf(text: string, size = TEXT_SIZE): number {
  let total = 0;
  for (const character of text) total += emsOf(character);
  return total * size;
}

/** The longest start that fits, and at least one character. */
function startOf(text: string, room: number, size: number): string {
  let start = "";
  for (const character of text) {
    room -= emsOf(character) * size;
    if (room < 0 && start) break;
    start += character;
  }
  return start;
}

export function fitted(text: string, room: number, size = TEXT_SIZE): string {
  return widthOf(text, size) <= room ? text : `${startOf(text, room - size, size).trimEnd()}…`;
}

/** Lines that break between words, or inside one that is too long for a line. */
export function wrapped(text: string, room: number, size = TEXT_SIZE): string[] {
  const lines: string[] = [];
  for (let rest = text.replace(/\s+/g, " ").trim(); rest;) {
    let line = startOf(rest, room, size);
    const space = rest.lastIndexOf(" ", line.length);
    if (line !== rest && space > 0) line = rest.slice(0, space);
    lines.push(line);
    rest = rest.slice(line.length).trimStart();
  }
  return lines;
}
