/**
 * The user's files as one build sees them, and results that are cached until those files change.
 *
 * @module
 */
import { isAbsolute, relative, resolve } from "node:path";
import { Cache, digest } from "../../support/cache.ts";
import { isWithin } from "../../support/scope.ts";
import { readBytes, readText } from "../../support/text.ts";
import type { BuildOptions } from "../binding.ts";

/** A file's content, `"folder"`, or undefined if there is nothing to read. */
export type Found = Uint8Array | "folder" | undefined;

/** Reads a path that is absolute, or relative to the working folder. */
export type Read = (path: string) => Found;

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

/** Reads each file at most once, so that all of a build agrees on what it holds. */
export class UserFiles {
  readonly #options: BuildOptions;
  readonly #stamp: string;
  readonly #cache = new Cache("c");
  readonly #found = new Map<string, Found>();
  /** What each unfinished call of `cached` has read. */
  readonly #watchers = new Set<Set<string>>();

  /** `stamp` identifies the toolchain. */
  constructor(options: BuildOptions, stamp: string) {
    this.#options = options;
    this.#stamp = stamp;
  }

  /** Sources come back as UTF-8, whatever they were saved as. */
  readonly read: Read = (path) => {
    for (const watcher of this.#watchers) watcher.add(path);
    const absolute = resolve(this.#options.workingFolder, path);
    if (!this.#found.has(absolute)) {
      const kind = kindOf(absolute);
      if (kind === "file") this.#options.onRead(absolute);
      this.#found.set(absolute, kind === "file" ? contentOf(absolute) : kind);
    }
    return this.#found.get(absolute);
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
    return found instanceof Uint8Array ? await digest(found) : found ?? "nothing";
  }

  /**
   * The result of `make`, which must survive JSON and depend only on `key` and on the files that it
   * reads. It comes from the cache if those files are as they were.
   */
  async cached<T>(key: unknown[], make: () => T | Promise<T>): Promise<T> {
    const name = JSON.stringify([this.#stamp, ...key]);
    const stored = await this.#cache.read(name);
    if (stored) {
      const { files, result } = JSON.parse(new TextDecoder().decode(stored));
      if (await this.#areUnchanged(files)) return result;
    }
    const paths = new Set<string>();
    this.#watchers.add(paths);
    try {
      const result = await make();
      const files = await Promise.all(
        [...paths].map(async (path) => [path, await this.fingerprint(path)]),
      );
      await this.#cache.write(name, new TextEncoder().encode(JSON.stringify({ files, result })));
      return result;
    } finally {
      this.#watchers.delete(paths);
    }
  }

  // In order, so that a file which the build would no longer reach is not read.
  async #areUnchanged(files: [string, string][]): Promise<boolean> {
    for (const [path, fingerprint] of files) {
      if (await this.fingerprint(path) !== fingerprint) return false;
    }
    return true;
  }
}
