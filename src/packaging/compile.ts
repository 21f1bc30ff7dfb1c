/**
 * `deno task compile`: builds denet as one executable.
 *
 * @module
 */
import { join, resolve } from "node:path";
import {
  describeOptions,
  type Option,
  parseArguments,
  UsageError,
} from "../cli/settings/arguments.ts";
import { InputError, reason } from "../support/errors.ts";
import { EXCLUDED, INCLUDED, MANIFEST, ROOT } from "./program.js";
import { buildSelfExtracting } from "./self_extracting.ts";
import { runTool } from "./tools.ts";

const OPTIONS: Option[] = [
  { name: "target", value: "TRIPLE", help: "the platform, as deno compile names it" },
  { name: "offline", help: "download no runtime: a self-extracting file for this platform" },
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
  // A task runs in the project's folder; INIT_CWD is where the user typed it.
  const chosen = given.value("output") ?? join(ROOT, "dist", name);
  const output = resolve(Deno.env.get("INIT_CWD") ?? ".", chosen);
  if (!given.has("offline")) await denoCompile(output, target);
  else if (platform === Deno.build.target) await buildSelfExtracting(output);
  else throw new UsageError(`--offline can only build for this platform, ${Deno.build.target}`);
  console.log(`Wrote ${output}`);
}

try {
  await compile(Deno.args);
} catch (error) {
  console.error(`compile: ${error instanceof InputError ? error.message : reason(error)}`);
  Deno.exit(1);
}
