import { basename } from "node:path";
import { InputError } from "../support/errors.ts";

/** Runs a build tool to its end, with its messages shown. */
export async function runTool(tool: string, args: string[], cwd: string): Promise<void> {
  const { success } = await new Deno.Command(tool, { args, cwd }).spawn().status;
  if (!success) throw new InputError(`${basename(tool)} ${args[0]} failed`);
}
