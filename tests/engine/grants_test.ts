import assert from "node:assert/strict";
import { join } from "node:path";
import { denet, folderWith, LINKS } from "../support.ts";

Deno.test("a path through a linked folder counts as where it leads", LINKS, async () => {
  using folder = folderWith({ "real/data/notes": "the notes", "outside/notes": "a secret" });
  const [linked, away] = ["linked", "away"].map((name) => join(folder.path, name));
  Deno.symlinkSync(join(folder.path, "real"), linked, { type: "dir" });
  Deno.symlinkSync(join(folder.path, "outside"), away, { type: "dir" });
  const slashed = (...parts) => join(...parts).replaceAll("\\", "/");
  function run(allow, file, env) {
    const source = `export default () => console.log(Deno.readTextFileSync("${file}"));`;
    const topology = `compile = "p.ts" allow = "${allow}" host A { wan to B } host B { }`;
    Deno.writeTextFileSync(join(linked, "p.ts"), source);
    Deno.writeTextFileSync(join(linked, "NET"), topology);
    return denet("-WT -e 1s -o said NET", { cwd: linked, env });
  }
  const notes = slashed(linked, "data/notes");
  for (const [allow, env] of [[`read=${slashed(linked, "data")}`], ["read", { PWD: linked }]]) {
    assert.equal((await run(allow, notes, env)).code, 0);
    assert.equal(folder.read("real/said.A"), "the notes\n");
  }
  const asked = await run(`read=${slashed(away)}`, slashed(away, "notes"));
  assert.match(asked.stderr, /which a topology cannot give itself/);
  const unasked = await run("read", slashed(away, "notes"), { PWD: away });
  assert.match(unasked.stderr, /this node has no "read=/);
});
