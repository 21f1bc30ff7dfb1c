/**
 * What differs about terminals on Windows.
 *
 * @module
 */
import type { Writer } from "../../report/sink.ts";

const USUAL_WIDTH = 80;

/** Git Bash's mintty is a terminal, but has no console to measure. */
export function consoleWidth(): number {
  try {
    return Deno.consoleSize().columns || USUAL_WIDTH;
  } catch {
    return USUAL_WIDTH;
  }
}

/** Passes on only whole characters of UTF-8, with U+FFFD for any other byte. */
export function onlyUtf8(writer: Writer): Writer {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const encoder = new TextEncoder();
  return {
    writeSync(bytes: Uint8Array): number {
      const valid = encoder.encode(decoder.decode(bytes, { stream: true }));
      for (let done = 0; done < valid.length;) done += writer.writeSync(valid.subarray(done));
      return bytes.length;
    },
  };
}

/** Deno refuses to write other bytes to a Windows console. Files and pipes get them unchanged. */
export function writerFor(stream: Writer & { isTerminal(): boolean }): Writer {
  return Deno.build.os === "windows" && stream.isTerminal() ? onlyUtf8(stream) : stream;
}
