/**
 * Keeps a command from writing over a file that it reads, or writing two things to one file.
 *
 * @module
 */
import { InputError } from "./errors.ts";
import { statusOf } from "./files.ts";
import { basename, dirname, join } from "./path.ts";
import { realLocation } from "./scope.ts";

/** Outputs may share a stream, wherever the shell has sent it. */
const STREAM = /^\/dev\/(stdout|stderr|fd\/\d+)$/;

/** What all the names of an existing file have in common. Some network drives offer nothing. */
function inodeOf(status: Deno.FileInfo | undefined): string | undefined {
  if (!status?.ino) return undefined;
  const { dev, ino, nlink, size, mtime } = status;
  // Windows' numbers can be too large to hold exactly, and then neighbours would look alike.
  return (Number.isSafeInteger(ino) ? [dev, ino] : [dev, ino, nlink, size, mtime?.getTime()])
    .join();
}

/** Linux too can mount a disk that ignores letter case, so there it is tried. */
function ignoresCase(folder: string): boolean {
  if (Deno.build.os !== "linux") return true;
  const [parent, name] = [dirname(folder), basename(folder)];
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  const inode = inodeOf(statusOf(folder));
  if (other === name || !inode) return parent !== folder && ignoresCase(parent);
  return inode === inodeOf(statusOf(join(parent, other)));
}

/** The files of one command, known by what they are rather than by how they are spelt. */
export class FileClaims {
  readonly #listInputs: () => Iterable<string>;
  #inputs?: Map<string, string>;
  readonly #outputs = new Map<string, { path: string; writer: string }>();
  readonly #caseless = new Map<string, boolean>();

  /** The inputs are listed only if there is an output. */
  constructor(listInputs: () => Iterable<string>) {
    this.#listInputs = listInputs;
  }

  /**
   * Reserves `path` for `writer`, such as `--pcap`, or throws an {@link InputError}. One writer may
   * claim a file again, and gets back the name under which it first did.
   */
  claim(path: string, writer: string, shown: string = path): string {
    const keys = this.#keysOf(path);
    this.#inputs ??= new Map(
      [...this.#listInputs()].flatMap((input) => this.#keysOf(input).map((key) => [key, input])),
    );
    const input = keys.map((key) => this.#inputs!.get(key)).find(Boolean);
    if (input) {
      const alias = basename(input) === basename(path) ? "" : ` as ${basename(input)}`;
      throw new InputError(
        `${writer} would overwrite ${shown}, which is an input${alias}; choose another name`,
      );
    }
    if (STREAM.test(path)) return path;
    const first = keys.map((key) => this.#outputs.get(key)).find(Boolean) ?? { path, writer };
    if (first.writer !== writer) {
      throw new InputError(
        `${first.writer} and ${writer} would both write ${shown}; give each a file of its own`,
      );
    }
    for (const key of keys) this.#outputs.set(key, first);
    return first.path;
  }

  /** Claims each path that is given, for the writer that it is listed under. */
  claimAll(outputs: Record<string, string | undefined>): this {
    for (const [writer, path] of Object.entries(outputs)) if (path) this.claim(path, writer);
    return this;
  }

  /** None for a device or a pipe, which holds nothing to lose. */
  #keysOf(path: string): string[] {
    const status = statusOf(path);
    if ((status && !status.isFile) || (Deno.build.os === "windows" && /^nul$/i.test(path))) {
      return [];
    }
    const location = realLocation(path);
    const folder = dirname(location);
    if (!this.#caseless.has(folder)) this.#caseless.set(folder, ignoresCase(folder));
    const place = this.#caseless.get(folder) ? location.normalize().toLowerCase() : location;
    const inode = inodeOf(status);
    return inode ? [place, inode] : [place];
  }
}
