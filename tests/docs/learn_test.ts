import assert from "node:assert/strict";
import { join } from "node:path";
import { splitWords } from "../../src/support/words.ts";
import { denet, folderWith } from "../support.ts";
import { banner, browserTest, button, find, region, serve } from "../ui/harness.ts";
import { applyDiff, blocksOf, followPages, type Language, LANGUAGES } from "./pages.ts";

const chapter = (name: string) => `docs/learn/${name}.md`;
const CORE = ["first-run", "stop-and-wait", "debugging", "routing"].map(chapter);
const OPTIONAL = ["README", "transport", "wireless", "questions"].map(chapter);

const blocksFor = (language: Language, name: string) =>
  blocksOf(chapter(name)).filter((block) => block.language === language);

/** Does what the debugging chapter asks in words: moves the line back. */
function mend(language: Language, folder: string) {
  const [{ file, text }] = blocksFor(language, "stop-and-wait");
  Deno.writeTextFileSync(join(folder, file!), text);
}

Deno.test("every page of Learn is followed", () => {
  const pages = [...Deno.readDirSync(new URL("../../docs/learn", import.meta.url))];
  assert.deepEqual(
    pages.map(({ name }) => `docs/learn/${name}`).sort(),
    [...CORE, ...OPTIONAL].sort(),
  );
});

for (const language of LANGUAGES) {
  Deno.test(`a student can follow the main path in ${language}`, async () => {
    await followPages(CORE, {
      language,
      afterBlock({ text }, cwd) {
        if (text.includes("show East sending")) mend(language, cwd);
      },
    });
  });
}

Deno.test("a student can follow the optional chapters", async () => {
  await followPages(OPTIONAL, {
    afterBlock({ kind, file, text }, cwd) {
      if (file || kind === "console") return;
      const read = (name: string) => Deno.readTextFileSync(join(cwd, "reno", name));
      const quoted = read(kind === "ts" ? "reno.ts" : "RENO").replace(/ +/g, " ");
      for (const part of text.split(/\n|\.\.\./)) assert.ok(quoted.includes(part.trim()), part);
    },
  });
});

browserTest("the debugger does what its chapter says", async (open, t) => {
  for (const language of LANGUAGES) {
    await t.step(language, async () => {
      const [protocol] = blocksFor(language, "stop-and-wait");
      const [mistake, command] = blocksFor(language, "debugging");
      using folder = folderWith();
      const flags = language === "TypeScript" ? [] : [`--${language.toLowerCase()}`];
      await denet(["new", ...flags, "."], { cwd: folder.path });
      const write = (name: string, text: string) =>
        Deno.writeTextFileSync(join(folder.path, name), text);
      const [lossy] = blocksOf(chapter("stop-and-wait"));
      write("TOPOLOGY", applyDiff(folder.read("TOPOLOGY"), lossy.text));
      write(protocol.file!, applyDiff(protocol.text, mistake.text));

      await using view = await serve(splitWords(command.text).slice(2), folder.path);
      const page = await open(view.address);
      const variable = (node: string, name: string, hasText: RegExp) =>
        region(page, node).locator(`[data-path="${name}"]`, { hasText }).waitFor();
      await page.getByText(/write_?application\(frame/i).first().waitFor();
      await variable("West", "expected", /expected\s*1/);

      await page.keyboard.press("d");
      const arrows = page.locator(".diagram .arrow");
      await arrows.filter({ hasText: /ACK seq=0.*corrupted/ }).waitFor({ state: "attached" });
      await arrows.locator("text", { hasText: "DATA seq=1" }).click();
      await page.getByText("Message 0 from East to West").waitFor();
      const bright = page.locator(".diagram .arrow:not([opacity]) text");
      assert.deepEqual(await bright.allTextContents(), ["DATA seq=0", "DATA seq=1"]);

      await region(page, "Story").getByRole("button", { name: "East's timer expires" }).click();
      await view.until(({ live }) => live?.now === 1_138_977);
      await (await find(page, "East")).getByRole("tab", { name: "Variables" }).click();
      await variable("East", "sending", /sending\s*1\s*was 0/);
      await button(page, "Back").click();
      await variable("East", "sending", /sending\s*0/);
      await button(page, "Step").click();
      await variable("East", "sending", /sending\s*1\s*was 0/);
      await button(page, "Back").click();
      await variable("East", "sending", /sending\s*0/);
      await button(region(page, "East"), "Run until sending changes").click();
      await variable("East", "sending", /sending\s*1\s*was 0/);

      mend(language, folder.path);
      await button(page, "Rerun").click();
      await banner(page, "Paused at");
      await view.until(({ live, problem }) => live?.now === 1_245_921 && !problem);
    });
  }
});
