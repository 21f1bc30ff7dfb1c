import assert from "node:assert/strict";
import { TWO_HOSTS } from "../simulate.ts";
import { denet, folderWith, spawnDenet } from "../support.ts";

/** A protocol whose node b runs `body`, which is line 3, a second into the run. */
function protocol(body: string) {
  return `export default function reboot(node: any): void {
  node.on("timer1", function tick() {
    ${body}
  });
  if (node.name === "b") node.startTimer("timer1", 999_999);
}`;
}

async function run(source: string, flags = "-e 9s", files = {}) {
  using folder = folderWith({ NET: TWO_HOSTS, "protocol.ts": source, ...files });
  return await denet(`-WTs -S 7 ${flags} NET`, { cwd: folder.path });
}

Deno.test("a failed call ends the run as CHECK does, and says where and how to replay", async () => {
  assert.deepEqual(await run(protocol("node.writePhysical(4, new Uint8Array(1));")), {
    code: 1,
    stdout: "",
    stderr: `Error @1000000usec while executing b, file protocol.ts, line 3, function tick() -
ER_BADLINK: Invalid link number passed to a function
writePhysical was given link 4, but b has only 1 link, numbered 1
    3 |     node.writePhysical(4, new Uint8Array(1));
  at tick (protocol.ts:3)
  in b.EV_TIMER1 at 1 s
  to replay this run: denet -W -T -e 9s -S 7 NET
`,
  });
});

Deno.test("an exception in an imported file shows the protocol's own call stack and none of ours", async () => {
  const source = `import { third } from "./lib/list.ts"; ${protocol("third([]);")}`;
  const list =
    "type Item = { id: number };\n\nexport function third(items: Item[]): number {\n  return items[2].id;\n}";
  const { code, stderr } = await run(source, "-e 9s", { "lib/list.ts": list });
  assert.equal(code, 1);
  assert.match(stderr, /TypeError: Cannot read properties of undefined/);
  assert.deepEqual(stderr.replaceAll("\\", "/").match(/^ {2}at .*/gm), [
    "  at third (lib/list.ts:4)",
    "  at tick (protocol.ts:3)",
  ]);
});

Deno.test("a refused message is explained in a sentence", async () => {
  const { stderr } = await run(protocol("node.writeApplication(new Uint8Array(60));"));
  assert.match(stderr, /ER_CORRUPTFRAME: .*\nthe 60 bytes delivered to b at 1 s are damaged/);
});

Deno.test("attempts to wait are pointed to timers", async () => {
  const sources = [
    protocol("setTimeout(() => {}, 5);"),
    protocol('node.on("timer2", async () => {});'),
    protocol("return Promise.resolve();"),
    "export default async function reboot() {}",
    "await 1; export default function reboot() {}",
  ];
  for (const source of sources) {
    const { code, stderr } = await run(source);
    assert.equal(code, 1);
    assert.match(
      stderr,
      /protocol\.ts[^]*node\.startTimer|node\.startTimer[^]*b\.EV_TIMER1/,
      source,
    );
  }
});

Deno.test("a function that would be left waiting gets a warning", async () => {
  const { code, stderr } = await run(protocol("void (async () => { await 0; })();"));
  assert.equal(code, 0);
  assert.match(stderr, /^protocol\.ts:3:25: warning: what waits here never resumes\. .*startTimer/);
});

Deno.test("-m also stops an application layer that never returns", async () => {
  const layer = "export default { poll() { for (;;); }, read() {}, write() {} };";
  const { stderr } = await run(protocol("node.enableApplication();"), "-m 0.02 -A layer.ts", {
    "layer.ts": layer,
  });
  assert.match(stderr, /b\.EV_APPLICATIONREADY never returned/);
});

Deno.test("mistakes in the source are reported before the run, with their place", async () => {
  const cases = {
    "const a = ;": /^protocol\.ts:1:11: unexpected token\n {4}1 \| const a = ;\n {6}\| {11}\^/,
    '\nimport { x } from "./gone.ts"; x();': /^protocol\.ts:2:19: cannot find "\.\/gone\.ts"/,
    'import fs from "node:fs"; fs.x();': /can import only "denet" and its own files/,
    "function f() {\n  g();\n\n": /^protocol\.ts:2: the file ends too soon/,
    "export function start() {}": /has no entry point; add "export default function/,
  };
  for (const [source, message] of Object.entries(cases)) {
    const { code, stderr } = await run(source, "-n");
    assert.equal(code, 1);
    assert.match(stderr, message);
  }
});

