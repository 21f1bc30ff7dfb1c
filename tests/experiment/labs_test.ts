import assert from "node:assert/strict";
import { folderWith } from "../support.ts";
import { ELECTION, RELIABLE, ROUTING } from "./classes.ts";
import { command } from "./helpers.ts";

for (
  const [lab, submissions] of Object.entries({
    reliable: RELIABLE,
    routing: ROUTING,
    election: ELECTION,
  })
) {
  Deno.test(`in labs/${lab}, each submission loses just the points that it should`, async () => {
    const entries = Object.entries(submissions).sort();
    using folder = folderWith(
      Object.fromEntries(entries.map(([name, [source]]) => [`work/${name}`, source])),
    );
    const copied = await command(`examples labs/${lab} lab`, folder.path);
    assert.match(copied.stdout, /README.md[^]*denet mark rubric.ts/);
    const { code, stdout, stderr } = await command(
      "mark --json --protocols work/* lab/rubric.ts",
      folder.path,
    );
    assert.equal(code, 1, stderr);
    const { protocols, maximum } = JSON.parse(stdout);
    assert.deepEqual(
      protocols.map(({ protocol, tests }) =>
        `${protocol.slice(5)} ${tests.map(({ score }) => score)}`
      ),
      entries.map(([name, [, points]]) => `${name} ${points}`),
    );
    assert.equal(maximum, 10);
  });
}
