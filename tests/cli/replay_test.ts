import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { denet, folderWith, paste, POSIX } from "../support.ts";

const NET = `compile = "p.ts"\nhost A { wan to B }\nhost B { }\n`;
const replayIn = (text: string) => /to replay this run: (.*)/.exec(text)![1];
const errorIn = (text: string) => text.replace(/^.*to replay this run: .*\n/m, "");

/** It fails with all that it knows, so two runs that fail alike were alike. */
const TELLTALE = `export default function (node, args) {
  let typed = "";
  node.on("keyboardReady", () => typed += node.readKeyboard());
  node.on("timer1", () => {
    const facts = [args, typed, node.links[1].bandwidth, Math.random(), Date.now(), node.verbosity];
    throw new Error(JSON.stringify(facts));
  });
  node.startTimer("timer1", 2e6);
}`;

async function assertRepeats(args: string[], files: Record<string, string>, stdin?: string) {
  using folder = folderWith(files);
  const first = await denet(["-W", "-T", ...args], { cwd: folder.path, stdin });
  const command = replayIn(first.stderr);
  const again = await paste(command, folder.path);
  assert.deepEqual([again.code, errorIn(again.stderr)], [first.code, errorIn(first.stderr)]);
  assert(!existsSync(join(folder.path, "oops")));
  return { command, stderr: first.stderr };
}

Deno.test("an error's command repeats it, whatever the options and their text", POSIX, async () => {
  const odd = `it's "$(touch oops)" \`touch oops\`; \\ %PATH% é`;
  const { command, stderr } = await assertRepeats([
    ...["-S3", "-DRATE=7Kbps", "--start-time", "now", "--end=.5h", "--csv", "o.csv", "-s"],
    ...["--at", `1s type A ${odd}`, "--script", "my script", "--set", "messagerate=3s"],
    ...["--", "my NET", "-x", "two\nlines\x1b[2J\u202e", ""],
  ], { "my NET": `bandwidth = RATE\n${NET}`, "p.ts": TELLTALE, "my script": "1.5s type A more" });
  assert.match(stderr, /Error: .*two.*touch oops.*more.*7000/);
  assert.doesNotMatch(command, /csv|now|\p{Cc}|\u202e/u);
});

Deno.test("so it does for a random network, and one from standard input", POSIX, async () => {
  await assertRepeats(["-S", "9", "-C", "p.ts", "-r", "4", "word"], { "p.ts": TELLTALE });
  const text = `// it's 100% \\n \t$HOME\r\nbandwidth = 9Kbps\n${NET}`;
  await assertRepeats(["-"], { "p.ts": TELLTALE }, text);
});

Deno.test(
  "an error at shutdown needs the end that -m brought, and one in drawing the report",
  POSIX,
  async () => {
    const failingAt = (event: string) => ({
      NET,
      "p.ts": `export default function (node) {
      node.on("${event}", () => { throw new Error(String(node.now)); });
      node.on("timer1", () => node.writePhysical(1, new Uint8Array(9)));
      node.startTimer("timer1", 10);
    }`,
    });
    const { command } = await assertRepeats(
      ["-e1s", "--allow", "env=HOME", "--report", "r.html", "NET"],
      failingAt("drawFrame"),
    );
    assert.match(command, /--report r\.html/);

    using folder = folderWith(failingAt("shutdown"));
    const { stderr } = await denet("-W -M 9 -m 0.005 NET", { cwd: folder.path });
    const again = await paste(replayIn(stderr), folder.path);
    assert.equal(/^Error @\d+/m.exec(again.stderr)![0], /^Error @\d+/m.exec(stderr)![0]);
  },
);

Deno.test("check's command repeats its failure too", POSIX, async () => {
  using folder = folderWith({ NET, "p.ts": TELLTALE });
  const args = ["check", "--seeds", "1", "--start-time", "now", "NET", "a\tb'$c"];
  const { stdout } = await denet(args, { cwd: folder.path });
  const { stderr } = await paste(/To replay it:\n +(.*)/.exec(stdout)![1], folder.path);
  const facts = (text: string) => /\[\["NET".*?\d\]/.exec(text.replace(/\s*\n\s*/g, ""))![0];
  assert.equal(facts(stderr), facts(stdout));
});
