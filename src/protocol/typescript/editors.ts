/**
 * Gives editors completion in a project's TypeScript.
 *
 * @module
 */
import { type Files, jsonFile } from "../../support/folders.ts";
import type { ProjectLayout } from "../language.ts";

/** VS Code starts the command, and attaches to the port on which `--inspect-brk` listens. */
function launchSettings(topology: string): object {
  const launch = (name: string, options: string[]): object => ({
    name,
    type: "node",
    request: "launch",
    runtimeExecutable: "denet",
    runtimeArgs: ["--inspect-brk", ...options, topology],
    attachSimplePort: 9229,
    cwd: "${workspaceFolder}",
    console: "integratedTerminal",
  });
  const configurations = [
    launch("denet: debug a run", ["-W", "-T", "--echo", "-e", "1m"]),
    launch("denet: debug with the live view", ["--ui"]),
  ];
  return { version: "0.2.0", configurations };
}

/** TypeScript's own server does not know `Deno.test`, so it is given only the protocols. */
export function editorFiles({ topology, library }: ProjectLayout): Files {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "esnext",
    module: "preserve",
    allowImportingTsExtensions: true,
    paths: { denet: [`./${library}/src/protocol/typescript/api.ts`] },
  };
  return new Map([
    ["tsconfig.json", jsonFile({ compilerOptions, exclude: ["**/*_test.ts", "rubric.ts"] })],
    [".vscode/launch.json", jsonFile(launchSettings(topology))],
  ]);
}
