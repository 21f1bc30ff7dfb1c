/**
 * Finds the submissions that a `--protocols` pattern names.
 *
 * @module
 */
import { globSync } from "node:fs";
import { InputError } from "../../support/errors.ts";
import { exists, statusOf } from "../../support/files.ts";
import { basename, dirname } from "../../support/path.ts";
import { quoteSource, splitWords } from "../../support/words.ts";

export const WILDCARD = /[*?[{]/;

/** The word of a pattern that picks the submissions. */
export function wildWordOf(pattern: string): string {
  return splitWords(pattern).find((word) => WILDCARD.test(word)) ?? "";
}

/** With `mayBeEmpty`, a pattern need not match, since its folders are of interest too. */
export function matchesOf(pattern: string, mayBeEmpty = false): string[] {
  const words = splitWords(pattern);
  const wild = words.findIndex((word) => WILDCARD.test(word));
  const files = wild < 0 ? [] : globSync(words[wild]).sort();
  if (files.length === 0 && (wild < 0 || !mayBeEmpty)) {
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
export function emptyFoldersOf(patterns: string[]): { folder: string; lack: string }[] {
  const words = patterns.map(wildWordOf)
    .filter((word) => WILDCARD.test(dirname(word)));
  const filled = new Set(words.flatMap((word) => globSync(word)).map(dirname));
  const wanted = [...new Set(words.map((word) => basename(word)))].join(" or ");
  return [...new Set(words.flatMap((word) => globSync(dirname(word))))].sort()
    .filter((folder) => !filled.has(folder) && (statusOf(folder)?.isDirectory ?? isGarbled(folder)))
    .map((folder) => ({
      folder,
      lack: exists(folder) ? `${folder} has no ${wanted}` : `the name ${folder} is not in UTF-8`,
    }));
}

/** Deno lists a name that is not in UTF-8 with a stand-in, and then cannot open it. */
function isGarbled(path: string): boolean {
  return path.includes("\ufffd");
}
