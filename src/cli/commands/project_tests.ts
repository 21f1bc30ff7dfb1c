/**
 * `denet test`: runs a project's tests in the Deno that runs denet, against this denet. So they
 * need no Deno of the user's own, and no package that an install lacks.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { inScratchFolder, isFile } from "../../support/files.ts";
import { join, resolve } from "../../support/path.ts";
import { projectImports } from "../project/imports.ts";
import { testFiles } from "../project/test_files.ts";
import { describeOptions, type Option, parseArguments } from "../settings/arguments.ts";
import { INTERRUPTED, onInterrupt } from "../terminal/signals.ts";
import type { Terminal } from "../terminal/terminal.ts";

const OPTIONS: Option[] = [
  { name: "filter", value: "TEXT", help: "run only the tests whose names hold this text" },
  { name: "help", letters: "h", help: "show this text" },
];

const HELP = `Usage: denet test [options] [FILE | FOLDER]...

Runs the files named like protocol_test.ts in this folder, or in those given,
and in their "tests" folders. Tests are code that runs with every permission.

${describeOptions(OPTIONS)}`;

const ROOT = new URL("../../../", import.meta.url);

/** `deno.json` lets a package's name lead to its parts too. An import map must say so. */
function withParts([name, target]: [string, string]): [string, string][] {
  const isPackage = /^(npm|jsr):.*[^/]$/.test(target);
  return isPackage
    ? [[name, target], [`${name}/`, `${target.replace(":", ":/")}/`]]
    : [[name, target]];
}

/** Writes settings that find packages as denet's own do, and returns the flags that name them. */
function writeSettings(folder: string, theirImports: [string, string][]): string[] {
  const read = (name: string): string => Deno.readTextFileSync(new URL(name, ROOT));
  const write = (name: string, text: string): string => {
    Deno.writeTextFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const { imports: known, unstable, nodeModulesDir, lock } = JSON.parse(read("deno.json"));
  const { dependencies } = JSON.parse(read("package.json"));
  const imports = Object.fromEntries([
    ...theirImports,
    // The project names these too, in the versions that its own copy of the library needs.
    ...Object.entries<string>(known).filter(([name]) => name in dependencies),
    ["denet", new URL("mod.ts", ROOT).href] satisfies [string, string],
  ].flatMap(withParts));
  // A copy, since Deno adds the tests' own packages to it.
  if (lock !== false) write("deno.lock", read("deno.lock"));
  return [
    `--config=${write("deno.json", JSON.stringify({ unstable, nodeModulesDir, lock }))}`,
    // Imports of the project's files in `deno.json` would bring back the project's own settings.
    `--import-map=${write("imports.json", JSON.stringify({ imports }))}`,
  ];
}

/** A protocol in an endless loop keeps Deno from ending on Ctrl-C, so it is killed. */
async function runDeno(args: string[]): Promise<number> {
  const child = new Deno.Command(Deno.execPath(), { args }).spawn();
  let isInterrupted = false;
  const stopListening = onInterrupt(() => {
    isInterrupted = true;
    try {
      child.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
  });
  const { code } = await child.status.finally(stopListening);
  return isInterrupted ? INTERRUPTED : code;
}

export async function run(words: string[], terminal: Terminal): Promise<number> {
  const given = parseArguments(words, OPTIONS);
  if (given.has("help")) {
    terminal.out(HELP);
    return 0;
  }
  if (Deno.build.standalone) {
    throw new InputError('this executable has no test runner; install Deno and run "deno test -A"');
  }
  const files = (given.operands.length > 0 ? given.operands : ["."]).flatMap(testFiles)
    .map((path) => resolve(path));
  const filter = given.value("filter");
  return await inScratchFolder(async (scratch) => {
    const results = join(scratch, "results.xml");
    const status = await runDeno([
      // Checking types would download those of `node:assert`.
      ...["test", "--allow-all", "--no-check", `--junit-path=${results}`],
      ...writeSettings(scratch, projectImports(files[0])),
      ...filter === undefined ? [] : [`--filter=${filter}`],
      ...files,
    ]);
    if (status === INTERRUPTED) terminal.say("\ndenet: the tests were interrupted");
    const report = isFile(results) ? Deno.readTextFileSync(results) : "";
    const count = (tag: string): number => report.split(`<${tag}`).length - 1;
    if (status === 0 && count("testcase") === count("skipped")) {
      throw new InputError("no test was run");
    }
    if (status === 1 && report.includes("SimulationError")) {
      terminal.say('denet: a protocol failed. "denet check TOPOLOGY" explains such failures');
    }
    return status;
  });
}
