import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { absolutePath } from "./files.ts";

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

// Taken now, because a worker replaces `Deno` before it runs protocols.
const { readLinkSync, realPathSync } = Deno;

/**
 * Where `path` leads once symbolic links are followed, even if nothing is there yet. A place that
 * `mayLook` refuses is taken as it is named, since looking would need a permission.
 */
export function realLocation(
  path: string,
  mayLook: (place: string) => boolean = () => true,
  depth = 0,
): string {
  const absolute = absolutePath(path);
  const parent = dirname(absolute);
  if (parent === absolute || !mayLook(absolute)) return absolute;
  try {
    return realPathSync(absolute);
  } catch {
    // Missing, or a link to something missing, which writing would create.
  }
  const folder = realLocation(parent, mayLook, depth);
  const location = join(folder, basename(absolute));
  if (!mayLook(location)) return location;
  let target: string;
  try {
    target = resolve(folder, readLinkSync(location));
  } catch {
    return location;
  }
  // The root is in no list of folders, so a loop of links is refused.
  return depth < MAX_LINK_DEPTH ? realLocation(target, mayLook, depth + 1) : resolve(sep);
}

/** What Deno must let a worker do: following links to a place it may write takes reading. */
export function denoPermissionsFor(scope: Scope): Scope {
  const { read = [], write } = scope;
  if (write === undefined || read === true) return scope;
  return { ...scope, read: write === true || [...read, ...write] };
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
  const location = realLocation(path, covered);
  return covered(location) ? location : undefined;
}

/** Whether the scope covers an environment variable, host, program or the like. */
export function permits(scope: Scope, kind: PermissionKind, name: string): boolean {
  const granted = scope[kind];
  return granted === true || (granted?.includes(name) ?? false);
}
