import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { filesUnder } from "../../src/packaging/program.js";
import { splitWords } from "../../src/support/words.ts";
import { denet, folderWith, ROOT } from "../support.ts";

const PAGES = [
  "README.md",
  ...filesUnder(ROOT, "docs").map((name) => name.replaceAll("\\", "/")),
]
  .filter((name) => name.endsWith(".md"));
const read = (page: string) => Deno.readTextFileSync(join(ROOT, page)).replaceAll("\r\n", "\n");

/** The files that a page shows, each in a block after its name. */
function filesOf(page: string) {
  const blocks = read(page).matchAll(/`([\w.]+)`:\n\n```\w+\n([^]*?)```/g);
  return Object.fromEntries([...blocks].map(([, name, text]) => [name, text]));
}

for (const page of ["docs/learn/README.md", "docs/learn/transport.md", "README.md"]) {
  Deno.test(`the commands of ${page} print what it shows`, async () => {
    using folder = folderWith(filesOf(page));
    const examples = [...read(page).matchAll(/```console\n\$ denet (.*)\n([^]*?)```/g)];
    assert.ok(examples.length > 0);
    for (const [, command, shown] of examples) {
      const { code, stdout, stderr } = await denet(splitWords(command), { cwd: folder.path });
      const pattern = shown.split(/\.\.\.\n?/).map(RegExp.escape).join("[^]*");
      assert.match(stdout + stderr, new RegExp(`^${pattern}$`), command);
      assert.equal(code, shown.includes("ER_") ? 1 : 0, command);
    }
  });
}

Deno.test("the tutorial's protocols are well typed", async () => {
  const sources = Object.entries(filesOf("docs/learn/README.md")).filter(([name]) =>
    name.endsWith(".ts")
  );
  using folder = folderWith(Object.fromEntries(sources));
  const files = sources.map(([name]) => join(folder.path, name));
  const args = ["check", "--config", join(ROOT, "deno.json"), ...files];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert.ok(success && files.length === 5, new TextDecoder().decode(stderr));
});

Deno.test("every link between pages leads to a file and a heading", () => {
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      },
    ).map(([link]) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
  assert.deepEqual(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`)), []);
});
