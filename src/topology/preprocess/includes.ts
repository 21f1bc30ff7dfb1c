import { grouped } from "../../support/digits.ts";
import { InputError } from "../../support/errors.ts";
import { dirname, isAbsolute, join, resolve } from "../../support/path.ts";
import { didYouMeanFile } from "../../support/suggest.ts";
import { readText } from "../../support/text.ts";
import { LIMITS } from "../limits.ts";
import type { TopologyOptions } from "../options.ts";
import { quoted, SourceFile } from "../text/source.ts";
import type { Fail } from "./macros.ts";

/** Finds and reads included files, within the limits. */
export class Includes {
  /** The files being read, outermost first. */
  readonly #open: SourceFile[];
  readonly #cache = new Map<string, SourceFile>();
  readonly #once = new Set<string>();
  #count = 0;
  #characters: number;

  constructor(
    main: SourceFile,
    private readonly options: TopologyOptions,
    private readonly fail: Fail,
  ) {
    this.#open = [main];
    this.#characters = main.text.length;
  }

  /** Obeys `#pragma once` for the file being read. */
  once(): void {
    this.#once.add(resolve(this.#open.at(-1)!.name));
  }

  /** Hands the file called `name` to `read`. One named in `<>` is not sought beside its includer. */
  include(name: string, angled: boolean, read: (file: SourceFile) => void): void {
    if (++this.#count > LIMITS.includes) {
      this.fail(`too many includes: the limit is ${grouped(LIMITS.includes)}`);
    }
    const path = this.#find(name, angled);
    if (this.#once.size > 0 && this.#once.has(resolve(path))) return;
    if (this.#open.length > LIMITS.includeDepth) this.#failTooDeep(path);
    const file = this.#cache.get(path) ?? this.#load(path);
    this.#characters += file.text.length;
    if (this.#characters > LIMITS.text) {
      this.fail(`with its includes, the topology is over the limit of ${LIMITS.text / 2 ** 20} MB`);
    }
    this.#open.push(file);
    read(file);
    this.#open.pop();
  }

  #find(name: string, angled: boolean): string {
    if (isAbsolute(name)) return name;
    const beside = angled ? [] : [dirname(this.#open.at(-1)!.name)];
    const folders = [...new Set([...beside, ...this.options.includeFolders ?? []])];
    for (const path of folders.map((folder) => join(folder, name))) {
      if (exists(path)) return path;
      this.options.onMissing?.(path);
    }
    const where = folders.length > 0 ? `in ${folders.join(", ")}` : "without an -I folder";
    this.fail(
      `cannot find the included file ${quoted(name)} ${where}${didYouMeanFile(name, folders)}`,
    );
  }

  #load(path: string): SourceFile {
    try {
      this.options.onRead?.(path);
    } catch (error) {
      this.fail(error instanceof Error ? error.message : String(error));
    }
    try {
      const file = new SourceFile(path, readText(path));
      this.#cache.set(path, file);
      return file;
    } catch (error) {
      if (error instanceof InputError) this.fail(error.message);
      throw error;
    }
  }

  #failTooDeep(path: string): never {
    const names = this.#open.map(({ name }) => name);
    const again = names.lastIndexOf(path);
    if (again === -1) this.fail(`includes are nested more than ${LIMITS.includeDepth} deep`);
    this.fail(
      `these files include each other for ever: ${[...names.slice(again), path].join(" -> ")}`,
    );
  }
}

/** A file that may not be examined counts as present, so that reading it gives the cause. */
function exists(path: string): boolean {
  try {
    return !Deno.statSync(path).isDirectory;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory);
  }
}
