/**
 * `deno task compile`: builds denet as one executable, with `deno compile`.
 *
 * @module
 */
import { join } from "node:path";
import {
  describeOptions,
  type Option,
  parseArguments,
  UsageError,
} from "../../cli/settings/arguments.ts";
import { EXCLUDED, INCLUDED, MANIFEST, ROOT } from "../program.js";
import { gatherContents } from "./contents.ts";
import { buildExecutable, writeExecutable } from "./executable.ts";
import { targetNamed } from "./targets.ts";
import { runTask, runTool, usersPath } from "./tools.ts";

const OPTIONS: Option[] = [
  { name: "target", value: "TRIPLE", help: "the platform, as deno compile names it" },
  { name: "offline", help: "build as compile:all does, around the running Deno" },
  { name: "output", letters: "o", value: "FILE", help: "where to write it (default dist/denet)" },
  { name: "help", letters: "h", help: "show this text" },
];

/** Deno takes each included .ts file for a module, which most of the core's AssemblyScript is not. */
const CORE_FILES = ["core.wasm", "exports.ts", "assembly/abi.ts"].map((name) =>
  `core-wasm/${name}`
);

async function denoCompile(output: string, target: string | undefined): Promise<void> {
  const packages = Object.entries(MANIFEST.dependencies).map((entry) => `npm:${entry.join("@")}`);
  const files = INCLUDED.flatMap((path) => path === "core-wasm" ? CORE_FILES : path);
  await runTool(Deno.execPath(), [
    ...["compile", "-A", "--no-check", "--exclude-unused-npm", `--output=${output}`],
    ...(target ? [`--target=${target}`] : []),
    ...[...files, ...packages].map((part) => `--include=${part}`),
    ...EXCLUDED.map((part) => `--exclude=${part}`),
    "cli.ts",
  ], ROOT);
}

async function compile(words: string[]): Promise<void> {
  const given = parseArguments(words, OPTIONS);
  if (given.has("help") || given.operands.length > 0) {
    console.log(`Usage: deno task compile [options]\n\n${describeOptions(OPTIONS)}`);
    Deno.exit(given.has("help") ? 0 : 1);
  }
  const target = given.value("target");
  const platform = target ?? Deno.build.target;
  const name = `denet${target ? `-${target}` : ""}${platform.includes("windows") ? ".exe" : ""}`;
  const output = usersPath(given.value("output") ?? join(ROOT, "dist", name));
  if (!given.has("offline")) await denoCompile(output, target);
  else if (platform === Deno.build.target) {
    const program = await gatherContents();
    writeExecutable(output, await buildExecutable(targetNamed(platform), Deno.execPath(), program));
  } else {
    throw new UsageError(
      `--offline can only build for this platform, ${Deno.build.target}; see deno task compile:all`,
    );
  }
  console.log(`Wrote ${output}`);
}

await runTask("compile", () => compile(Deno.args));
