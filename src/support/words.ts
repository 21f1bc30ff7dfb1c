import { quoteArgument } from "./shell.ts";

/** Splits at blanks. Quotes keep a word with blanks in it together, and are dropped. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|(?<=^|[\s=,])'[^']*'|\S)+/g) ?? [];
  return words.map((word) =>
    word.replace(/"([^"]*)"|(?<=^|[=,])'([^']*)'/g, (_, double, single) => double ?? single)
  );
}

/** The files that a compilation string names. */
export function sourcesOf(compile: string): string[] {
  return splitWords(compile).filter((word) => !word.startsWith("-"));
}

/** One word as {@link splitWords} reads it back. */
export function quoteSource(word: string): string {
  if (!/\s|^'|"/.test(word)) return word;
  return word.includes("'") ? `"${word}"` : `'${word}'`;
}

/** One word of a denet command, as the user's shell reads it back. */
export function quoteWord(word: string): string {
  return quoteArgument(word);
}

/** One option of a command line, by its long name. */
export interface Setting {
  name: string;
  value?: string;
}
