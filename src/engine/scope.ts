import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** The kinds of Deno permission that a protocol can hold. */
export const PERMISSION_KINDS = ["read", "write", "env", "net", "run", "sys", "ffi"] as const;
export type PermissionKind = typeof PERMISSION_KINDS[number];

/** What a node may do: for each kind, everything or a list. Paths are absolute and real. */
export type Scope = Partial<Record<PermissionKind, true | string[]>>;

/** Whether `path` is `folder` or lies under it, going by the names alone. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

const MAX_LINK_DEPTH = 40;

/** Where `path` leads once symbolic links are followed, even if nothing is there yet. */
export function realLocation(path: string, depth = 0): string {
  const absolute = resolve(path);
  const parent = dirname(absolute);
  if (parent === absolute) return absolute;
  try {
    return Deno.realPathSync(absolute);
  } catch {
    // Missing, or a link to something missing, which writing would create.
  }
  const folder = realLocation(parent, depth);
  const location = join(folder, basename(absolute));
  try {
    if (depth >= MAX_LINK_DEPTH) return location;
    return realLocation(resolve(folder, Deno.readLinkSync(location)), depth + 1);
  } catch {
    return location;
  }
}

/**
 * The real location of the absolute `path` if the scope covers it, else undefined. Open that
 * location, not `path`. Deno checks only names, so a symbolic link would lead out of a scope.
 */
export function permittedPath(
  scope: Scope,
  kind: "read" | "write",
  path: string,
): string | undefined {
  const granted = scope[kind];
  if (granted === undefined) return undefined;
  if (granted === true) return path;
  const covered = (place: string): boolean => granted.some((folder) => isWithin(folder, place));
  if (!covered(path)) return undefined;
  const location = realLocation(path);
  return covered(location) ? location : undefined;
}

/** Whether the scope covers an environment variable, host, program or the like. */
export function permits(scope: Scope, kind: PermissionKind, name: string): boolean {
  const granted = scope[kind];
  return granted === true || (granted?.includes(name) ?? false);
}
