import { absolutePath } from "./files.ts";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "./path.ts";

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
const { errors, permissions, readLinkSync, realPathSync } = Deno;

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

/** Whether the absolute `path` is on a Windows network share. A mapped drive's real paths are. */
export function isOnShare(path: string): boolean {
  return /^\\\\(?![?.]\\[a-z]:)/i.test(path);
}

/**
 * Whether a worker must keep its parent's permissions, as Deno opens files on a share only for one
 * that has them all. That gives nothing away if the scope is everything, or if the code is Wasm,
 * which has no way out but through our own checks.
 */
export function needsEveryPermission(scope: Scope, isWasm: boolean): boolean {
  if (sep === "/") return false;
  if (PERMISSION_KINDS.every((kind) => scope[kind] === true)) return true;
  const places = [scope.read ?? [], scope.write ?? []].flat();
  return isWasm && places.some((place) => place === true || isOnShare(place));
}

/** Throws, with a way round, if `path` is on a share and Deno will not let this thread open it. */
export function expectReachable(path: string): void {
  if (!isOnShare(path)) return;
  const kinds = [...PERMISSION_KINDS, "import"] as const;
  if (kinds.every((name) => permissions.querySync({ name }).state === "granted")) return;
  throw new errors.NotCapable(
    `${path} is on a network share, where Deno opens files only for code that has every ` +
      `permission; copy the folder to a local disk, or, if you trust the protocol, run denet ` +
      `with --allow "${PERMISSION_KINDS.join(" ")}"`,
  );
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
