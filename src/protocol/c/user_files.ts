/**
 * The user's files as one build sees them, and results that are cached until those files change.
 *
 * @module
 */
import { Cache, digest } from "../../support/cache.ts";
import { isAbsolute, relative, resolve } from "../../support/path.ts";
import { isWithin } from "../../support/scope.ts";
import { readBytes, readText } from "../../support/text.ts";
import type { BuildOptions } from "../binding.ts";

/** A file's content, `"folder"`, or undefined if there is nothing to read. */
export type Found = Uint8Array | "folder" | undefined;

/** Reads a path that is absolute, or relative to the working folder. */
export type Read = (path: string) => Found;

/** What one call of the builder shares. */
export interface Build {
  options: BuildOptions;
  files: UserFiles;
}

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const { isFile, isDirectory } = Deno.statSync(path);
    return isFile ? "file" : isDirectory ? "folder" : undefined;
  } catch {
    return undefined;
  }
}

function contentOf(path: string): Uint8Array {
  if (/\.[oa]$/.test(path)) return readBytes(path);
  // No-break spaces come with code that is pasted from a handout.
  return new TextEncoder().encode(readText(path).replace(/[\u00a0\u2007\u202f]/g, " "));
}

/** What all the views of one build's files share. */
interface Findings {
  found: Map<string, Found>;
  fingerprints: Map<Uint8Array, Promise<string>>;
  /** The last search of the cache. They take turns, so that work begins in the order asked for. */
  search: Promise<unknown>;
}

/** Reads each file at most once, so that all of a build agrees on what it holds. */
export class UserFiles {
  readonly #options: BuildOptions;
  readonly #stamp: string;
  readonly #cache: Cache;
  #findings: Findings = { found: new Map(), fingerprints: new Map(), search: Promise.resolve() };
  /** What has been read for each call of `cached` that this view is inside. */
  #watchers: Set<string>[] = [];

  /** `stamp` identifies the toolchain. */
  constructor(options: BuildOptions, stamp: string, cache: Cache = new Cache("c")) {
    this.#options = options;
    this.#stamp = stamp;
    this.#cache = cache;
  }

  /** Sources come back as UTF-8, whatever they were saved as. */
  readonly read: Read = (path) => {
    for (const watcher of this.#watchers) watcher.add(path);
    const absolute = resolve(this.#options.workingFolder, path);
    const { found } = this.#findings;
    if (!found.has(absolute)) {
      const kind = kindOf(absolute);
      if (kind === "file") this.#options.onRead(absolute);
      else if (!kind) this.#options.onMissing?.(absolute);
      found.set(absolute, kind === "file" ? contentOf(absolute) : kind);
    }
    return found.get(absolute);
  };

  /** The places that `name` may mean, in order, as paths for `read`. */
  candidates(name: string, folders: string[] = this.#options.folders): string[] {
    if (isAbsolute(name)) return [name];
    const start = this.#options.workingFolder;
    const paths = folders.map((folder) => {
      const path = resolve(folder, name);
      return isWithin(start, folder) ? relative(start, path) || "." : path;
    });
    return [...new Set(paths)];
  }

  /** Where a header is sought last. `--sandbox` leaves the order alone, so that it shares the cache. */
  headerFolders(): string[] {
    const { workingFolder, folders, libraryFolders } = this.#options;
    return this.candidates(".", [workingFolder, ...folders, ...libraryFolders]);
  }

  /** The first of the candidates that is a file. */
  locate(name: string, folders?: string[]): string | undefined {
    return this.candidates(name, folders).find((path) => this.read(path) instanceof Uint8Array);
  }

  text(path: string): string {
    return new TextDecoder().decode(this.read(path) as Uint8Array);
  }

  async fingerprint(path: string): Promise<string> {
    const found = this.read(path);
    if (!(found instanceof Uint8Array)) return found ?? "nothing";
    return await this.#findings.fingerprints.getOrInsertComputed(found, digest);
  }

  /**
   * The result of `make`, which must survive JSON and depend only on `key` and on the files that it
   * reads through the view that it is given. It comes from the cache if those files are as they were.
   */
  async cached<T>(key: unknown[], make: (files: UserFiles) => T | Promise<T>): Promise<T> {
    const name = JSON.stringify([this.#stamp, ...key]);
    const search = this.#findings.search.then(() => this.#search<T>(name));
    this.#findings.search = search.catch(() => {});
    const stored = await search;
    if (stored) return stored.result;
    const paths = new Set<string>();
    const view = new UserFiles(this.#options, this.#stamp, this.#cache);
    view.#findings = this.#findings;
    view.#watchers = [...this.#watchers, paths];
    const result = await make(view);
    const files = await Promise.all(
      [...paths].map(async (path) => [path, await this.fingerprint(path)]),
    );
    await this.#cache.write(name, new TextEncoder().encode(JSON.stringify({ files, result })));
    return result;
  }

  async #search<T>(name: string): Promise<{ result: T } | undefined> {
    const stored = await this.#cache.read(name);
    const entry = stored && JSON.parse(new TextDecoder().decode(stored));
    return entry && await this.#areUnchanged(entry.files) ? entry : undefined;
  }

  // In order, so that a file which the build would no longer reach is not read.
  async #areUnchanged(files: [string, string][]): Promise<boolean> {
    for (const [path, fingerprint] of files) {
      if (await this.fingerprint(path) !== fingerprint) return false;
    }
    return true;
  }
}
