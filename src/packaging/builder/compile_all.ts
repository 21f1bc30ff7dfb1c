/**
 * `deno task compile:all`: builds an executable for each system, with checksums and notices.
 *
 * @module
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { noticesText } from "../../cli/commands/licences.ts";
import { describeOptions, type Option, parseArguments } from "../../cli/settings/arguments.ts";
import { digest } from "../../support/cache.ts";
import { ROOT } from "../program.js";
import { gatherContents } from "./contents.ts";
import { buildExecutable, executableName, writeExecutable } from "./executable.ts";
import { fetchRuntime, targetNamed, TARGETS } from "./targets.ts";
import { runTask, usersPath } from "./tools.ts";

const OPTIONS: Option[] = [
  { name: "output", letters: "o", value: "FOLDER", help: "where to write them (default dist)" },
  { name: "help", letters: "h", help: "show this text" },
];

const HELP = `Usage: deno task compile:all [options] [TARGET...]

Builds denet-TARGET for each target named, or for all of them:
${TARGETS.map(({ name, computers }) => `  ${name.padEnd(27)} ${computers}\n`).join("")}
${describeOptions(OPTIONS)}`;

const NOTICES = "NOTICES.txt";

/** In the form that `sha256sum -c` reads. Executables from an earlier build are listed too. */
async function writeChecksums(folder: string): Promise<void> {
  let text = "";
  for (const name of [...TARGETS.map(executableName), NOTICES]) {
    const path = join(folder, name);
    if (existsSync(path)) text += `${await digest(Deno.readFileSync(path))}  ${name}\n`;
  }
  Deno.writeTextFileSync(join(folder, "SHA256SUMS"), text);
}

await runTask("compile:all", async () => {
  const given = parseArguments(Deno.args, OPTIONS);
  if (given.has("help")) return console.log(HELP);
  const targets = given.operands.length > 0 ? given.operands.map(targetNamed) : TARGETS;
  const folder = usersPath(given.value("output") ?? join(ROOT, "dist"));
  const program = await gatherContents();
  for (const target of targets) {
    const path = join(folder, executableName(target));
    const bytes = await buildExecutable(target, await fetchRuntime(target), program);
    writeExecutable(path, bytes);
    console.log(`Wrote ${path} (${Math.round(bytes.length / 1e6)} MB), for ${target.computers}`);
  }
  Deno.writeTextFileSync(join(folder, NOTICES), noticesText());
  await writeChecksums(folder);
  console.log(`Wrote ${NOTICES} and SHA256SUMS beside them`);
});
