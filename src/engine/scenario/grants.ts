/**
 * Decides what protocols may touch, from what the topology asks and what the user grants.
 *
 * @module
 */
import type { Language } from "../../protocol/language.ts";
import { variable } from "../../support/environment.ts";
import { InputError } from "../../support/errors.ts";
import { relative, resolve } from "../../support/path.ts";
import {
  isWithin,
  PERMISSION_KINDS,
  type PermissionKind,
  permits,
  realLocation,
  type Scope,
} from "../../support/scope.ts";
import { didYouMean } from "../../support/suggest.ts";
import { splitWords } from "../../support/words.ts";
import type { NetworkNode } from "../../topology/mod.ts";

/** What the user has allowed. */
export interface Policy {
  /** Real paths under which a topology may ask for files. Writing starts from the first. */
  folders: string[];
  /** Given to every node. */
  granted: Scope;
  sandbox: boolean;
}

type Request = [kind: PermissionKind, names: true | string[]];

function isPathKind(kind: PermissionKind): kind is "read" | "write" {
  return kind === "read" || kind === "write";
}

function parseRequests(text: string, origin: string): Request[] {
  return splitWords(text).map((word) => {
    const [, kind, list] = /^([^=]*)(?:=(.*))?$/s.exec(word)!;
    if (!PERMISSION_KINDS.includes(kind as PermissionKind)) {
      const hint = didYouMean(kind, PERMISSION_KINDS) ||
        `; the kinds are ${PERMISSION_KINDS.join(", ")}`;
      throw new InputError(`${origin}: unknown permission "${kind}"${hint}`);
    }
    const names = list?.split(",");
    if (names?.includes("")) throw new InputError(`${origin}: "${word}" has an empty name`);
    return [kind as PermissionKind, names ?? true];
  });
}

/** Everything that any of the scopes allows, in a form that is equal for equal scopes. */
export function unite(...scopes: Scope[]): Scope {
  const united: Scope = {};
  for (const kind of PERMISSION_KINDS) {
    const parts = scopes.flatMap<true | string>((scope) => scope[kind] ?? []);
    if (parts.includes(true)) united[kind] = true;
    else if (parts.length > 0) united[kind] = [...new Set(parts as string[])].sort();
  }
  return united;
}

/** Reads a command-line grant such as `read=/data net=localhost:8000`. */
export function parseGrant(text: string, workingFolder: string): Scope {
  return unite(
    ...parseRequests(text, "--allow").map(([kind, names]) => ({
      [kind]: names === true || !isPathKind(kind) ? names : names.flatMap((name) => {
        const path = resolve(workingFolder, name);
        return [path, realLocation(path)];
      }),
    })),
  );
}

/** Drops what this process itself lacks, since Deno refuses a worker more than its parent has. */
function withinOwnPermissions(scope: Scope): Scope {
  const key = { read: "path", write: "path", ffi: "path", env: "variable", net: "host" };
  const held = (kind: PermissionKind, name?: string): boolean => {
    const field = kind === "run" ? "command" : kind === "sys" ? "kind" : key[kind];
    try {
      const descriptor = { name: kind, [field]: name } as Deno.PermissionDescriptor;
      return Deno.permissions.querySync(descriptor).state === "granted";
    } catch {
      throw new InputError(`"${name}" is not a valid name for the ${kind} permission`);
    }
  };
  return unite(...PERMISSION_KINDS.map((kind) => {
    const names = scope[kind] ?? [];
    return { [kind]: names === true ? held(kind) || [] : names.filter((name) => held(kind, name)) };
  }));
}

/** Following a link is not worth a prompt for permission. */
function whereItLeads(path: string): string {
  return realLocation(
    path,
    (path) => Deno.permissions.querySync({ name: "read", path }).state === "granted",
  );
}

/**
 * The real `folders`, and the names through links by which a user knows them: that of the shell's
 * working folder, and macOS's `/tmp` for `/private/tmp`. A worker may not follow those itself.
 */
function withAliases(folders: string[]): string[] {
  const working = variable("PWD");
  return folders.flatMap((folder) => {
    const typed = working ? [resolve(working, relative(whereItLeads(working), folder))] : [];
    const aliases = [folder.replace(/^\/private(?=\/)/, ""), ...typed];
    return [folder, ...aliases.filter((name) => name !== folder && whereItLeads(name) === folder)];
  });
}

/** What counts is where a path leads, since the folders that a topology may ask for are real. */
function requestedPaths(kind: "read" | "write", name: string, policy: Policy): string[] {
  const open = unite({ [kind]: policy.folders }, policy.granted)[kind] ?? [];
  return policy.folders.flatMap((folder) => {
    const path = resolve(folder, name);
    const location = whereItLeads(path);
    const allowed = open === true || open.some((place) => isWithin(place, location));
    return allowed ? [path, location] : [];
  });
}

/** What a node's `allow` attribute and the user give it. Throws if it asks for too much. */
export function requestedScope({ allow, name: nodeName }: NetworkNode, policy: Policy): Scope {
  const origin = `the allow attribute of ${nodeName}`;
  const refuse = (request: string): never => {
    throw new InputError(
      `${origin} asks for ${request}, which a topology cannot give itself; ` +
        `grant it with --allow "${request}"`,
    );
  };
  const asked = parseRequests(allow ?? "", origin).map(([kind, names]): Scope => {
    if (kind === "env") return policy.sandbox ? {} : { env: names };
    if (names === true) {
      if (isPathKind(kind)) return { [kind]: withAliases(policy.folders) };
      return policy.granted[kind] === true ? {} : refuse(kind);
    }
    return {
      [kind]: names.flatMap((name) => {
        const allowed = isPathKind(kind)
          ? requestedPaths(kind, name, policy)
          : [name].filter(() => permits(policy.granted, kind, name));
        return allowed.length > 0 ? allowed : refuse(`${kind}=${name}`);
      }),
    };
  });
  return withinOwnPermissions(unite(policy.granted, ...asked));
}

/** What a language's nodes have without asking. */
function defaultScope(language: Language, { folders, sandbox }: Policy): Scope {
  const scope = { ...language.defaultScope?.(folders, sandbox) };
  for (const kind of PERMISSION_KINDS.filter(isPathKind)) {
    if (Array.isArray(scope[kind])) scope[kind] = withAliases(scope[kind]);
  }
  return withinOwnPermissions(scope);
}

/** Everything that a node may do. */
export function scopeOf(node: NetworkNode, language: Language, policy: Policy): Scope {
  return unite(requestedScope(node, policy), defaultScope(language, policy));
}

/** Throws unless `path`, once links are followed, is under one of the real `folders`. */
export function confine(path: string, folders: string[]): void {
  const location = realLocation(path);
  if (folders.some((folder) => isWithin(folder, location))) return;
  throw new InputError(`--sandbox keeps files inside ${folders[0]}, and ${path} leads outside it`);
}
