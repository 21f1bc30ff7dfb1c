import { existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { InputError, reason } from "../../support/errors.ts";

let npmCache: string | undefined;

/** Runs a build tool to its end, with its messages shown. */
export async function runTool(tool: string, args: string[], cwd: string): Promise<void> {
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command(tool, { args, cwd }).spawn();
  } catch (error) {
    throw new InputError(`cannot run ${tool}: ${reason(error)}`);
  }
  if (!(await child.status).success) throw new InputError(`${basename(tool)} ${args[0]} failed`);
}

/** Runs the body of a task, and turns a failure into a message and an exit status. */
export async function runTask(name: string, body: () => Promise<void> | void): Promise<void> {
  try {
    await body();
  } catch (error) {
    console.error(`${name}: ${error instanceof InputError ? error.message : reason(error)}`);
    Deno.exit(1);
  }
}

/** The folder of a package that Deno has downloaded, given as `name@version`. */
export function packageFolder(id: string): string {
  npmCache ??= JSON.parse(
    new TextDecoder().decode(
      new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync().stdout,
    ),
  ).npmCache as string;
  const cache = npmCache;
  const folder = readdirSync(cache)
    .map((registry) => join(cache, registry, id.replace(/(?!^)@/, "/"))).find(existsSync);
  if (!folder) throw new InputError(`${id} has not been downloaded; run deno install`);
  return folder;
}

/** Where the user means by `path`: a task runs in the project's folder, not in theirs. */
export function usersPath(path: string): string {
  return resolve(Deno.env.get("INIT_CWD") ?? ".", path);
}
