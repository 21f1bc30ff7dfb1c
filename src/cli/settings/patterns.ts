/**
 * Finds the submissions that a `--protocols` pattern names.
 *
 * @module
 */
import { globSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "../../support/errors.ts";
import { quoteSource, splitWords } from "../../support/words.ts";

const WILDCARD = /[*?[{]/;

export function matchesOf(pattern: string): string[] {
  const words = splitWords(pattern);
  const wild = words.findIndex((word) => WILDCARD.test(word));
  const files = wild < 0 ? [] : globSync(words[wild]).sort();
  if (files.length === 0) {
    const cause = wild < 0
      ? "has no wildcard; put it in quotes, away from the shell"
      : "matches no file";
    throw new InputError(`--protocols "${pattern}" ${cause}`);
  }
  return files.map((file) => file.replace(/^-/, "./-")).map((file) =>
    words.length === 1 ? file : words.with(wild, file).map(quoteSource).join(" ")
  );
}

/** The folders that fit a `--protocols` pattern but lack its file, as when a student misnames it. */
export function emptyFoldersOf(patterns: string[]): string[] {
  return patterns.flatMap((pattern) => {
    const word = splitWords(pattern).find((word) => WILDCARD.test(word)) ?? "";
    if (!WILDCARD.test(dirname(word))) return [];
    const filled = new Set(globSync(word).map(dirname));
    return globSync(dirname(word)).sort()
      .filter((folder) =>
        !filled.has(folder) && statSync(folder, { throwIfNoEntry: false })?.isDirectory()
      )
      .map((folder) => `${folder} has no ${basename(word)}`);
  });
}
