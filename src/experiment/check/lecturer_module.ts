/**
 * Loads and calls a lecturer's module, and places its mistakes.
 *
 * @module
 */
import type { Invariant, Rubric, RubricTest } from "../../library/rubric.ts";
import type { Place } from "../../support/errors.ts";
import { absolutePath } from "../../support/files.ts";
import { readText } from "../../support/text.ts";
import { RubricError, type Rules } from "../runs/jobs.ts";

/** Loaded late, since a report's check has no module, and any of Node's takes 20 ms. */
const urls = (): typeof import("node:url") => globalThis.process.getBuiltinModule("node:url");

/** The parts of a test that are functions, and so cannot be sent to a child process. */
export type TestFunctions = Pick<RubricTest, "invariants" | "score" | "record">;

const OURS = new URL("../../", import.meta.url).href;

/** The innermost place in the lecturer's code that an error's text names. */
function placeIn(text: string, path: string): Place | undefined {
  const places = [...text.matchAll(/(file:\/\/.+?):(\d+):(\d+)/g)];
  const [, url, line, column] = places.find(([, url]) => !url.startsWith(OURS)) ?? [];
  if (!url) return undefined;
  const found = urls().fileURLToPath(url);
  const file = found === absolutePath(path) ? path : found;
  const sourceLine = readText(found).split("\n")[Number(line) - 1];
  return { file, line: Number(line), column: Number(column), sourceLine };
}

function blame(thrown: unknown, path: string): RubricError {
  if (thrown instanceof RubricError) return thrown;
  const place = placeIn(String((thrown as Error)?.stack), path);
  // deno-lint-ignore no-control-regex
  const [message] = String(thrown).replace(/\x1b\[[\d;]*m/g, "").split(/\n| at file:/);
  return new RubricError(place ? message : `${path}: ${message}`, place);
}

/** Whatever `work` throws is the fault of the module at `path`. */
export function onBehalfOf<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    throw blame(thrown, path);
  }
}

export async function loadModule(path: string): Promise<Record<string, unknown>> {
  readText(path); // For the usual words about a file that is missing, or is not text.
  try {
    return await import(urls().pathToFileURL(absolutePath(path)).href);
  } catch (thrown) {
    throw blame(thrown, path);
  }
}

/** A test, with what it leaves to the rubric filled in. */
export function inheriting(
  { tests: _, title: __, ...usual }: Rubric,
  test: RubricTest,
): RubricTest {
  return {
    ...usual,
    ...test,
    set: { ...usual.set, ...test.set },
    define: { ...usual.define, ...test.define },
    invariants: { ...usual.invariants, ...test.invariants },
  };
}

export async function loadTestFunctions(
  { path, test }: Required<Rules>["module"],
): Promise<TestFunctions> {
  const { default: exported, record } = await loadModule(path);
  if (test !== undefined) {
    const rubric = exported as Rubric | undefined;
    const found = rubric?.tests?.find(({ name }) => name === test);
    if (!found) throw new RubricError(`${path} has no test named "${test}"`);
    return inheriting(rubric!, found);
  }
  const entries = Object.entries(exported ?? {});
  if (entries.length === 0 || entries.some(([, value]) => typeof value !== "function")) {
    throw new RubricError(
      `${path} must export its invariants by name, as in ` +
        `"export default { TWO_LEADERS: () => (record) => { ... } }"; ` +
        `for those of a rubric's test, write ${path}#NAME`,
    );
  }
  return {
    invariants: exported as Record<string, Invariant>,
    record: record as TestFunctions["record"],
  };
}
