import assert from "node:assert/strict";
import { loadScenario } from "../../src/engine/scenario/scenario.ts";
import { Simulation } from "../../src/engine/simulation.ts";
import { languageOf, LANGUAGES } from "../../src/protocol/languages.ts";
import { folderWith } from "../support.ts";

Deno.test("a compilation string's language comes from its suffixes", () => {
  for (
    const [compile, id] of [
      ["a.c", "c"],
      ["-D SIZE a.c b.o -I lib -lm", "c"],
      ["my protocol.c", "c"],
      ["a.cpp", "c"],
      ["-DSIZE=1 a.ts B.MJS", "typescript"],
      ["'my protocol.ts'", "typescript"],
    ]
  ) assert.equal(languageOf(compile).id, id, compile);
  assert.throws(() => languageOf("arq.rs"), /language of the sourcefile 'arq.rs'.* C \(\.c\)/);
  assert.throws(() => languageOf("arq"), /language of the sourcefile 'arq'/);
  assert.throws(() => languageOf("-O2"), /"-O2" names no file/);
  assert.throws(() => languageOf("a.c b.ts"), /mixes C with "b.ts"/);
  assert.throws(() => languageOf("my protocol.ts"), /mixes TypeScript with "my"/);
});

Deno.test("a new language needs only a descriptor, and may start asynchronously", async () => {
  using folder = folderWith({ "protocol.count": "3", "idle.ts": "export default () => {};" });
  let rescues = 0;
  LANGUAGES.push({
    id: "counting",
    name: "Counting",
    suffixes: [".count"],
    builder: () =>
      Promise.resolve({
        build: ({ programs }, { folders }) => ({
          code: programs.map(({ compile }) => +Deno.readTextFileSync(`${folders[1]}/${compile}`)),
          profile: "2.0",
        }),
      }),
    worker: new URL("counting/worker.ts", import.meta.url),
    host: () => ({ extrasFor: () => ({ lastWords: "enough" }), rescue: () => rescues++ }),
  });
  try {
    const text = 'host a { compile = "idle.ts", wan to b } host b {}';
    const scenario = await loadScenario({ text, folder: folder.path });
    assert.equal(scenario.profile, "2.0");
    const simulation = new Simulation(scenario);
    const { failure } = await simulation.advance({ time: 60e6 }).catch((error) => error);
    await simulation.close();
    assert.deepEqual(
      [failure.node.name, failure.event, failure.message, simulation.events],
      ["b", "timer1", "enough", 5],
    );
    assert.ok(rescues > 0);
  } finally {
    LANGUAGES.pop();
  }
});
