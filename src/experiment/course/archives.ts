/**
 * Lists a folder, a zip or a tarball alike, without trusting what it says of itself.
 *
 * @module
 */
import { InputError, reason } from "../../support/errors.ts";
import { join } from "../../support/path.ts";
import { readBytes } from "../../support/text.ts";

export interface Entry {
  /** An absolute path starts with `..`. */
  path: string[];
  kind: "file" | "folder" | "link";
  /** Throws {@link TooLarge} rather than give more than `most` bytes. */
  read(most: number): Promise<Uint8Array>;
}

export class TooLarge extends Error {}

export const ARCHIVE = /\.(zip|tar|tgz|tar\.gz)$/i;
export const NOT_UTF8 = "its name is not in UTF-8, so it cannot be opened until it is renamed";
/** What systems and tools leave about. */
const LITTER = /^(\.(?!\.$).*|__MACOSX|__pycache__|node_modules|Thumbs\.db|desktop\.ini)$/is;
const ZIP_COMMENT = "denet feedback, format 1";

const zipLibrary = () => import("npm:@zip.js/zip.js@2.25.1");
const nothing = (): Promise<Uint8Array> => Promise.resolve(new Uint8Array());

function partsOf(name: string): string[] {
  return name.normalize().replace(/^([a-z]:)?[\\/]/i, "../").split(/[\\/]/)
    .filter((part) => part !== "" && part !== ".");
}

/** Takes a stream's bytes, up to a limit. */
async function collect(
  most: number,
  fill: (sink: WritableStream<Uint8Array>) => Promise<unknown>,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const write = (chunk: Uint8Array): void => {
    if ((size += chunk.length) > most) throw new TooLarge();
    chunks.push(chunk.slice());
  };
  await fill(new WritableStream({ write })).catch((error) => {
    throw size > most ? new TooLarge() : error;
  });
  return await new Blob(chunks as BlobPart[]).bytes();
}

/** Old zips do not name their encoding. DOS has its accents below 0xa6, and Windows above 0xbf. */
function zipName(raw: Uint8Array, usual: string, isDeclared: boolean): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(raw);
  } catch {
    const isWindows = !isDeclared && raw.every((byte) => byte < 0x80 || byte >= 0xc0);
    return isWindows ? new TextDecoder("windows-1252").decode(raw) : usual;
  }
}

async function zipEntries(bytes: Uint8Array): Promise<Entry[]> {
  const { Uint8ArrayReader, ZipReader } = await zipLibrary();
  const reader = new ZipReader(new Uint8ArrayReader(bytes), { useWebWorkers: false });
  // A bad path is for its own student to answer for, and must not spoil the whole download.
  const entries = await reader.getEntries({ filenameValidation: "tolerant" });
  return entries.map((entry) => ({
    path: partsOf(zipName(entry.rawFilename, entry.filename, !!entry.extraField?.has(0x7075))),
    kind: entry.directory ? "folder" : entry.symlink ? "link" : "file",
    read: (most) =>
      entry.directory
        ? nothing()
        : collect(most, (sink) => entry.getData(sink, { checkCrc32: true })),
  }));
}

async function tarEntries(bytes: Uint8Array, most: number): Promise<Entry[]> {
  const { unpackTar } = await import("npm:modern-tar@0.8.7");
  const inflate = (sink: WritableStream<Uint8Array>): Promise<void> =>
    new Blob([bytes as BlobPart]).stream().pipeThrough(new DecompressionStream("gzip"))
      .pipeTo(sink);
  const isZipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const entries = await unpackTar(isZipped ? await collect(most, inflate) : bytes, {
    strict: true,
  });
  return entries.map(({ header: { name, type = "file" }, data = new Uint8Array() }) => ({
    path: partsOf(name),
    kind: type === "directory" ? "folder" : type === "file" ? "file" : "link",
    read: (most) => data.length > most ? Promise.reject(new TooLarge()) : Promise.resolve(data),
  }));
}

/** Its kind is told from its bytes, since students rename them. A tarball may swell to `most`. */
export async function archiveEntries(bytes: Uint8Array, most: number): Promise<Entry[]> {
  const isZip = bytes[0] === 0x50 && bytes[1] === 0x4b;
  return (await (isZip ? zipEntries(bytes) : tarEntries(bytes, most))).flatMap((entry): Entry[] => {
    const { path } = entry, litter = path.findIndex((part) => LITTER.test(part));
    if (litter < 0 || path.includes("..")) return path.length > 0 ? [entry] : [];
    // A clone with nothing else in it is still a student's.
    return litter > 0 ? [{ path: path.slice(0, litter), kind: "folder", read: nothing }] : [];
  });
}

/** Links are listed, and never followed. */
export function folderEntries(root: string, within: string[] = []): Entry[] {
  const folder = join(root, ...within);
  return [...Deno.readDirSync(folder)].filter(({ name }) => !LITTER.test(name))
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(({ name, isDirectory, isFile }): Entry[] => {
      const path = [...within, name].map((part) => part.normalize());
      const explained = (error: unknown): InputError =>
        new InputError(name.includes("\ufffd") ? NOT_UTF8 : reason(error));
      const read = async (most: number): Promise<Uint8Array> => {
        const { size } = await Deno.stat(join(folder, name)).catch((error) => {
          throw explained(error);
        });
        if (size > most) throw new TooLarge();
        return readBytes(join(folder, name));
      };
      if (!isDirectory) return [{ path, kind: isFile ? "file" : "link", read }];
      const self: Entry = { path, kind: "folder", read: nothing };
      try {
        return [self, ...folderEntries(root, [...within, name])];
      } catch (error) {
        return [self, { path, kind: "file", read: () => Promise.reject(explained(error)) }];
      }
    });
}

export async function zipOf(files: Map<string, string>): Promise<Uint8Array> {
  const { TextReader, Uint8ArrayWriter, ZipWriter } = await zipLibrary();
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [name, text] of files) await writer.add(name, new TextReader(text));
  return await writer.close(new TextEncoder().encode(ZIP_COMMENT));
}

/** Whether {@link zipOf} made it. */
export function isOurZip(bytes: Uint8Array): boolean {
  return new TextDecoder().decode(bytes.subarray(-ZIP_COMMENT.length)) === ZIP_COMMENT;
}
