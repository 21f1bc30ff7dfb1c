import { join } from "../../support/path.ts";

/** The most that is held of what the files were, in bytes. */
const BUDGET = 256 * 2 ** 20;

function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

/**
 * Puts back the files that protocols change, so that a replay finds them as the run did, and leaves
 * them written once.
 */
export class ProtocolFiles {
  readonly #paths = new Set<string>();
  /** Oldest first. */
  readonly #undoings: (() => void)[] = [];
  #held = 0;

  get changed(): boolean {
    return this.#paths.size > 0;
  }

  /** Call it before the path is changed. */
  remember(path: string): void {
    if (this.#paths.has(path)) return;
    this.#paths.add(path);
    this.#save(path, false);
  }

  restore(): void {
    for (const undo of this.#undoings.splice(0).reverse()) {
      try {
        undo();
      } catch {
        // It was never changed, or is a folder that holds someone else's files.
      }
    }
    this.#paths.clear();
    this.#held = 0;
  }

  /**
   * What is saved only because its folder may be removed comes back only if it has gone, since the
   * user may have edited it. What cannot be read, such as a device, is left alone.
   */
  #save(path: string, onlyIfGone: boolean): void {
    try {
      const info = statOf(path);
      if (!info) this.#undoings.push(() => Deno.removeSync(path));
      else if (info.isFile && this.#held + info.size <= BUDGET) {
        const bytes = Deno.readFileSync(path);
        this.#held += bytes.length;
        this.#undoings.push(() => Deno.writeFileSync(path, bytes, { createNew: onlyIfGone }));
      } else if (info.isDirectory) {
        for (const { name } of Deno.readDirSync(path)) this.#save(join(path, name), true);
        // Last, so that it is undone before its contents.
        this.#undoings.push(() => Deno.mkdirSync(path, { recursive: true }));
      }
    } catch {
      // The protocol will meet the same error.
    }
  }
}
