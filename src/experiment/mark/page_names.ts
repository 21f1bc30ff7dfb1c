/**
 * What each submission's page is called.
 *
 * @module
 */

const LONGEST_NAME = 80;
/** What some system refuses in a name, and a start that would hide it or pass for an option. */
const AWKWARD = /[\p{Cc}<>:"|?*%]|^[.-]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))./giu;

/** For each path, the folders that tell it from the others. */
export function labelsOf(protocols: string[]): string[] {
  const paths = protocols.map((protocol) => protocol.split(/[\\/]/).filter((part) => part));
  let start = 0;
  while (
    paths.length > 0 &&
    paths.every((path) => path.length > start + 1 && path[start] === paths[0][start])
  ) start++;
  return paths.map((path) => {
    const endsInFile = path.length > start + 1 && path.at(-1)!.includes(".");
    return path.slice(start, endsInFile ? -1 : undefined).join("-");
  });
}

/** A file name for each path or label, different from all the others. */
export function pageNames(protocols: string[]): string[] {
  const taken = new Set<string>();
  return labelsOf(protocols).map((label) => {
    const stem = label.replace(AWKWARD, (character) => `%${character.charCodeAt(0).toString(16)}`)
      .slice(0, LONGEST_NAME);
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}%-${count}`;
    taken.add(name.toLowerCase());
    return `${name}.html`;
  });
}
