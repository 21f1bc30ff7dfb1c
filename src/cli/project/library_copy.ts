/**
 * As much of denet as `mod.ts` needs, for a project's tests to import. Deno can import nothing from
 * inside an executable or from under `node_modules`, so a copy is what suits every install.
 *
 * @module
 */
import { posix } from "node:path";
import configuration from "../../../deno.json" with { type: "json" };
import { type Files, listFolder } from "./project.ts";

export const ROOT: URL = new URL("../../../", import.meta.url);

/** What no import leads to: the library starts or reads these by their addresses. */
const WORKERS = ["src/engine/typescript_worker.ts", "src/engine/c_worker.ts"];
const BINARIES = ["core-wasm/core.wasm", "src/protocol/c/runtime.wasm"];
const HEADERS = "src/protocol/c/include/";

const RELATIVE_IMPORT =
  /(?:^import |^(?:import|export|\})[^"\n]* from |\bimport\(\s*)"(\.\.?\/[^"]+)"/gm;

export interface LibraryCopy {
  files: Files<string | Uint8Array>;
  /** The lines of an import map that the files need. */
  packages: Record<string, string>;
}

function modulesFrom(entries: string[]): Files {
  const modules: Files = new Map();
  const paths = new Set(entries);
  for (const path of paths) {
    const source = Deno.readTextFileSync(new URL(path, ROOT));
    modules.set(path, source);
    for (const [, specifier] of source.matchAll(RELATIVE_IMPORT)) {
      paths.add(posix.join(posix.dirname(path), specifier));
    }
  }
  return modules;
}

export function libraryCopy(): LibraryCopy {
  const modules = modulesFrom(["mod.ts", ...WORKERS]);
  // As a file that Deno could take for settings, it must not name folders that the copy lacks.
  const { version, imports } = configuration;
  modules.delete("deno.json");
  const files: LibraryCopy["files"] = new Map([[
    "deno.json",
    JSON.stringify({ version, imports }),
  ]]);
  // The project's own compiler settings are not ours.
  for (const [path, source] of modules) {
    files.set(path, path.endsWith(".ts") ? `// @ts-nocheck: a copy\n${source}` : source);
  }
  for (const path of [...BINARIES, ...listFolder(new URL(HEADERS, ROOT), HEADERS).keys()]) {
    files.set(path, Deno.readFileSync(new URL(path, ROOT)));
  }
  const packages = Object.entries(imports).filter(([name, target]) => {
    const mention = new RegExp(`"${RegExp.escape(name)}["/]`);
    return target.startsWith("npm:") && modules.values().some((source) => mention.test(source));
  });
  return { files, packages: Object.fromEntries(packages) };
}
