import { existsSync } from "node:fs";
import { join } from "node:path";
import { folderWith, ROOT } from "../support.ts";
import { succeed } from "./route.ts";

export const POSIX = { ignore: Deno.build.os === "windows" };
/** A project of the user's own, which must make no difference. */
export const OTHER_PROJECT = {
  "package.json": '{ "dependencies": { "sucrase": "1.0.0" } }',
  "deno.json": '{ "imports": { "sucrase": "./missing.ts" } }',
};

/** A repository that holds the working tree as it is now. */
export async function freshClone() {
  const listed = await succeed({ command: ["git"], cwd: ROOT }, "ls-files -zco --exclude-standard");
  const paths = listed.split("\0").filter((path) => path && existsSync(join(ROOT, path)));
  const clone = folderWith(
    Object.fromEntries(paths.map((path) => [path, Deno.readFileSync(join(ROOT, path))])),
  );
  const git = { command: ["git", "-c", "user.name=test", "-c", "user.email=test@example.com"] };
  for (const step of ["init -q", "add .", "commit -q --no-gpg-sign -m snapshot"]) {
    await succeed({ ...git, cwd: clone.path }, step);
  }
  return clone;
}
