import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { filesUnder } from "../../src/packaging/program.js";
import { folderWith, ROOT } from "../support.ts";
import { blocksOf, followPages, readPage } from "./pages.ts";

const PAGES = [
  "README.md",
  ...filesUnder(ROOT, "docs").map((name) => name.replaceAll("\\", "/")),
]
  .filter((name) => name.endsWith(".md"));

Deno.test("the commands of README.md print what it shows", async () => {
  assert.ok((await followPages(["README.md"])).length > 0);
});

Deno.test("the TypeScript listings of Learn are well typed", async () => {
  const sources = PAGES.filter((page) => page.startsWith("docs/learn/")).flatMap(blocksOf)
    .filter(({ kind, file }) => kind === "ts" && file);
  using folder = folderWith(Object.fromEntries(sources.map(({ file, text }) => [file, text])));
  const files = sources.map(({ file }) => join(folder.path, file!));
  const args = ["check", "--config", join(ROOT, "deno.json"), ...files];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert.ok(success && files.length === 5, new TextDecoder().decode(stderr));
});

const linksOf = (page: string) =>
  [...readPage(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].map(
    ([link, file, anchor]) => ({
      link,
      target: file ? posix.join(posix.dirname(page), file) : page,
      anchor,
    }),
  );

Deno.test("every link between pages leads to a file and a heading", () => {
  const anchorsOf = (page: string) =>
    [...readPage(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    );
  const broken = PAGES.flatMap((page) =>
    linksOf(page).filter(({ target, anchor }) =>
      !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
    ).map(({ link }) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});

Deno.test("links lead from README.md, through the manual's contents, to every page", () => {
  assert.ok(linksOf("README.md").some(({ target }) => target === "docs/README.md"));
  const reached = new Set(["README.md", "docs/README.md"]);
  for (const page of reached) {
    if (page === "README.md") continue;
    for (const { target } of linksOf(page)) if (PAGES.includes(target)) reached.add(target);
  }
  assert.deepEqual(PAGES.filter((page) => !reached.has(page)), []);
});
