import { basename, dirname, join, resolve } from "../../../support/path.ts";
import { permittedPath, type Scope } from "../../../support/scope.ts";
import { FileError } from "./errno.ts";

/** Turns the names that a protocol gives into locations within its scope, or fails with EACCES. */
export class Paths {
  constructor(
    private scope: Scope,
    private folders: string[],
    private beforeChange?: (path: string) => void,
  ) {}

  /** Where `name` leads from the working folder, if the scope allows each kind of use. */
  locate(name: string, ...kinds: ("read" | "write")[]): string {
    const path = this.#absolute(this.folders[0], name);
    const [location] = kinds.map((kind) => this.#permitted(kind, path));
    if (kinds.includes("write")) this.beforeChange?.(location);
    return location;
  }

  /** The folder entry itself, for removing or renaming: a symbolic link is not followed. */
  entry(name: string): string {
    const path = this.#absolute(this.folders[0], name);
    // Deno reads an entry to rename it, and we do to learn its kind.
    this.#permitted("read", dirname(path));
    const location = join(this.#permitted("write", dirname(path)), basename(path));
    this.beforeChange?.(location);
    return location;
  }

  /** Applies `use` to the first folder's `name` that can be read. Fails as the first folder does. */
  search<Result>(name: string, use: (location: string) => Result): Result {
    const failures: unknown[] = [];
    for (const folder of this.folders) {
      try {
        return use(this.#permitted("read", this.#absolute(folder, name)));
      } catch (error) {
        failures.push(error);
      }
    }
    throw failures[0];
  }

  #absolute(folder: string, name: string): string {
    if (name === "") throw new FileError("ENOENT");
    return resolve(folder, name);
  }

  #permitted(kind: "read" | "write", path: string): string {
    const location = permittedPath(this.scope, kind, path);
    if (location === undefined) throw new FileError("EACCES");
    return location;
  }
}
