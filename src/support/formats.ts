/**
 * Puts text of any origin into a terminal, CSV or markup, where it must stay text.
 *
 * @module
 */

/** Control characters but tab and newline, half surrogates, and what reorders or breaks a line. */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const ESCAPE_OR_UNPRINTABLE = new RegExp(`\x1b\\[[0-?]*[ -/]*[@-~]|${UNPRINTABLE.source}`, "gu");
export const PLAIN_COLOURS = "\x1b[0m";

export function printable(text: string): string {
  return text.replace(UNPRINTABLE, "\ufffd");
}

export function oneLine(text: string): string {
  return printable(text.replace(/\s*\n\s*/g, " "));
}

/** Later lines are set in, so that none can pass for a line of ours. */
export function indented(text: string): string {
  return printable(text.trimEnd()).replaceAll("\n", "\n    > ");
}

/** Keeps the escapes that set colours, and nothing that could move the cursor. */
export function coloursOnly(text: string): string {
  return text.replace(ESCAPE_OR_UNPRINTABLE, (found) => {
    if (found.length > 1) return /^.\[[\d;:]*m$/.test(found) ? found : "";
    return found === "\r" ? "" : "\ufffd";
  });
}

/** Text or a quoted attribute's value, in HTML, SVG or XML. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export type Cell = string | number | undefined;

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const formula = /^\s*[=+\-@]|^\t/.test(cell) && !/^-\d+(\.\d+)?$/.test(cell);
  const text = printable(formula ? `'${cell}` : cell);
  // Some spreadsheets split at semicolons and tabs.
  return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function formatCsv(rows: Cell[][]): string {
  return rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}

/** Columns of text, aligned left except where `alignsRight` says otherwise. */
export function formatTable(rows: string[][], alignsRight: (column: number) => boolean): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/[\t\n]/g, " ")));
  const widths = cells[0].map((_, at) =>
    cells.reduce((most, row) => Math.max(most, row[at].length), 0)
  );
  const pad = (cell: string, at: number): string =>
    alignsRight(at) ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
  return cells.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

/** `3 seeds`, `1 seed`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** `a`, `a and b`, `a, b and c`. */
export function listOf(parts: readonly string[]): string {
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;
}

/** `once`, `twice`, `3 times`. */
export function times(count: number): string {
  return ["once", "twice"][count - 1] ?? `${count} times`;
}
