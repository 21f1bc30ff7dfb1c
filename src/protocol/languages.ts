/**
 * The protocol languages, and which of them a compilation string is in.
 *
 * @module
 */
import { InputError } from "../support/errors.ts";
import { listOf } from "../support/formats.ts";
import { sourcesOf } from "../support/words.ts";
import { c } from "./c/language.ts";
import type { Language } from "./language.ts";
import { python } from "./python/language.ts";
import { typescript } from "./typescript/language.ts";

/** A name with no suffix is sought in this order. */
export const LANGUAGES: Language[] = [c, typescript, python];

/** That of a new project, unless another is asked for. */
export const DEFAULT_LANGUAGE: Language = typescript;

export function languageWithId(id: string): Language {
  return LANGUAGES.find((language) => language.id === id)!;
}

function endsInOneOf(name: string, suffixes: readonly string[] = []): boolean {
  return suffixes.some((suffix) => name.toLowerCase().endsWith(suffix));
}

/** The language of which this is a source file, by its name. */
export function languageOfSource(name: string): Language | undefined {
  return LANGUAGES.find(({ suffixes }) => endsInOneOf(name, suffixes));
}

/** The language whose builder knows what to do with a file of this name. */
export function languageOfFile(name: string): Language | undefined {
  return languageOfSource(name) ??
    LANGUAGES.find(({ otherSuffixes }) => endsInOneOf(name, otherSuffixes));
}

function unknownLanguage(compile: string, [source]: string[]): InputError {
  if (source === undefined) {
    return new InputError(`the compilation string "${compile}" names no file`);
  }
  const known = LANGUAGES.map(({ name, suffixes }) => `${name} (${suffixes.join(" ")})`);
  return new InputError(
    `cannot tell the language of the sourcefile '${source}' from its suffix; ` +
      `denet runs ${listOf(known)}`,
  );
}

export function languageOf(compile: string): Language {
  const sources = sourcesOf(compile);
  const language = sources.map(languageOfFile).find(Boolean);
  if (!language) throw unknownLanguage(compile, sources);
  const other = sources.find((word) =>
    (languageOfFile(word) ?? (language.readsBareWords && language)) !== language
  );
  if (other === undefined) return language;
  throw new InputError(
    `the compilation string "${compile}" mixes ${language.name} with "${other}"; ` +
      `a node runs one language, and a file name with a space in it needs 'quotes'`,
  );
}
