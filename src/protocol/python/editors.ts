/**
 * Gives editors and mypy the types of Python's API.
 *
 * @module
 */
import { type Files, jsonFile } from "../../support/folders.ts";
import type { ProjectLayout } from "../language.ts";
import { RUNTIME } from "./code.ts";

export function editorFiles({ ownFolder }: ProjectLayout): Files {
  const stubs = `${ownFolder}/stubs`;
  return new Map([
    ["pyrightconfig.json", jsonFile({ stubPath: stubs, reportMissingModuleSource: false })],
    ["mypy.ini", `[mypy]\nmypy_path = ${stubs}\n`],
    [`${stubs}/denet.pyi`, Deno.readTextFileSync(new URL("denet.pyi", RUNTIME))],
  ]);
}
