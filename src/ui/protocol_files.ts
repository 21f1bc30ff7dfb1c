import { join } from "node:path";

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
  /** How to undo the changes to each path, oldest first. */
  readonly #undoings = new Map<string, () => void>();
  #held = 0;

  get changed(): boolean {
    return this.#undoings.size > 0;
  }

  /** Call it before the path is changed. What cannot be read, such as a device, is left alone. */
  remember(path: string): void {
    if (this.#undoings.has(path)) return;
    this.#undoings.set(path, () => {});
    try {
      const info = statOf(path);
      if (!info) this.#undoings.set(path, () => Deno.removeSync(path));
      else if (info.isFile && this.#held + info.size <= BUDGET) {
        const bytes = Deno.readFileSync(path);
        this.#held += bytes.length;
        this.#undoings.set(path, () => Deno.writeFileSync(path, bytes));
      } else if (info.isDirectory) {
        for (const { name } of Deno.readDirSync(path)) this.remember(join(path, name));
        // Last, so that it is undone before its contents.
        this.#undoings.delete(path);
        this.#undoings.set(path, () => Deno.mkdirSync(path, { recursive: true }));
      }
    } catch {
      // The protocol will meet the same error.
    }
  }

  restore(): void {
    for (const undo of [...this.#undoings.values()].reverse()) {
      try {
        undo();
      } catch {
        // It was never made, or is a folder that holds someone else's files.
      }
    }
    this.#undoings.clear();
    this.#held = 0;
  }
}
