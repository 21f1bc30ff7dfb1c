import assert from "node:assert/strict";
import { join } from "node:path";
import { project } from "../experiment/helpers.ts";
import { denet, paste, POSIX } from "../support.ts";
import { serve } from "../ui/harness.ts";

const FULL_DISK = { ignore: Deno.build.os !== "linux" };

function withFull(...names: string[]) {
  const folder = project({ "talk.ts": 'export default () => console.log("hello");' });
  for (const name of names) Deno.symlinkSync("/dev/full", join(folder.path, name));
  return folder;
}

Deno.test("a full disk is told for every file", FULL_DISK, async () => {
  const names = ["o.csv", "o.html", "o.lua", "o.pcap", "o.stats", "o.text"];
  using folder = withFull(...names);
  const { code, stderr } = await denet(
    "-W -T -e 9s --protocol talk.ts --node-output o.text --csv o.csv --report o.html --pcap o.pcap --dissector o.lua --stats-csv o.stats NET",
    { cwd: folder.path },
  );
  assert.equal(code, 1);
  assert.deepEqual(stderr.match(/(?<=^denet: cannot write to )\S+(?=: no space)/gm)!.sort(), names);
});

Deno.test(
  "one output that stops the run cuts the others short, and the report says so",
  FULL_DISK,
  async () => {
    using folder = withFull("o.pcap");
    const args = "-T -e 9h --csv o.csv --report o.html --pcap o.pcap NET".split(" ");
    const assertTold = ({ code, stderr }) => {
      assert.equal(code, 1);
      for (const text of [stderr, folder.read("o.html")]) {
        assert.match(text, /the run stopped at .*?, which cut short o.pcap, o.csv and o.html/);
        assert.match(text, /cannot write to o.pcap: no space/);
      }
      assert.match(folder.read("o.csv"), /\n\d/);
    };
    assertTold(await denet(args, { cwd: folder.path }));
    for (const name of ["o.csv", "o.html"]) Deno.removeSync(join(folder.path, name));
    await using view = await serve(["-g", ...args], folder.path);
    assertTold(await view.exit);
  },
);

Deno.test("a reader that leaves is told of only in the report", POSIX, async () => {
  using folder = project();
  const { stderr } = await paste(
    "denet -WTs -f 1s -e 99h --report o.html NET | head -1",
    folder.path,
  );
  assert.equal(stderr, "");
  assert.match(folder.read("o.html"), /the run stopped at .*?, which cut short o.html/);
});

Deno.test("a build that fails names what it did not write, and changes only a report", async () => {
  using folder = project({ "bad.ts": "export default (", "old.html": "<body>\n<noscript>" });
  const run = (line: string) => denet(`${line} --protocol bad.ts NET`, { cwd: folder.path });
  const { code, stderr } = await run("-W --csv o.csv --report old.html");
  assert.equal(code, 1);
  assert.match(stderr, /^bad.ts:1[^]*\ndenet: nothing was written to old.html and o.csv\n$/);
  assert.equal(folder.read("old.html"), "<body>\n<noscript>");
  assert.match((await run("compare --html o.html")).stderr, /nothing was written to o.html\n$/);
});

Deno.test("check names the file that a full disk kept it from reaching", FULL_DISK, async () => {
  using folder = withFull("o.xml");
  const line = "check --seeds 1 -e 5s --no-search --junit o.xml --lcov o.info NET";
  const { stderr } = await denet(line, { cwd: folder.path });
  assert.match(stderr, /o.xml: no space left on device\ndenet: nothing was written to o.info\n$/);
});
