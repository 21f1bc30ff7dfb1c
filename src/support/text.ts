/**
 * The one place that reads users' text files, however their editor saved them.
 *
 * @module
 */

import { InputError, reason } from "./errors.ts";
import { isFile } from "./files.ts";
import { didYouMeanFile } from "./suggest.ts";

/** The largest text file that is read. */
export const MAX_TEXT_BYTES = 64 * 1024 * 1024;

const CHUNK_BYTES = 64 * 1024;
const SNIFF_BYTES = 4096;

const SAVE_AS_TEXT = "save it as plain text";
/** How documents that are mistaken for text begin, what each is, and what to do. */
const DOCUMENTS: [RegExp, string][] = [
  [/^\s*\{\\rtf/, `rich text (RTF); ${SAVE_AS_TEXT} (in TextEdit, Format > Make Plain Text)`],
  [/^%PDF-/, `a PDF; copy the text into an editor, and ${SAVE_AS_TEXT}`],
  // deno-lint-ignore no-control-regex
  [/^PK\x03\x04/, `a Word or similar document, or a zip archive; ${SAVE_AS_TEXT}, or unpack it`],
  [/^ÐÏ.à¡±/, `a Word document; ${SAVE_AS_TEXT}`],
  [
    /^\s*(<[?!][^>]*>\s*)*<(!doctype html|html|head|body|meta)\b/is,
    `a web page (HTML); download the raw file, or ${SAVE_AS_TEXT}`,
  ],
  [/^\s*<\?xml\b/, `an XML document; ${SAVE_AS_TEXT}`],
];

/**
 * Decodes UTF-16 (with or without a byte-order mark), UTF-8 or else Windows-1252, and turns CRLF
 * and CR into LF. Binary data and documents are refused, calling it `name`.
 */
export function decodeText(bytes: Uint8Array, name: string = "the input"): string {
  const text = decode(bytes);
  const kind = DOCUMENTS.find(([start]) => start.test(text.slice(0, SNIFF_BYTES)))?.[1];
  if (kind) throw new InputError(`cannot read ${name}: it is ${kind}`);
  if (text.includes("\0")) {
    throw new InputError(`cannot read ${name}: it is not a text file (it holds zero bytes)`);
  }
  // DOS editors end a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/\r\n?/g, "\n");
}

/** Reads and decodes a file or a pipe. Every failure is an {@link InputError}. */
export function readText(path: string): string {
  try {
    using file = Deno.openSync(path);
    if (file.statSync().isDirectory) throw new Error("it is a folder");
    return readTextFrom(file, path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw cannotOpen(path, error);
  }
}

/** A file's bytes as they are. */
export function readBytes(path: string): Uint8Array {
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    throw cannotOpen(path, error);
  }
}

function cannotOpen(path: string, error: unknown): InputError {
  const advice = error instanceof Deno.errors.NotFound ? didYouMeanFile(path) : "";
  return new InputError(`cannot open ${path}: ${reason(error)}${advice}`);
}

/** The start of a file, enough to tell its kind. Undefined for a pipe, or anything unreadable. */
export function readStart(path: string): string | undefined {
  if (!isFile(path)) return undefined;
  try {
    using file = Deno.openSync(path);
    const bytes = new Uint8Array(SNIFF_BYTES);
    return decode(bytes.subarray(0, file.readSync(bytes) ?? 0));
  } catch {
    return undefined;
  }
}

/** Like {@link readText} for something already open, such as `Deno.stdin`. */
export function readTextFrom(
  source: { readSync(buffer: Uint8Array): number | null },
  name: string,
): string {
  let buffer = new Uint8Array(CHUNK_BYTES);
  let length = 0;
  while (length <= MAX_TEXT_BYTES) {
    if (length === buffer.length) {
      const larger = new Uint8Array(Math.min(length * 4, MAX_TEXT_BYTES + 1));
      larger.set(buffer);
      buffer = larger;
    }
    const count = source.readSync(buffer.subarray(length));
    if (count === null) return decodeText(buffer.subarray(0, length), name);
    length += count;
  }
  throw new InputError(
    `cannot read ${name}: it is larger than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MB`,
  );
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new TextDecoder("windows-1252").decode(bytes.subarray(marked ? 3 : 0));
  }
}

/** Without a byte-order mark, UTF-16 shows itself by the zero half of each ASCII character. */
export function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes.length % 2 !== 0) return undefined;
  const sample = Math.min(bytes.length, SNIFF_BYTES);
  let even = 0;
  let odd = 0;
  for (let i = 0; i < sample; i += 2) {
    if (bytes[i] === 0) even++;
    if (bytes[i + 1] === 0) odd++;
  }
  const enough = sample / 8;
  if (odd > enough && odd > 8 * even) return "utf-16le";
  if (even > enough && even > 8 * odd) return "utf-16be";
  return undefined;
}
