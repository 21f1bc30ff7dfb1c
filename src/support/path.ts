/**
 * Paths as this system writes them. Any of Node's modules makes Deno set up all of its Node support,
 * which in each thread takes as long as a short simulation, so only Windows uses `node:path`.
 *
 * @module
 */
import * as posix from "./posix_path.ts";

const native = Deno.build.os === "windows"
  ? globalThis.process.getBuiltinModule("node:path")
  : posix;

export const { basename, delimiter, dirname, extname, isAbsolute, join, relative, resolve, sep } =
  native;
