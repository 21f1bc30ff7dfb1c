/**
 * Finds a project's tests. They run with every permission, so other folders are not searched: those
 * may hold a class's submissions.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { exists, isFile, statusOf } from "../../support/files.ts";
import { basename, join } from "../../support/path.ts";
import { didYouMeanFile } from "../../support/suggest.ts";

const TEST_FILE = /[_.]test\.m?[jt]s$/;
const TEST_FOLDERS = ["test", "tests"];
const RULE = "tests are TypeScript, in files named like protocol_test.ts";

function filesIn(folder: string): string[] {
  if (!statusOf(folder)?.isDirectory) return [];
  return Array.from(Deno.readDirSync(folder), ({ name }) => name).sort()
    // A Mac leaves `._NAME` beside each file on other systems' disks.
    .filter((name) => TEST_FILE.test(name) && !name.startsWith("."))
    .map((name) => join(folder, name)).filter(isFile);
}

/** The test that `path` is, or those in that folder and in its `tests` folder. */
export function testFiles(path: string): string[] {
  if (!exists(path)) {
    throw new InputError(`cannot open ${path}: no such file or folder${didYouMeanFile(path)}`);
  }
  if (isFile(path)) {
    if (TEST_FILE.test(basename(path))) return [path];
    throw new InputError(`${path} is not a test: ${RULE}. To try a topology, use denet check`);
  }
  const files = [path, ...TEST_FOLDERS.map((name) => join(path, name))].flatMap(filesIn);
  if (files.length > 0) return files;
  const rubric = isFile(join(path, "rubric.ts")) ? ". For a lab's marks, use denet mark" : "";
  throw new InputError(`${path === "." ? "this folder" : path} has no tests: ${RULE}${rubric}`);
}
