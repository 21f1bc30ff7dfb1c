/**
 * The `Deno` that protocols see. The worker's permissions are what confine it; this checks the same
 * scope first, because Deno would stop to ask at the terminal, and follows symbolic links.
 *
 * @module
 */
import { MAX_STAGED_BYTES, RecordKind } from "../../../../core-wasm/assembly/abi.ts";
import { useShortCut } from "../../../core/short_cuts.ts";
import { basename, dirname, join, resolve } from "../../../support/path.ts";
import {
  expectReachable,
  type PermissionKind,
  permits,
  permittedPath,
} from "../../../support/scope.ts";
import { context, core, expectUnderWay, port } from "../calls/context.ts";
import { serviceCalls } from "../calls/service_calls.ts";
import { expectBytes } from "../checksums.ts";
import { shown } from "../shown.ts";
import { harden } from "./built_ins.ts";
import { inspect } from "./console.ts";

const real = Deno;

type Access = "read" | "write";
type Path = string | URL;

/** Passed through once the scope has any permission of their kind. */
const OTHERS: Partial<Record<PermissionKind, string[]>> = {
  net: ["connect", "listen"],
  run: ["Command"],
  ffi: ["dlopen"],
  sys: ["hostname", "osRelease", "loadavg"],
};
const FILE_METHODS = [
  "readSync",
  "writeSync",
  "seekSync",
  "statSync",
  "truncateSync",
  "syncSync",
  "syncDataSync",
  "utimeSync",
  "lockSync",
  "unlockSync",
  "isTerminal",
] as const;

function refuse(kind: PermissionKind, name?: string): never {
  const request = name === undefined ? kind : `${kind}=${name}`;
  const remedy = kind in OTHERS
    ? `run denet with --allow "${request}"`
    : `ask for it in the topology with allow = "${request}"`;
  throw new real.errors.NotCapable(`this node has no "${request}" permission; ${remedy}`);
}

function exists(path: string): boolean {
  try {
    real.lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

function nameOf(path: Path): string {
  if (typeof path === "string") return path;
  if (!(path instanceof URL) || path.protocol !== "file:") {
    throw new TypeError(`a file's name must be a string, not ${shown(path)}`);
  }
  const name = decodeURIComponent(path.pathname);
  if (real.build.os !== "windows") return name;
  return path.host ? `//${path.host}${name}` : name.slice(1);
}

/** A relative name is sought in the working folder and then in the topology's. */
function locate(kind: Access, path: Path, call: string): string {
  expectUnderWay();
  const name = nameOf(path);
  const { folders, scope } = context;
  const paths = folders.flatMap((folder) => {
    const place = resolve(folder, name);
    // Removing a link must not remove what it leads to.
    const parent = call === "removeSync" && permittedPath(scope, kind, dirname(place));
    return parent ? join(parent, basename(place)) : permittedPath(scope, kind, place) ?? [];
  });
  const existing = kind === "read" ? paths.find(exists) : undefined;
  // A file on a share seems to be missing.
  if (kind === "read" && !existing) paths.forEach(expectReachable);
  const found = existing ?? paths[0] ?? refuse(kind, name);
  expectReachable(found);
  useShortCut(core, "files", `Deno.${call}`);
  if (kind === "write") context.beforeChange?.(found);
  return found;
}

const openFiles = new Set<Deno.FsFile>();

export function closeFiles(): void {
  for (const file of openFiles) file.close();
  openFiles.clear();
}

/** Gives no `FsFile`, whose class can make one for any of the process's descriptors. */
function openSync(name: Path, given: Deno.OpenOptions = { read: true }): object {
  const options = { ...given };
  const { read, mode: _, ...changes } = options;
  const writing = Object.values(changes).some((wanted) => wanted);
  const path = locate(writing ? "write" : "read", name, "openSync");
  if (read && writing) locate("read", path, "openSync");
  const file = real.openSync(path, options);
  openFiles.add(file);
  const close = (): void => {
    if (openFiles.delete(file)) file.close();
  };
  const methods = FILE_METHODS.map((method) => [method, (...args: unknown[]): unknown => {
    // An extension may have opened it.
    useShortCut(core, "files", method);
    return Reflect.apply(file[method], file, args);
  }]);
  return { ...Object.fromEntries(methods), close, [Symbol.dispose]: close };
}

function fileCalls(): Record<string, unknown> {
  const access = {
    read: ["readFileSync", "readTextFileSync", "readDirSync", "statSync"],
    write: ["writeFileSync", "writeTextFileSync", "mkdirSync", "removeSync"],
  } as const;
  const made: Record<string, unknown> = {};
  for (const kind of ["read", "write"] as const) {
    for (const name of access[kind]) {
      made[name] = (path: Path, ...rest: unknown[]): unknown => {
        const result = Reflect.apply(real[name], undefined, [locate(kind, path, name), ...rest]);
        if (name !== "readDirSync") return result;
        // In order of name, since the system's order differs from one disk to the next.
        const entries = Array.from(result as Iterable<Deno.DirEntry>, (entry) => ({ ...entry }));
        return entries.sort((a, b) => a.name < b.name ? -1 : 1).values();
      };
      made[name.replace(/Sync$/, "")] = (): never => {
        throw new TypeError(`a handler cannot wait for a file; use Deno.${name}`);
      };
    }
  }
  return made;
}

function variable(asked: string): string | undefined {
  const name = String(asked);
  return permits(context.scope, "env", name) ? real.env.get(name) : refuse("env", name);
}

/** Goes through the core, which keeps it in order with all other output. */
function stream(kind: RecordKind): { writeSync(bytes: Uint8Array): number } {
  return {
    writeSync(bytes: Uint8Array): number {
      expectBytes(bytes, "what is written");
      const length = port.stage(bytes.subarray(0, MAX_STAGED_BYTES));
      core.calls.report(kind, 0, length);
      return length;
    },
  };
}

/** Deno's own answer is an `EventTarget`, common to all who ask. */
function querySync(asked: Deno.PermissionDescriptor): object {
  const { state, partial } = real.permissions.querySync({ ...asked });
  return { state, partial };
}

export function scopedDeno(): object {
  const scoped: Record<string, unknown> = {
    ...fileCalls(),
    build: { ...real.build },
    errors: real.errors,
    inspect,
    SeekMode: real.SeekMode,
    exit: (status = 0): never => serviceCalls.exit(status),
    openSync,
    permissions: { querySync },
    stdout: stream(RecordKind.Stdout),
    stderr: stream(RecordKind.Stderr),
    env: {
      get: variable,
      has: (name: string): boolean => variable(name) !== undefined,
      toObject: (): Record<string, string> =>
        context.scope.env === true ? { ...real.env.toObject() } : refuse("env"),
    },
  };
  for (const [kind, names] of Object.entries(OTHERS) as [PermissionKind, string[]][]) {
    for (const name of names) {
      Object.defineProperty(scoped, name, {
        get: () => context.scope[kind] ? harden(Reflect.get(real, name)) : refuse(kind),
      });
    }
  }
  return scoped;
}
