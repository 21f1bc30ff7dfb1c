/** The ways in which clang reports a second meaning for a name. */
const CLASHES = [
  /error: (?:conflicting types for|redefinition of|static declaration of) '(\w+)'/g,
  /error: typedef redefinition .*\n.*\btypedef\b.*?(\w+)\s*;/g,
  /error: expected identifier.*\n.*\b(M_PI)\b/g,
];

/**
 * Flags with which to compile again after clang has failed with `diagnostics`; none if that cannot
 * help. They withdraw our headers' declarations of names, such as `getline`, that a protocol has
 * taken for itself (see `__optional` in features.h).
 */
export function ownNameFlags(diagnostics: string): string[] {
  const matches = CLASHES.flatMap((clash) => [...diagnostics.matchAll(clash)]);
  return [...new Set(matches.map(([, name]) => `-D__own_${name}`))];
}
