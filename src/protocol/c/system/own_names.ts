/** The ways in which clang reports a second meaning for a name. */
const CLASH = new RegExp(
  "error: (?:conflicting types for|redefinition of|redeclaration of|static declaration of) '(\\w+)'" +
    "|error: typedef redefinition .*\\n.*\\btypedef\\b.*?(\\w+)\\s*;",
  "g",
);

/**
 * Flags with which to compile again after clang has failed with `diagnostics`; none if that cannot
 * help. They withdraw our headers' declarations of names, such as `getline`, that a protocol has
 * taken for itself (see `__optional` in features.h).
 */
export function ownNameFlags(diagnostics: string): string[] {
  const names = [...diagnostics.matchAll(CLASH)].map((match) => match[1] ?? match[2]);
  return [...new Set(names)].map((name) => `-D__own_${name}`);
}
