/**
 * Gives editors completion in a project's C.
 *
 * @module
 */
import { type Files, jsonFile, readFolder } from "../../support/folders.ts";
import type { ProjectLayout } from "../language.ts";
import { HEADERS } from "./constants.ts";

export function editorFiles({ ownFolder }: ProjectLayout): Files {
  const copy = `${ownFolder}/include`;
  const flags = ["--target=wasm64", "-xc", "-std=c11", "-Wall", "-nostdinc", "-isystem", copy];
  const includePath = ["${workspaceFolder}/" + copy];
  const configurations = [{ name: "denet", compilerPath: "", cStandard: "c11", includePath }];
  return new Map([
    ["compile_flags.txt", `${flags.join("\n")}\n`],
    [".vscode/c_cpp_properties.json", jsonFile({ version: 4, configurations })],
    ...readFolder(HEADERS, `${copy}/`),
  ]);
}
