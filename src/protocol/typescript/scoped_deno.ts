/**
 * The `Deno` that protocols see. The worker's permissions are what confine it; this checks the same
 * scope first, because Deno would stop to ask at the terminal, and follows symbolic links.
 *
 * @module
 */
import { resolve } from "node:path";
import { MAX_STAGED_BYTES, RecordKind } from "../../../core-wasm/assembly/abi.ts";
import { type PermissionKind, permits, permittedPath } from "../../support/scope.ts";
import { expectBytes } from "./checksums.ts";
import { context, core } from "./context.ts";
import { serviceCalls } from "./service_calls.ts";

const real = Deno;

const READERS = ["readFileSync", "readTextFileSync", "readDirSync", "statSync"] as const;
const WRITERS = ["writeFileSync", "writeTextFileSync", "mkdirSync", "removeSync"] as const;
/** Passed through once the scope has any permission of their kind. */
const OTHERS: Partial<Record<PermissionKind, string[]>> = {
  net: ["connect", "listen"],
  run: ["Command"],
  ffi: ["dlopen"],
  sys: ["hostname", "osRelease", "loadavg"],
};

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

/** A relative name is sought in the working folder and then in the topology's. */
function locate(kind: "read" | "write", name: string): string {
  const paths = context.folders.flatMap((folder) =>
    permittedPath(context.scope, kind, resolve(folder, String(name))) ?? []
  );
  return (kind === "read" ? paths.find(exists) : undefined) ?? paths[0] ?? refuse(kind, name);
}

function openSync(name: string, options: Deno.OpenOptions = { read: true }): Deno.FsFile {
  const { read, ...changes } = options;
  const writing = Object.values(changes).some((wanted) => wanted);
  const path = locate(writing ? "write" : "read", name);
  if (read && writing) locate("read", path);
  return real.openSync(path, options);
}

function variable(name: string): string | undefined {
  return permits(context.scope, "env", name) ? real.env.get(name) : refuse("env", name);
}

/** Goes through the core, which keeps it in order with all other output. */
function stream(kind: RecordKind): { writeSync(bytes: Uint8Array): number } {
  return {
    writeSync(bytes: Uint8Array): number {
      expectBytes(bytes, "what is written");
      const length = core.port.stage(bytes.subarray(0, MAX_STAGED_BYTES));
      core.calls.report(kind, 0, length);
      return length;
    },
  };
}

export function scopedDeno(): object {
  const scoped: Record<string, unknown> = {
    errors: real.errors,
    inspect: real.inspect,
    SeekMode: real.SeekMode,
    exit: (status = 0): never => serviceCalls.exit(status),
    openSync,
    permissions: { querySync: real.permissions.querySync.bind(real.permissions) },
    stdout: stream(RecordKind.Stdout),
    stderr: stream(RecordKind.Stderr),
    env: {
      get: variable,
      has: (name: string): boolean => variable(name) !== undefined,
      toObject: (): Record<string, string> =>
        context.scope.env === true ? real.env.toObject() : refuse("env"),
    },
  };
  for (const [kind, names] of [["read", READERS], ["write", WRITERS]] as const) {
    for (const name of names) {
      scoped[name] = (path: string, ...rest: unknown[]): unknown =>
        Reflect.apply(real[name], real, [locate(kind, path), ...rest]);
      scoped[name.replace(/Sync$/, "")] = (): never => {
        throw new TypeError(`a handler cannot wait for a file; use Deno.${name}`);
      };
    }
  }
  for (const [kind, names] of Object.entries(OTHERS) as [PermissionKind, string[]][]) {
    for (const name of names) {
      Object.defineProperty(scoped, name, {
        get: () => context.scope[kind] ? Reflect.get(real, name) : refuse(kind),
      });
    }
  }
  return Object.freeze(scoped);
}
