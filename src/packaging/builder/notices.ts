/**
 * `deno task build:notices`: gathers the licences of the npm packages that an install holds.
 *
 * @module
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST, ROOT } from "../program.js";
import { packageFolder, runTask } from "./tools.ts";

export const NOTICES_FILE: string = join(ROOT, "licences", "npm.txt");

/** Each package that a run may need, and those that they need, as `name@version`. */
export function embeddedPackages(): string[] {
  const locked: Record<string, { dependencies?: string[] }> =
    JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.lock"))).npm;
  // The lock file gives a dependency's version only if it holds several.
  const idOf = (name: string): string =>
    Object.keys(locked).find((id) => id === name || id.startsWith(`${name}@`)) ?? name;
  const ids = new Set(Object.entries(MANIFEST.dependencies).map((entry) => entry.join("@")));
  for (const id of ids) locked[id].dependencies?.forEach((name) => ids.add(idOf(name)));
  // After the version come the peers that it was resolved with.
  return [...new Set(ids.values().map((id) => id.replace(/(@\d[^_]*)_.*/, "$1")))].sort();
}

function noticeOf(id: string): string {
  const folder = packageFolder(id);
  const read = (name: string): string => Deno.readTextFileSync(join(folder, name));
  const texts = readdirSync(folder).sort()
    .filter((name) => /^(licen[cs]e|copying|notice|thirdpartynotice)/i.test(name))
    .map((name) => read(name).replaceAll("\r\n", "\n").trim());
  const { license } = JSON.parse(read("package.json"));
  const text = texts.join("\n\n") || "The package has no licence file of its own.";
  return `--- ${id} (${license}) ---\n\n${text}\n`;
}

function writeNotices(): void {
  const notices = embeddedPackages().map(noticeOf);
  Deno.writeTextFileSync(NOTICES_FILE, ["Packages from npm\n", ...notices].join("\n"));
}

if (import.meta.main) await runTask("build:notices", writeNotices);
