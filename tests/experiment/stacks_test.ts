import assert from "node:assert/strict";
import { join } from "node:path";
import { denet, folderWith, ROOT } from "../support.ts";
import { assertClosed } from "./helpers.ts";
import { edited } from "./mistakes.ts";
import { STACK_MISTAKES } from "./stack_mistakes.ts";

const STACKS = {
  c: { folder: "c/stack", sources: ["node.c", "link.c", "network.c", "transport.c"] },
  ts: { folder: "stack", sources: ["node.ts"] },
};

for (const [language, { folder: example, sources }] of Object.entries(STACKS)) {
  const home = join(ROOT, "topologies", example);
  const originals = [...Deno.readDirSync(home)].map((
    { name },
  ) => [name, Deno.readTextFileSync(join(home, name))]);

  Deno.test(`the ${language} stack passes, and is told what never ran`, async () => {
    const { code, stdout } = await denet("check -j 1 --seeds 1 -e 1m --json STACK", { cwd: home });
    const [{ unreached, notes }] = JSON.parse(stdout).protocols;
    assert.deepEqual([code, notes], [0, []]);
    assert.match(unreached, /^the timer2 handler at transport\.\w+:\d+; the branches at link\./);
  });

  Deno.test(`mistakes in the ${language} stack are explained, with their lines`, async (t) => {
    const mistakes = Object.entries(STACK_MISTAKES[language]);
    const files = mistakes.flatMap(([name, [file, from, to]]) =>
      originals.map((
        [own, text],
      ) => [`${name}/${own}`, own === file ? edited(text, [from, to]) : text])
    );
    using folder = folderWith({
      ...Object.fromEntries(files),
      STACK: Object.fromEntries(originals).STACK,
    });
    const protocols = mistakes.flatMap((
      [name],
    ) => ["--protocol", sources.map((file) => `${name}/${file}`).join(" ")]);
    const options = "--seeds 1 -e 10s --patience 30s --json STACK".split(" ");
    const { stdout } = await denet(["check", ...protocols, ...options], { cwd: folder.path });
    for (const [index, { evidence, detail }] of JSON.parse(stdout).protocols.entries()) {
      const [name, [, , , error, story, line]] = mistakes[index];
      await t.step(name, () => {
        assert.equal(evidence?.error, error, detail ?? evidence?.sentence);
        assert.match([evidence.sentence, ...evidence.remarks ?? []].join("; "), story);
        const quoted = [evidence.place, ...evidence.otherPlaces ?? []].join("\n");
        if (line) assert.ok(quoted.includes(line), quoted);
        assertClosed(evidence.timeline);
      });
    }
  });
}
