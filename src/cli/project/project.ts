/**
 * Writes a new project's files, for `denet new` and `denet examples`.
 *
 * @module
 */
import { InputError, reason } from "../../support/errors.ts";
import type { Files } from "../../support/folders.ts";
import { dirname, join, resolve } from "../../support/path.ts";
import { quoteFor, usersShell } from "../../support/shell.ts";
import type { Terminal } from "../terminal/terminal.ts";

/** Holds a project's copies of denet's own files. */
export const OWN_FOLDER = ".denet";

export interface Project {
  /** The user's own files. If one is in the way, nothing is written. */
  sources: Files;
  /** Files for editors and tests. Any that exists is left as it is. */
  support: Files<string | Uint8Array>;
  /** The topology to suggest running. */
  topology: string;
}

export function isTest(name: string): boolean {
  return name.endsWith("_test.ts");
}

function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

function create(path: string, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(path, bytes, { createNew: true });
  } catch (error) {
    throw new InputError(`cannot create ${path}: ${reason(error)}`);
  }
}

function nextSteps({ sources, topology }: Project, folder: string): string[] {
  const steps = [
    [`denet ${topology}`, "watch it in a browser"],
    [`denet -W -T -s -e 1m ${topology}`, "or simulate a minute, and print statistics"],
    ...sources.has("rubric.ts")
      ? [["denet mark rubric.ts", "or see its marks; README.md sets the task"]]
      : [],
    ...sources.keys().some(isTest) ? [["denet test", "or run its tests"]] : [],
  ];
  const width = Math.max(...steps.map(([command]) => command.length));
  const lines = steps.map(([command, purpose]) => `  ${command.padEnd(width)}  # ${purpose}`);
  if (resolve(folder) === resolve()) return ["Next:", ...lines];
  const typed = quoteFor(usersShell(), folder.replace(/^-/, "./-"));
  return typed ? ["Next:", `  cd ${typed}`, ...lines] : ["Next, in that folder:", ...lines];
}

/** The file, or the whole copy that it is part of, as parts of two versions must not be mixed. */
function unitOf(name: string): string {
  return name.startsWith(`${OWN_FOLDER}/`) ? name.split("/", 2).join("/") : name;
}

function keptNotice(name: string, { support }: Project): string {
  return name === "deno.json"
    ? `Kept your deno.json; for completion and tests, it needs what this has:\n${support.get(name)}`
      .trimEnd()
    : `Kept your ${name}; for completion, point it at the ${OWN_FOLDER} folder`;
}

/** Writes `project` into `folder`, which may exist, and says what to type next. */
export function writeProject(project: Project, folder: string, terminal: Terminal): void {
  const { sources, support } = project;
  const isTaken = (name: string): boolean => exists(join(folder, name));
  const obstacle = sources.keys().find(isTaken);
  if (obstacle) {
    throw new InputError(
      `${join(folder, obstacle)} already exists, so nothing was written; name another folder`,
    );
  }
  const kept = [...new Set(support.keys().map(unitOf))].filter(isTaken);
  for (const [name, content] of [...sources, ...support]) {
    if (!kept.includes(unitOf(name))) create(join(folder, name), content);
  }
  const lines = [
    `Wrote ${[...sources.keys()].join(", ")} and editor settings in ${folder}`,
    ...kept.filter((name) => !name.startsWith(`${OWN_FOLDER}/`)).map((name) =>
      keptNotice(name, project)
    ),
    "",
    ...nextSteps(project, folder),
  ];
  terminal.out(`${lines.join("\n")}\n`);
}
