/**
 * Reads denet's own folders, wherever it is installed.
 *
 * @module
 */

/** Files, by paths that have `/` between their parts. */
export type Files<Content = string> = Map<string, Content>;

/** Where every file under one of our own folders is, in order of name, with `prefix` before its path. */
export function listFolder(folder: URL, prefix: string = ""): Files<URL> {
  const entries = [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  return new Map(entries.flatMap(({ name, isDirectory }): [string, URL][] => {
    const location = new URL(encodeURIComponent(name) + (isDirectory ? "/" : ""), folder);
    return isDirectory
      ? [...listFolder(location, `${prefix}${name}/`)]
      : [[prefix + name, location]];
  }));
}

/** The text of those files. */
export function readFolder(folder: URL, prefix: string = ""): Files {
  const files = listFolder(folder, prefix).entries();
  return new Map(files.map(([path, location]) => [path, Deno.readTextFileSync(location)]));
}

/** The text of a file of settings. */
export function jsonFile(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
