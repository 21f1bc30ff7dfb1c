/**
 * Builds a network's TypeScript.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { splitWords } from "../../support/words.ts";
import type { BuildOptions, BuildRequest } from "../binding.ts";
import type { Built } from "../language.ts";
import { Bundler } from "./build/bundler.ts";
import { entryNames, missingEntry, type ScriptCode, type ScriptProgram } from "./code.ts";

function macrosOf(compile: string, options: BuildOptions): Map<string, string> {
  const own = splitWords(compile).flatMap((word) => {
    const [, flag, name, value] = /^-([DU])([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    return flag ? [{ name, value: flag === "D" ? value ?? "1" : undefined }] : [];
  });
  const macros = new Map<string, string>();
  for (const { name, value } of [...options.macros, ...own]) {
    if (value === undefined) macros.delete(name);
    else macros.set(name, value);
  }
  return macros;
}

/** Catches a missing entry point before anything runs. */
function checkEntry(entry: string | undefined, indices: number[], bundler: Bundler): void {
  if (indices.some((index) => bundler.mayExport(index, entryNames(entry)))) return;
  const files = indices.map((index) => bundler.modules[index].file);
  throw new InputError(missingEntry(entry, files.join(" ")));
}

export async function build(
  request: BuildRequest,
  options: BuildOptions,
): Promise<Built<ScriptCode>> {
  const bundler = new Bundler(options);
  const { modules } = bundler;
  const shared: number[] = [];
  for (const extension of request.extensions) {
    const indices = await bundler.addSources(extension, [
      ...options.folders,
      ...options.libraryFolders,
    ]);
    indices.forEach((index) => bundler.nameModule(index));
    shared.push(...indices);
  }
  const layer = await bundler.addSources(request.application ?? "", options.folders);
  const programs: ScriptProgram[] = [];
  for (const { compile, entries } of request.programs) {
    const indices = await bundler.addSources(compile, options.folders);
    for (const entry of entries) checkEntry(entry, indices, bundler);
    programs.push({ modules: indices, macros: macrosOf(compile, options) });
  }
  bundler.checkImports();
  if (options.typeCheck) {
    const { checkTypes } = await import("./build/type_check.ts");
    await checkTypes(bundler.scriptPaths(), bundler.aliases, options);
  }
  const isInspectable = options.inspect;
  return {
    code: {
      modules,
      programs,
      shared: [...shared, ...layer],
      application: layer[0],
      isInspectable,
    },
    isInspectable,
    sites: bundler.sites,
    sharing: {
      isRequired: request.extensions.length > 0 || request.application !== undefined,
      needsIsolation: modules.some(({ reach }) => reach.builtIns),
      needsHiding: modules.some(({ reach }) => reach.slabs),
    },
  };
}
