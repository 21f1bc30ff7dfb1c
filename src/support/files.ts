// `node:fs` has these, but loading it takes longer than a short simulation.

function statusOf(path: string): Deno.FileInfo | undefined {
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
