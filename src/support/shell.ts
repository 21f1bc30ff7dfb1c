/**
 * Words for commands that a user will paste into a POSIX shell, cmd.exe or PowerShell.
 *
 * @module
 */
import { variable } from "./environment.ts";

/** On Windows we cannot tell which of its two shells is in use, so a word must suit both. */
export type Shell = "posix" | "windows";

const PLAIN: Record<Shell, RegExp> = {
  posix: /^(?!=)[\w@%+=:,./-]+$/,
  // PowerShell takes `--` and `@name` for itself, and splits `a,b` and `-a.b`.
  windows: /^(?:--?\w[\w-]*|[\w./\\][\w+=:./\\-]*)$/,
};
/**
 * What double quotes do not protect on Windows. PowerShell takes curly quotes for straight ones, and
 * may drop the quotes as it calls an installer's `denet.cmd`, where cmd.exe then acts on `&|<>^`.
 */
const UNPROTECTED = /["$`%!&|<>^“”„\p{Cc}]|\\$/u;
/** A terminal or a page would not show these as they are, so they could not be copied. */
const UNSEEN = /[\p{Cc}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/u;
const TO_ESCAPE = new RegExp(`~|(?<=^escaped):|${UNPROTECTED.source}|${UNSEEN.source}`, "gu");
const LONGEST_PIPED = 4000;
const ESCAPED = /^escaped:(?=$|.*~[\dA-F]{2})(.*)$/s;

/** Git Bash is the POSIX shell that Windows users have. */
export function usersShell(): Shell {
  return Deno.build.os === "windows" && !variable("MSYSTEM") ? "windows" : "posix";
}

function escapeWord(word: string): string {
  const inHex = (character: string): string =>
    new TextEncoder().encode(character).toHex().toUpperCase().replace(/../g, "~$&");
  return `escaped:${word.replace(TO_ESCAPE, inHex)}`;
}

/** A word of denet's command line as it was before {@link quoteArgument} escaped it, if it did. */
export function unescapeWord(word: string): string {
  return ESCAPED.exec(word)?.[1].replace(
    /(?:~[\dA-F]{2})+/g,
    (run) => new TextDecoder().decode(Uint8Array.fromHex(run.replaceAll("~", ""))),
  ) ?? word;
}

/** One word as a POSIX shell reads it back. */
export function quoteForPosix(word: string): string {
  return PLAIN.posix.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`;
}

/** One word as `shell` reads it back, if there is a way. Double quotes suit all three shells. */
export function quoteFor(shell: Shell, word: string): string | undefined {
  if (PLAIN[shell].test(word)) return word;
  const suitsWindows = word !== "" && !UNPROTECTED.test(word);
  if (suitsWindows && (shell === "windows" || !word.includes("\\\\"))) return `"${word}"`;
  return shell === "posix" ? quoteForPosix(word) : undefined;
}

/** One word of denet's command line, as it must be typed. */
export function quoteArgument(word: string, shell: Shell = usersShell()): string {
  return (ESCAPED.test(word) || UNSEEN.test(word) ? undefined : quoteFor(shell, word)) ??
    quoteFor(shell, escapeWord(word))!;
}

/** What to put before a command to give it `text` as standard input, if one line can do that. */
export function pipeOf(text: string, shell: Shell = usersShell()): string | undefined {
  if (shell !== "posix" || text.length > LONGEST_PIPED) return undefined;
  const inOctal = (character: string): string =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `\\0${byte.toString(8).padStart(3, "0")}`,
    )
      .join("");
  const line = text.replaceAll("\\", "\\\\").replaceAll("\n", "\\n")
    .replace(new RegExp(UNSEEN, "gu"), inOctal);
  return `printf %b ${quoteForPosix(line)} |`;
}
