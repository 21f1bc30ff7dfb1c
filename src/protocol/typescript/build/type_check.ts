/**
 * Has Deno check a protocol's types. They are no part of a run, so its errors are only warnings.
 *
 * @module
 */
import { fileURLToPath, pathToFileURL } from "node:url";
import { describeAt, reason } from "../../../support/errors.ts";
import { join } from "../../../support/path.ts";
import { readText } from "../../../support/text.ts";
import type { BuildOptions } from "../../binding.ts";
import { displayName, inScratchFolder } from "../../../support/files.ts";

const API = new URL("../api.ts", import.meta.url);
/** A message, its excerpt, and its place. Notes on other places follow, indented. */
const ERROR = /^(TS\d+) \[ERROR\]: ([^]*?)\n {4}at (file:\S+):(\d+):(\d+)$/gm;

/** Deno's output. `aliases` gives the paths of the modules that are imported by name. */
async function runChecker(paths: string[], aliases: Map<string, string>): Promise<string> {
  const named = [...aliases].map(([name, path]) => [name, pathToFileURL(path).href]);
  return await inScratchFolder(async (folder) => {
    const config = join(folder, "deno.json");
    const settings = {
      imports: { ...Object.fromEntries(named), denet: API.href },
      // A parameter with no type is no mistake.
      compilerOptions: { strict: true, noImplicitAny: false, noImplicitOverride: false },
      unstable: ["sloppy-imports"],
    };
    Deno.writeTextFileSync(config, JSON.stringify(settings));
    // Through one file in the folder, so that its settings apply wherever the sources are.
    const lines = paths.map((path) => `import ${JSON.stringify(pathToFileURL(path).href)};\n`);
    Deno.writeTextFileSync(join(folder, "all.ts"), lines.join(""));
    const { success, stderr } = await new Deno.Command(Deno.execPath(), {
      args: [
        "check",
        "--quiet",
        "--no-lock",
        "--no-remote",
        "--no-npm",
        "--config",
        config,
        "all.ts",
      ],
      cwd: folder,
      env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" },
    }).output();
    return success ? "" : new TextDecoder().decode(stderr);
  });
}

/** Deno names modules by their URLs. */
function withNames(message: string): string {
  return message.replace(
    /file:\/\/[^\s"']*[^\s"'.]/g,
    (url) => url === API.href ? "denet" : displayName(fileURLToPath(url)),
  );
}

function warningsIn(output: string, options: BuildOptions): string[] {
  return [...output.matchAll(ERROR)].map(([, code, text, url, line, column]) => {
    const path = fileURLToPath(url);
    // A file of types alone has not been read yet, and may be out of bounds.
    options.onRead(path);
    const [, message, marks] = /^([^]*?)(?:\n.*\n\s*([~^]+))?\s*$/.exec(text)!;
    const sourceLine = readText(path).split("\n")[Number(line) - 1];
    const place = { line: Number(line), column: Number(column), length: marks?.length, sourceLine };
    return describeAt(
      { file: displayName(path), ...place },
      `warning: ${withNames(message)} (${code})`,
    );
  });
}

export async function checkTypes(
  paths: string[],
  aliases: Map<string, string>,
  options: BuildOptions,
): Promise<void> {
  const skip = (cause: string): void => options.onWarning(`types were not checked: ${cause}`);
  if (Deno.build.standalone) {
    return skip('this executable has no type checker; install Deno and run "deno check"');
  }
  try {
    const output = await runChecker(paths, aliases);
    const warnings = warningsIn(output, options);
    for (const warning of warnings) options.onWarning(warning);
    if (output === "" || warnings.length > 0) return;
    const cause = output.replace(/^error: /, "").split("\n")[0];
    skip(withNames(cause));
  } catch (error) {
    skip(reason(error));
  }
}
