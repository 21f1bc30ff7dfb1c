/**
 * The user's cache. Nothing in it is needed: an entry that is missing, damaged or cannot be written
 * only costs the time to make it again.
 *
 * @module
 */
import { variable } from "./environment.ts";
import { join } from "./path.ts";

const MAX_ENTRIES = 2000;
const DIGEST_LENGTH = 64;
/** Starts every entry, and holds the version of its layout. */
const MARK = "denet cache 1\n";

/** The cache is not worth a prompt for permission. */
function may(name: "read" | "write", path: string): boolean {
  return Deno.permissions.querySync({ name, path }).state === "granted";
}

/** `DENET_CACHE`, else denet's folder in the system's place for caches, if there is one. */
export function cacheFolder(
  os: string = Deno.build.os,
  env: (name: string) => string | undefined = variable,
): string | undefined {
  const under = (name: string, ...path: string[]): string | undefined => {
    const folder = env(name);
    return folder && join(folder, ...path, "denet");
  };
  const chosen = env("DENET_CACHE");
  if (chosen) return chosen;
  if (os === "windows") return under("LOCALAPPDATA") ?? under("USERPROFILE", "AppData", "Local");
  if (os === "darwin") return under("HOME", "Library", "Caches");
  return under("XDG_CACHE_HOME") ?? under("HOME", ".cache");
}

/** The SHA-256 of some text or bytes, in hexadecimal. */
export async function digest(content: string | Uint8Array): Promise<string> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as BufferSource)).toHex();
}

/** One folder of the cache. Any number of processes may use it at once. */
export class Cache {
  readonly #folder: string | undefined;

  constructor(name: string, root: string | undefined = cacheFolder()) {
    this.#folder = root && join(root, name);
  }

  /** Its path, if there is a cache and denet may both read and write there. */
  writableFolder(): string | undefined {
    const folder = this.#folder;
    return folder && may("read", folder) && may("write", folder) ? folder : undefined;
  }

  /** What was stored under `key`, if it is still there and whole. */
  async read(key: string): Promise<Uint8Array | undefined> {
    if (!this.#folder || !may("read", this.#folder)) return undefined;
    try {
      const entry = Deno.readFileSync(join(this.#folder, await digest(key)));
      const content = entry.subarray(MARK.length + DIGEST_LENGTH);
      const header = new TextDecoder().decode(entry.subarray(0, MARK.length + DIGEST_LENGTH));
      return header === MARK + await digest(content) ? content : undefined;
    } catch {
      return undefined;
    }
  }

  /** Stores `content` under `key`, so that a reader sees all of it or none. */
  async write(key: string, content: Uint8Array): Promise<void> {
    const folder = this.writableFolder();
    if (!folder) return;
    const path = join(folder, await digest(key));
    const header = MARK + await digest(content);
    const draft = `${path}.${crypto.randomUUID()}`;
    try {
      Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
      Deno.writeTextFileSync(draft, header);
      Deno.writeFileSync(draft, content, { append: true });
      Deno.renameSync(draft, path);
      prune(folder);
    } catch {
      await Deno.remove(draft).catch(() => {});
    }
  }
}

/** Removes the older half of a folder that has grown too full. */
function prune(folder: string): void {
  const paths = Array.from(Deno.readDirSync(folder), ({ name }) => join(folder, name));
  if (paths.length <= MAX_ENTRIES) return;
  const dated = paths.map((path) => ({ path, time: Number(Deno.statSync(path).mtime) }));
  dated.sort((a, b) => a.time - b.time);
  for (const { path } of dated.slice(0, MAX_ENTRIES / 2)) Deno.removeSync(path);
}
