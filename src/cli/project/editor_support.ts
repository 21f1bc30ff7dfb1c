/**
 * The files that give an editor completion in a project. They are copies, kept in its `.denet`
 * folder, so they work however denet was installed and wherever the project is moved. A run never
 * reads them.
 *
 * @module
 */
import { posix } from "node:path";
import { type Files, readFolder } from "./project.ts";

const ROOT = new URL("../../../", import.meta.url);
const API = "src/protocol/typescript/api.ts";
const TYPES = ".denet/types";
const HEADERS = ".denet/include";

const RELATIVE_IMPORT = /^(?:import|export|\})[^"\n]* from "(\.[^"]+)";/gm;

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** The API's own source, and all that it imports. */
function apiSources(): Files {
  const files: Files = new Map();
  const paths = new Set([API]);
  for (const path of paths) {
    const source = Deno.readTextFileSync(new URL(path, ROOT));
    // Parts of it use Deno's globals, which plain TypeScript does not know.
    files.set(`${TYPES}/${path}`, `// @ts-nocheck: a copy for editors\n${source}`);
    for (const [, specifier] of source.matchAll(RELATIVE_IMPORT)) {
      paths.add(posix.join(posix.dirname(path), specifier));
    }
  }
  return files;
}

function forTypeScript(): Files {
  const api = `./${TYPES}/${API}`;
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "esnext",
    module: "preserve",
    allowImportingTsExtensions: true,
    paths: { denet: [api] },
  };
  return new Map([
    // With compilerOptions of its own, Deno leaves tsconfig.json to other editors.
    [
      "deno.json",
      json({ imports: { denet: api }, compilerOptions: { strict: true }, exclude: [".denet"] }),
    ],
    ["tsconfig.json", json({ compilerOptions })],
    ...apiSources(),
  ]);
}

function forC(): Files {
  const flags = ["--target=wasm64", "-xc", "-std=c11", "-Wall", "-nostdinc", "-isystem", HEADERS];
  const includePath = ["${workspaceFolder}/" + HEADERS];
  const configurations = [{ name: "denet", compilerPath: "", cStandard: "c11", includePath }];
  return new Map([
    ["compile_flags.txt", `${flags.join("\n")}\n`],
    [".vscode/c_cpp_properties.json", json({ version: 4, configurations })],
    ...readFolder(new URL("src/protocol/c/include/", ROOT), `${HEADERS}/`),
  ]);
}

/** What editors need for the languages of `sources`. */
export function editorSupport(sources: Files): Files {
  const uses = (suffix: string): boolean => sources.keys().some((name) => name.endsWith(suffix));
  return new Map([...uses(".ts") ? forTypeScript() : [], ...uses(".c") ? forC() : []]);
}
