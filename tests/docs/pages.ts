/**
 * Follows pages of the manual in a scratch folder, as a reader would.
 *
 * - A block after a line that ends in "`NAME`:" is written to that file. A `diff` block is applied
 *   to it: blank lines part the hunks, and each hunk must fit in exactly one place.
 * - A `console` block holds commands after "$ ", each followed by what it prints, in which "..."
 *   stands for anything. The commands are `denet`, `cd` and `cat`.
 * - A `denet` command that would open the live view is served until its network has been built.
 * - Blocks inside `<details><summary>LANGUAGE</summary>` are only for readers of that language.
 * - Any other shell or `diff` block is a failure, since it would go untested.
 *
 * @module
 */
import assert from "node:assert/strict";
import { dirname, join, resolve } from "node:path";
import { COMMANDS } from "../../src/cli/commands/table.ts";
import { splitWords } from "../../src/support/words.ts";
import { denet, folderWith, ROOT } from "../support.ts";
import { serve } from "../ui/harness.ts";

export const LANGUAGES = ["TypeScript", "C", "Python"] as const;
export type Language = typeof LANGUAGES[number];

export interface Block {
  /** The page and the line, for messages. */
  place: string;
  /** The word after the opening fence. */
  kind: string;
  text: string;
  file?: string;
  language?: Language;
}

export interface Reader {
  /** TypeScript, unless given. */
  language?: Language;
  /** What the folder holds at the start. */
  files?: Record<string, string | Uint8Array>;
  /** A command's exit status. By default it is 1 if the page shows "FAIL" or "ER_", and else 0. */
  statusOf?(command: string, shown: string): number | undefined;
  /** Called after each block, with the folder that the reader is then in. */
  afterBlock?(block: Block, cwd: string): void | Promise<void>;
}

const readText = (path: string) => Deno.readTextFileSync(path).replaceAll("\r\n", "\n");

/** A page's text, by its path from the repository's root. */
export const readPage = (page: string) => readText(resolve(ROOT, page));

export function blocksOf(page: string): Block[] {
  const text = readPage(page);
  const parts =
    /<summary>(.*?)<\/summary>|<\/details>|(?:`([^`\s]+)`:\n\n)?^( *)```(\w*)\n([^]*?)^\3```$/gm;
  const blocks: Block[] = [];
  let language: Language | undefined;
  for (const { 1: summary, 2: file, 3: indent, 4: kind, 5: body, index } of text.matchAll(parts)) {
    if (body === undefined) {
      language = LANGUAGES.find((name) => name === summary);
      continue;
    }
    blocks.push({
      place: `${page}:${text.slice(0, index).split("\n").length}`,
      kind,
      text: body.replace(new RegExp(`^${indent}`, "gm"), ""),
      file: kind === "console" ? undefined : file,
      language,
    });
  }
  return blocks;
}

export function applyDiff(text: string, diff: string): string {
  for (const hunk of diff.trimEnd().split(/\n\n+/)) {
    const without = (sign: string) =>
      "\n" + hunk.split("\n").filter((line) => line[0] !== sign)
        .map((line) => `${line.slice(1)}\n`).join("");
    const pieces = `\n${text}`.split(without("+"));
    assert.equal(pieces.length, 2, `this fits in ${pieces.length - 1} places:\n${hunk}`);
    text = pieces.join(without("-")).slice(1);
  }
  return text;
}

function assertShows(printed: string, shown: string) {
  const pattern = shown.split(/\.\.\.\n?/).map(RegExp.escape).join("[^]*");
  assert.ok(
    new RegExp(`^${pattern}$`).test(printed.replaceAll("\r\n", "\n")),
    `the page shows:\n${shown}\nbut it printed:\n${printed}`,
  );
}

function opensView(args: string[]): boolean {
  const headless = /^(-[a-zA-Z]*[WGnpJh][a-zA-Z]*|--(headless|batch|no-run|print|help|version))$/;
  return !COMMANDS.has(args[0]) && args[0] !== "help" && !args.some((arg) => headless.test(arg));
}

/** Runs one command, and gives the folder that the reader is in afterwards. */
async function run(command: string, shown: string, cwd: string, reader: Reader): Promise<string> {
  const [program, ...args] = splitWords(command);
  const unquoted = command.replace(/"[^"]*"|'[^']*'/g, "");
  assert.doesNotMatch(unquoted, /[|<>;&$`*\\]/, "this needs a shell");
  if (program === "cd") {
    assertShows("", shown);
    assert.ok(args.length === 1 && Deno.statSync(join(cwd, args[0])).isDirectory);
    return join(cwd, args[0]);
  }
  if (program === "cat") {
    assertShows(args.map((name) => readText(join(cwd, name))).join(""), shown);
  } else if (program !== "denet") {
    assert.fail(`${program} is not a command that can be tested`);
  } else if (opensView(args)) {
    await using view = await serve(args, cwd);
    if (shown) assertShows(`denet: the live view is at ${view.address} (Ctrl-C quits)\n`, shown);
    assert.match(await view.get(""), /<html/i);
    await view.until(({ phase }) => ["paused", "running", "finished"].includes(phase));
  } else {
    const { code, stdout, stderr } = await denet(args, { cwd });
    // Whether C is built depends on the cache.
    assertShows(stdout + stderr.replace(/^(compiling|linking) .*\n/gm, ""), shown);
    const status = reader.statusOf?.(command, shown) ?? (/\bFAIL\b|\bER_/.test(shown) ? 1 : 0);
    assert.equal(code, status, `the exit status was ${code}, not ${status}`);
  }
  return cwd;
}

async function at<T>(place: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (cause) {
    throw new Error(`${place}: ${(cause as Error).message}`, { cause });
  }
}

/** Follows the pages in order, in one folder, and gives the commands that it ran. */
export async function followPages(pages: string[], reader: Reader = {}): Promise<string[]> {
  const { language = "TypeScript", files } = reader;
  using folder = folderWith(files);
  let cwd = folder.path;
  const commands: string[] = [];
  for (const block of pages.flatMap(blocksOf)) {
    if (block.language && block.language !== language) continue;
    const { place, kind, text, file } = block;
    if (file) {
      const path = join(cwd, file);
      await at(place, () => {
        Deno.mkdirSync(dirname(path), { recursive: true });
        Deno.writeTextFileSync(path, kind === "diff" ? applyDiff(readText(path), text) : text);
      });
    } else if (kind === "console") {
      assert.ok(text.startsWith("$ "), `${place}: a console block starts with a command`);
      for (const example of text.replaceAll(/ \\\n */g, " ").split(/^\$ /m).slice(1)) {
        const [, command, shown] = /^(.*)\n([^]*)/.exec(example)!;
        cwd = await at(`${place}: ${command}`, () => run(command, shown, cwd, reader));
        commands.push(command);
      }
    } else {
      assert.doesNotMatch(kind, /^(|sh|bash|shell|powershell|diff)$/, `${place} goes untested`);
    }
    await at(place, () => reader.afterBlock?.(block, cwd));
  }
  return commands;
}
