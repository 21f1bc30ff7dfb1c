/**
 * The real files behind Python's `open`. A call that fails gives the error's name and its message.
 *
 * @module
 */
import { useShortCut } from "../../core/short_cuts.ts";
import { reason } from "../../support/errors.ts";
import { resolve } from "../../support/path.ts";
import { permittedPath } from "../../support/scope.ts";
import type { BindingContext } from "../binding.ts";
import type { Datum, Native } from "./interpreter.ts";

export type FileCall = "open" | "read" | "write" | "seek" | "close";

const MOST_OPEN = 256, LONGEST_READ = 2 ** 20;

function attempt(work: () => Datum, name = ""): Datum {
  try {
    return work();
  } catch (error) {
    return [(error as Error).name, `${reason(error)}${name && `: '${name}'`}`];
  }
}

export class Files {
  readonly #open = new Map<number, Deno.FsFile>();
  #count = 0;

  readonly natives: Record<FileCall, Native> = {
    open: (name, mode) => this.#openFile(String(name), String(mode)),
    read: (handle, length) =>
      attempt(() => {
        const bytes = new Uint8Array(Math.min(length, LONGEST_READ));
        return bytes.subarray(0, this.#open.get(handle)!.readSync(bytes) ?? 0);
      }),
    write: (handle, bytes) => attempt(() => this.#open.get(handle)!.writeSync(bytes)),
    seek: (handle, offset, whence) =>
      attempt(() => this.#open.get(handle)!.seekSync(offset, whence)),
    close: (handle) => {
      this.#open.get(handle)?.close();
      this.#open.delete(handle);
    },
  };

  constructor(readonly context: BindingContext<unknown>) {}

  close(): void {
    for (const handle of this.#open.keys()) this.natives.close(handle);
  }

  #openFile(name: string, mode: string): Datum {
    const { core, scope, folders, beforeChange } = this.context;
    useShortCut(core, "files", "open");
    const has = (letters: string): boolean => [...letters].some((one) => mode.includes(one));
    const writes = has("wax+");
    const paths = folders.slice(0, writes ? 1 : undefined).flatMap((folder) =>
      permittedPath(scope, writes ? "write" : "read", resolve(folder, name)) ?? []
    );
    if (paths.length === 0) {
      return [
        "NotCapable",
        `'${name}' is outside the folders that this node may ${writes ? "write" : "read"}`,
      ];
    }
    if (this.#open.size >= MOST_OPEN) return ["Error", "too many open files"];
    if (writes) beforeChange?.(paths[0]);
    const options = {
      read: has("r+"),
      write: writes && !has("a"),
      append: has("a"),
      create: has("wa"),
      createNew: has("x"),
      truncate: has("w"),
    };
    let result: Datum;
    for (const path of paths) {
      result = attempt(() => {
        this.#open.set(++this.#count, Deno.openSync(path, options));
        return this.#count;
      }, name);
      if (typeof result === "number") break;
    }
    return result;
  }
}
