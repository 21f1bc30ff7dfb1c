// `node:fs` has these, but loading it takes longer than a short simulation.
import { isAbsolute, relative, resolve } from "./path.ts";

export function absolutePath(path: string): string {
  return isAbsolute(path) ? resolve(path) : resolve(Deno.cwd(), path);
}

export function statusOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

export function exists(path: string): boolean {
  return statusOf(path) !== undefined;
}

export function isFile(path: string): boolean {
  return statusOf(path)?.isFile ?? false;
}

/** An {@link isFile} that tells of each path with no file, so that it can be watched for one. */
export function fileTest(
  { onMissing }: { onMissing?(path: string): void },
): (path: string) => boolean {
  return (path) => isFile(path) || (onMissing?.(path), false);
}

/** A file's name in messages. */
export function displayName(path: string): string {
  const route = relative(Deno.cwd(), path);
  return route.startsWith("..") ? path : route;
}

/** Does `work` in a new temporary folder, which is then removed. */
export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = Deno.makeTempDirSync({ prefix: "denet-" });
  try {
    return await work(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