Deno.test("a protocol can exit with a status, and keeps what it has printed", async () => {
  const outcome = await run(protocol('node.writeStdout("bye\\n"); Deno.exit(3);'));
  assert.deepEqual(outcome, { code: 3, stdout: "bye\n", stderr: "" });
});

Deno.test("-m stops a handler that never returns, names it, and still prints statistics", async () => {
  const { code, stdout, stderr } = await run(
    protocol('console.error("stuck"); while (true);'),
    "-m 0.02",
  );
  assert.equal(code, 0);
  assert.match(
    stderr,
    /^stuck\ncnet: time limit exceeded\nb\.EV_TIMER1 never returned.*\n.*at 1 s\n.*: denet -W -T -e 1s -S 7 -m 0\.02 NET\n$/,
  );
  assert.match(stdout, /Simulation time +: 1000000\nEvents raised +: 3\n/);
});

Deno.test({
  name: "Ctrl-C shuts a run down, or names the handler that will not stop",
  ignore: Deno.build.os === "windows",
  async fn() {
    const busy =
      'node.on("shutdown", () => node.writeStdout("down\\n")); node.startTimer("timer1", 1);';
    const stuck = 'while (true) node.writeStdout("x".repeat(999) + "\\n");';
    for (
      const [body, out, err] of [[busy, /down\n2 hosts/, /EV_TIMER1\n$/], [
        stuck,
        /x\n2 hosts/,
        /never returned/,
      ]] as const
    ) {
      const once = 'if (node.now < 1e6) node.writeStdout("started\\n");';
      using folder = folderWith({ NET: TWO_HOSTS, "protocol.ts": protocol(once + body) });
      const child = spawnDenet(["-WTs", "NET"], { cwd: folder.path });
      let tail = "";
      for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
        if (tail === "") child.kill("SIGINT");
        tail = (tail + text).slice(-2000);
      }
      const stderr = await new Response(child.stderr).text();
      assert.equal((await child.status).code, 0);
      assert.match(stderr, /^cnet: caught signal number 2 while \(last\) handling b\.EV_TIMER1\n/);
      assert.match(stderr, err);
      assert.match(tail, out);
    }
  },
});

Deno.test("floods of timers, frames, memory and output meet a limit that is named", async () => {
  const cases: [string, string, RegExp][] = [
    [
      'for (;;) try { node.startTimer("timer2", 5); } catch { /* no escape */ }',
      "",
      /more than 8 million timers[^]*protocol\.ts:3/,
    ],
    [
      "const frame = new Uint8Array(33000); for (;;) node.writePhysical(0, frame);",
      "",
      /frames in flight hold more than 1 GB/,
    ],
    [
      "for (const kept = [];;) kept.push(new Uint8Array(1e6).fill(1));",
      " --max-memory 300",
      /limit of 300 MB of memory/,
    ],
    [
      "for (const kept = [];;) kept.push({ at: [kept.length] });",
      " --max-memory 50",
      /limit of 50 MB/,
    ],
    [
      'for (;;) console.log("x".repeat(999));',
      " -o log --max-output 5",
      /limit of 5 MB; --max-output raises it/,
    ],
    [
      "(function deeper(): void { deeper(); })();",
      "",
      /Maximum call stack size exceeded[^]*at deeper/,
    ],
  ];
  for (const [body, flags, message] of cases) {
    const { code, stderr } = await run(protocol(body), `-m 1${flags}`);
    assert.match(stderr, message);
    assert.equal(code, 1, body);
    assert.doesNotMatch(stderr, /src[\\/]|file:/);
  }
});

Deno.test("a closed pipe ends the run quietly, with its files saved", async () => {
  const chatter = 'console.log("kept"); node.writeStdout("line\\n"); node.startTimer("timer1", 1);';
  using folder = folderWith({ NET: TWO_HOSTS, "protocol.ts": protocol(chatter) });
  const child = spawnDenet(["-WT", "-o", "log", "NET"], { cwd: folder.path });
  for await (const _ of child.stdout) break;
  assert.equal(await new Response(child.stderr).text(), "");
  assert.equal((await child.status).code, 0);
  assert.match(folder.read("log.b"), /^kept\n/);
});

Deno.test({
  name: "a full disk is reported, and the other files are kept",
  ignore: Deno.build.os !== "linux",
  async fn() {
    using folder = folderWith({
      NET: `tracefile = "/dev/full" ${TWO_HOSTS}`,
      "protocol.ts": 'export default () => console.log("kept");',
    });
    const { code, stderr } = await denet("-WTt -o log -e 9s NET", { cwd: folder.path });
    assert.equal(code, 1);
    assert.match(stderr, /denet: cannot write to \/dev\/full: no space left on device\n$/);
    assert.equal(folder.read("log.a"), "kept\n");
  },
});
