/**
 * As much of denet as `mod.ts` needs, for a project's tests to import. Deno can import nothing from
 * inside an executable or from under `node_modules`, so a copy is what suits every install.
 *
 * @module
 */
import configuration from "../../../deno.json" with { type: "json" };
import { LANGUAGES } from "../../protocol/languages.ts";
import { type Files, listFolder } from "../../support/folders.ts";
import * as posix from "../../support/posix_path.ts";

const ROOT = new URL("../../../", import.meta.url);

const RELATIVE_IMPORT =
  /(?:^import |^(?:import|export|\})[^"\n]* from |\bimport\(\s*)"(\.\.?\/[^"]+)"/gm;
/** Workers and Wasm files are named by their addresses. */
const ADDRESS = /\bnew URL\(\s*"([^"]+\.\w+)",\s*import\.meta\.url/g;

export interface LibraryCopy {
  files: Files<string | Uint8Array>;
  /** The lines of an import map that the files need. */
  packages: Record<string, string>;
}

export function libraryCopy(): LibraryCopy {
  const { version, imports } = configuration;
  const files: LibraryCopy["files"] = new Map();
  const needed = LANGUAGES.flatMap(({ folders = [] }) => folders)
    .flatMap((folder) => [...listFolder(folder, folder.href.slice(ROOT.href.length)).keys()]);
  const paths = new Set(["mod.ts", ...needed]);
  let allSources = "";
  for (const path of paths) {
    if (!path.endsWith(".ts")) {
      files.set(path, Deno.readFileSync(new URL(path, ROOT)));
      continue;
    }
    const source = Deno.readTextFileSync(new URL(path, ROOT));
    allSources += source;
    // The project's compiler settings are not ours.
    files.set(path, `// @ts-nocheck: a copy\n${source}`);
    for (const [, name] of [...source.matchAll(RELATIVE_IMPORT), ...source.matchAll(ADDRESS)]) {
      paths.add(posix.join(posix.dirname(path), name));
    }
  }
  // Deno could take this file for settings, so it must not name folders that the copy lacks.
  files.set("deno.json", JSON.stringify({ version, imports }));
  const packages = Object.entries(imports).filter(([name, target]) =>
    target.startsWith("npm:") && new RegExp(`"${RegExp.escape(name)}["/]`).test(allSources)
  );
  return { files, packages: Object.fromEntries(packages) };
}
