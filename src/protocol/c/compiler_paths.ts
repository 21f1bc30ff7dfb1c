/**
 * Paths for the compiler, which knows only POSIX's. A Windows drive or share is given to it as the
 * name of a folder, so `__FILE__`, its messages and its line tables hold paths that Windows opens.
 *
 * @module
 */
import { sep } from "../../support/path.ts";
import { WORKING_FOLDER } from "./constants.ts";

/** The compiler puts other folders before it, but no folder on Windows can have such a name. */
const FROM_WINDOWS_ROOT = /(?<=\/)(?:[a-z]:|\\\\[^\\/]+\\[^\\/]+)(?:[\\/].*)?$/is;

/** A user's path as the compiler must be given it. */
export function forCompiler(path: string, separator: string = sep): string {
  if (separator === "/") return path;
  const { win32 } = globalThis.process.getBuiltinModule("node:path");
  const root = win32.parse(path).root.replace(/[\\/]$/, "");
  return root.replaceAll("/", "\\") + path.slice(root.length).replaceAll("\\", "/");
}

/** The user's path that the compiler means by the absolute `path`. */
export function fromCompiler(path: string, separator: string = sep): string {
  const rooted = separator === "/" ? undefined : FROM_WINDOWS_ROOT.exec(path)?.[0];
  // A bare `C:` would mean that drive's working folder.
  if (rooted) return rooted.replace(/:$/, ":/");
  const isRelative = `${path}/`.startsWith(`${WORKING_FOLDER}/`);
  return isRelative ? `.${path.slice(WORKING_FOLDER.length)}` : path;
}
