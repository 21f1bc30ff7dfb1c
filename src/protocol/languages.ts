/**
 * Tells from a compilation string which language a protocol is in.
 *
 * @module
 */
import { InputError } from "../support/errors.ts";
import { splitWords } from "../support/words.ts";

export type Language = "typescript" | "c";

export const SCRIPT_SUFFIXES = [".ts", ".js", ".mts", ".mjs"];

function isScript(word: string): boolean {
  return SCRIPT_SUFFIXES.some((suffix) => word.toLowerCase().endsWith(suffix));
}

/** The files that a compilation string names. */
export function sourcesOf(compile: string): string[] {
  return splitWords(compile).filter((word) => !word.startsWith("-"));
}

export function languageOf(compile: string): Language {
  const sources = sourcesOf(compile);
  if (!sources.some(isScript)) return "c";
  const other = sources.find((word) => !isScript(word));
  if (other === undefined) return "typescript";
  throw new InputError(
    `the compilation string "${compile}" mixes TypeScript with "${other}"; ` +
      `a node runs one language, and a file name with a space in it needs 'quotes'`,
  );
}
