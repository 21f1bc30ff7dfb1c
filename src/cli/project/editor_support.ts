/**
 * The files that give an editor completion in a project, and let `deno test` run there. They are
 * copies, kept in its `.denet` folder, so they work however denet was installed and wherever the
 * project is moved. The `denet` command never reads them.
 *
 * @module
 */
import { languageOfSource } from "../../protocol/languages.ts";
import { type Files, jsonFile } from "../../support/folders.ts";
import { libraryCopy } from "./library_copy.ts";
import { isTest, OWN_FOLDER, type Project } from "./project.ts";

const LIBRARY = `${OWN_FOLDER}/library`;

function forDeno(): Project["support"] {
  const { files, packages } = libraryCopy();
  const settings = {
    imports: { denet: `./${LIBRARY}/mod.ts`, ...packages },
    // Each package is then downloaded only if a test needs it, and never into the project.
    unstable: ["npm-lazy-caching", "worker-options"],
    nodeModulesDir: "none",
    // With compilerOptions of its own, Deno leaves tsconfig.json to other editors.
    compilerOptions: { strict: true },
    exclude: [OWN_FOLDER],
  };
  return new Map([
    ["deno.json", jsonFile(settings)],
    ...files.entries().map(([path, content]) => [`${LIBRARY}/${path}`, content] as const),
  ]);
}

/** What editors and tests need for the languages of `sources`. */
export async function editorSupport(
  sources: Files,
  topology = "TOPOLOGY",
): Promise<Project["support"]> {
  const names = [...sources.keys()];
  const layout = { topology, ownFolder: OWN_FOLDER, library: LIBRARY };
  const languages = new Set(
    names.filter((name) => !isTest(name)).flatMap((name) => languageOfSource(name) ?? []),
  );
  const settings = await Promise.all(languages.values().map((one) => one.editorFiles(layout)));
  return new Map([
    // Tests and rubrics are Deno's to run, whatever the protocol is written in.
    ...names.some((name) => name.endsWith(".ts")) ? forDeno() : [],
    ...settings.flatMap((files) => [...files]),
  ]);
}
