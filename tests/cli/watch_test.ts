import assert from "node:assert/strict";
import { join } from "node:path";
import { folderWith, ROOT } from "../support.ts";

const NET = 'compile = "main.ts"\nhost a { wan to b } host b { }';

/** Starts denet. `next` gives what it says on standard error, up to and including `text`. */
function watching(folder, words) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", join(ROOT, "cli.ts"), ...words.split(" ")],
    ...{ cwd: folder.path, stdin: "null", stdout: "null", stderr: "piped" },
  }).spawn();
  const reader = child.stderr.pipeThrough(new TextDecoderStream()).getReader();
  let heard = "";
  return {
    // In one step, or the file could be seen while it is empty, and earn a build of its own.
    save(name, text) {
      Deno.writeTextFileSync(join(folder.path, "draft"), text);
      Deno.renameSync(join(folder.path, "draft"), join(folder.path, name));
    },
    async next(text = "Ctrl-C quits") {
      while (!heard.includes(text)) {
        const { value, done } = await reader.read();
        assert.ok(!done, heard);
        heard += value;
      }
      const said = heard.slice(0, heard.indexOf(text) + text.length);
      heard = heard.slice(said.length);
      return said;
    },
    async [Symbol.asyncDispose]() {
      child.kill("SIGTERM");
      // The stream ends only when every process that was started has.
      while (!(await reader.read()).done);
      await child.status;
    },
  };
}

Deno.test("--watch runs again after a save, a failed build and an endless loop", async () => {
  const says = (word) =>
    `import { word } from "./word.ts"; export default () => { console.log(word); ${word} };`;
  using folder = folderWith({ NET, "main.ts": says("") });
  await using denet = watching(folder, "--watch -T --echo -e 1s NET");
  assert.match(await denet.next(), /cannot find "\.\/word\.ts"[^]*the build failed/);
  denet.save("word.ts", 'export const word = "first";');
  assert.match(await denet.next(), /first[^]*finished;/);
  denet.save("word.ts", 'export const word = "the second";');
  assert.match(await denet.next(), /word\.ts changed[^]*the second[^]*finished;/);
  denet.save("main.ts", says("while (true);"));
  await denet.next("starting again");
  denet.save("main.ts", says('throw new Error("oops");'));
  assert.match(await denet.next(), /oops[^]*finished with status 1;/);
});

Deno.test("check --watch gives a new verdict after a save", async () => {
  using folder = folderWith({ NET, "main.ts": "export default () => { throw 1; };" });
  await using denet = watching(folder, "check --watch --seeds 1 NET");
  assert.match(await denet.next(), /finished with status 1;/);
  denet.save("main.ts", Deno.readTextFileSync(join(ROOT, "topologies/stopandwait/stopandwait.ts")));
  assert.match(await denet.next(), /main\.ts changed[^]*finished;/);
});
