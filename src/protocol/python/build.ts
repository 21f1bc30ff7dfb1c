/**
 * Builds a network's Python: finds the modules that each protocol imports, and compiles them.
 *
 * @module
 */
import { Cache, digest } from "../../support/cache.ts";
import { describeAt, InputError, type Place, reason } from "../../support/errors.ts";
import { displayName, fileTest } from "../../support/files.ts";
import { basename, dirname, join, resolve } from "../../support/path.ts";
import { didYouMeanFile } from "../../support/suggest.ts";
import { sourcesOf } from "../../support/words.ts";
import type { BuildOptions, BuildRequest } from "../binding.ts";
import type { Built } from "../language.ts";
import type { LocalSite, Site } from "../sites.ts";
import type { PythonCode, PythonModule } from "./code.ts";
import { loadRuntime, type Runtime } from "./image.ts";

interface Remark {
  message: string;
  line: number;
  column?: number | null;
}

/** What `compile_module` gives. */
interface Compiled {
  problem?: Remark;
  code: string;
  imports: string[];
  sites: LocalSite[];
  warnings: Remark[];
}

const PACKAGE = "__init__.py";
const cache = new Cache("python-modules");
const encoder = new TextEncoder(), decoder = new TextDecoder();

/** Editors on Windows may save UTF-16, which Python does not read. */
function sourceAt(path: string): Uint8Array {
  try {
    const bytes = Deno.readFileSync(path), mark = bytes[0] << 8 | bytes[1];
    if (mark !== 0xfffe && mark !== 0xfeff) return bytes;
    return encoder.encode(new TextDecoder(mark === 0xfffe ? "utf-16le" : "utf-16be").decode(bytes));
  } catch (error) {
    throw new InputError(`cannot read ${displayName(path)}: ${reason(error)}`);
  }
}

class Builder {
  readonly sites: Site[] = [];
  readonly #compiled = new Map<string, Compiled>();

  constructor(readonly runtime: Runtime, readonly options: BuildOptions) {}

  async program(compile: string): Promise<PythonModule[]> {
    const paths = sourcesOf(compile).map((source) => this.#find(source));
    const modules = new Map<string, PythonModule>();
    const wanted = new Set<string>(["defs"]);
    const add = async (name: string, path: string, isEmpty = false): Promise<void> => {
      const isPackage = basename(path) === PACKAGE;
      const within = isPackage ? name : name.replace(/\.?[^.]*$/, "");
      const { code, imports } = await this.#compile(path, within, isEmpty);
      modules.set(name, {
        name,
        isPackage,
        file: displayName(path),
        code: Uint8Array.fromBase64(code),
      });
      for (const parts of imports.map((each) => each.split("."))) {
        parts.forEach((_, at) => wanted.add(parts.slice(0, at + 1).join(".")));
      }
    };
    for (const path of paths) {
      await add(basename(path).slice(0, -".py".length).replaceAll(".", "_"), path);
    }
    for (const name of wanted) {
      if (!name || modules.has(name) || name === "denet") continue;
      const stem = join(dirname(paths[0]), ...name.split("."));
      const path = [join(stem, PACKAGE), `${stem}.py`].find(fileTest(this.options));
      if (!path) continue;
      // A folder with no __init__.py is a package all the same.
      for (
        let outer = name, folder = dirname(stem);
        outer.includes(".");
        folder = dirname(folder)
      ) {
        outer = outer.replace(/\.[^.]*$/, "");
        if (!modules.has(outer)) await add(outer, join(folder, PACKAGE), true);
      }
      await add(name, path);
    }
    return [...modules.values()];
  }

  #find(source: string): string {
    const { folders, onRead } = this.options;
    const paths = folders.map((folder) => resolve(folder, source));
    const found = paths.find(fileTest(this.options));
    if (found) return found;
    onRead(paths.at(-1)!); // So that --watch sees it appear.
    throw new InputError(`cannot find sourcefile '${source}'${didYouMeanFile(source, folders)}`);
  }

  async #compile(path: string, within: string, isEmpty: boolean): Promise<Compiled> {
    if (this.#compiled.has(path)) return this.#compiled.get(path)!;
    const { onRead, onWarning, sitesBefore, inspect } = this.options, file = displayName(path);
    if (!isEmpty) onRead(path);
    const source = isEmpty ? new Uint8Array() : sourceAt(path);
    const first = sitesBefore === undefined ? undefined : sitesBefore + this.sites.length;
    const settings = [file, within, first, !!inspect || first !== undefined];
    const key = JSON.stringify([this.runtime.key, await digest(source), settings]);
    let saved = await cache.read(key);
    if (!saved) {
      const compiler = await this.runtime.compiler();
      saved = encoder.encode(compiler.call<string>("compile_module", source, ...settings));
      await cache.write(key, saved);
    }
    const compiled: Compiled = JSON.parse(decoder.decode(saved));
    const placeOf = ({ line, column }: Remark): Place => {
      const sourceLine = decoder.decode(source).split(/\r\n?|\n/)[line - 1];
      return { file, line, column: column ?? undefined, sourceLine };
    };
    if (compiled.problem) throw new InputError(compiled.problem.message, placeOf(compiled.problem));
    for (const one of compiled.warnings) {
      onWarning(describeAt(placeOf(one), `warning: ${one.message}`));
    }
    for (const site of compiled.sites) this.sites.push({ ...site, file });
    this.#compiled.set(path, compiled);
    return compiled;
  }
}

export async function build(
  request: BuildRequest,
  options: BuildOptions,
): Promise<Built<PythonCode>> {
  const [extra] = [...request.extensions, ...request.application ? [request.application] : []];
  if (extra) {
    throw new InputError(
      `"${extra}": extensions and application layers can be written in C or TypeScript, not Python`,
    );
  }
  const runtime = await loadRuntime(options.onProgress), builder = new Builder(runtime, options);
  const programs: PythonModule[][] = [];
  for (const { compile } of request.programs) programs.push(await builder.program(compile));
  const isInspectable = options.inspect;
  return {
    code: { image: runtime.image, programs, isInspectable },
    isInspectable,
    sites: builder.sites,
    warmUp: async () => void await runtime.compiler(),
  };
}
